package material

import "github.com/terrain/terrain/internal/base/exact"

// A strand is a thin, bent thing: a blade, a needle, or a length of a twig.
type strand struct {
	box
	// bow is how far its middle lies to one side of its ends.
	bow float32
	// Its half width, height and colour change from its root to its tip.
	radius, z span
	root, tip rgb
	roughness float32
	// upright strands pass behind what is higher. The others lie on top of all that came before.
	upright bool
}

// newStrand returns a strand between two places. bend is its bow as a share of its length.
func newStrand(from, to vec, bend float32, radius span) strand {
	reach := to.minus(from)
	bow := float32(bend * reach.length())
	axis := reach.unit()
	centre := from.plus(reach.times(0.5)).plus(axis.across().times(bow / 2))
	return strand{
		box: box{centre, axis, reach.length() / 2, mad(exact.Abs(bow), 0.5, max(radius.least, radius.most))},
		bow: bow, radius: radius,
	}
}

func (b *strand) paint(s *stroke) {
	perHalf := 1 / b.halfLength
	for i := range s.texels {
		p := s.place(i)
		u := float32(p.x * perHalf)
		along := unit(mad(u, 0.5, 0.5))
		radius := lerp(b.radius.least, b.radius.most, along*along)
		aside := exact.Abs(mad(mad(u, u, -0.5), b.bow, p.y))
		share := float32(lesser(s.coverage(radius-aside), 2*radius*s.perPixel) * s.coverage(b.halfLength-exact.Abs(p.x)))
		if share <= 0 {
			continue
		}
		t, z := &s.texels[i], lerp(b.z.least, b.z.most, along)
		round := positive(mad(aside, -0.6, radius))
		if !b.upright {
			z = greater(z, t.z)
		} else if z < t.z {
			continue
		}
		t.cover(b.root.mix(b.tip, along).times(brightness(mad(s.mottle[i], 0.25, s.grain[i]*0.3))), z+round, b.roughness, share)
	}
}

// straws are needles, stalks and dead blades that have fallen.
type straws struct {
	where         sowing
	length, width span
	colors        ramp
	bend          float32
	// bundle is how many fall together, joined at one end.
	bundle int
}

func (k straws) paint(c *canvas) {
	r, places := c.rng, c.sow(k.where)
	all := make([]strand, 0, len(places)*max(k.bundle, 1))
	for _, p := range places {
		toward, length, radius := r.direction(), r.in(k.length), float32(r.in(k.width)/2)
		color, z := r.shade(k.colors, 0.3), c.ground.at(p)
		for range max(k.bundle, 1) {
			s := newStrand(p, p.plus(toward.veered(r.spread(0.35)).times(length)), r.spread(k.bend), span{radius, radius * 0.6})
			s.root, s.tip, s.z, s.roughness = color.times(0.8), color.times(1.15), span{z, z}, 0.7
			all = append(all, s)
		}
	}
	draw(c, all)
}

// twigs are crooked and forked.
type twigs struct {
	where  sowing
	length span
	colors ramp
}

func (k twigs) paint(c *canvas) {
	const slenderness, thinnest = 55, 0.7 * mm
	r := c.rng
	var all []strand
	var grow func(p, toward vec, length, radius float32, bark rgb)
	grow = func(p, toward vec, length, radius float32, bark rgb) {
		for length > 0 {
			joint := r.between(2*cm, 6*cm)
			next := p.plus(toward.times(joint))
			s := newStrand(p.minus(toward.times(radius/2)), next, r.spread(0.06), span{radius * r.between(1, 1.45), radius})
			s.root, s.tip, s.roughness = bark.times(r.between(0.6, 1)), bark.times(r.between(0.9, 1.3)), 0.85
			s.z = span{c.ground.at(p) + radius, c.ground.at(next) + radius}
			all = append(all, s)
			p, toward, length, radius = next, toward.veered(r.spread(0.65)), length-joint, max(radius*0.93, thinnest)
			if r.chance(0.25) {
				grow(p, toward.veered(r.spread(1.5)), float32(length*r.between(0.2, 0.6)), max(radius*0.6, thinnest), bark)
			}
		}
	}
	for _, p := range c.sow(k.where) {
		length := r.graded(k.length)
		grow(p, r.direction(), length, length/slenderness*r.between(0.5, 1), r.shade(k.colors, 0.3))
	}
	draw(c, all)
}
