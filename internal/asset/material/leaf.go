package material

import "github.com/terrain/terrain/internal/base/exact"

// An outline is a leaf's half width from stalk to tip, as a share of the greatest.
type outline []float32

var (
	oakLeaf       = outline{0.04, 0.06, 0.3, 0.42, 0.22, 0.55, 0.72, 0.6, 0.32, 0.8, 1, 0.85, 0.42, 0.78, 0.85, 0.6, 0.36, 0.5, 0.4, 0.2, 0}
	ovalLeaf      = outline{0.04, 0.05, 0.45, 0.74, 0.92, 1, 0.98, 0.9, 0.76, 0.56, 0.3, 0.12, 0}
	redOakLeaf    = outline{0.04, 0.05, 0.2, 0.55, 0.6, 0.3, 0.5, 0.95, 1, 0.45, 0.5, 0.75, 0.4, 0.25, 0}
	roundLeaf     = outline{0.1, 0.6, 0.88, 1, 1, 0.85, 0.5, 0}
	dandelionLeaf = outline{0.1, 0.12, 0.15, 0.4, 0.2, 0.6, 0.3, 0.85, 0.4, 1, 0.6, 0.95, 0.7, 0.4, 0}
)

func (o outline) at(along float32) float32 {
	along = float32(unit(along) * float32(len(o)-1))
	i := min(int(along), len(o)-2)
	// The neighbours bend each stretch, which rounds the lobes.
	t, before, after := along-float32(i), o[max(i-1, 0)], o[min(i+2, len(o)-1)]
	return mad(t*(1-t), (o[i]+o[i+1]-before-after)/4, lerp(o[i], o[i+1], t))
}

// A leaf lies on top of all that came before it.
type leaf struct {
	box
	outline outline
	// width is its half width, which is less than the box's if it is bowed.
	width, bow float32
	z          float32
	tilt       vec
	// fold raises its halves from the midrib, and curl its edges.
	fold, curl float32
	// narrowed is the share of one half that is folded out of sight.
	narrowed float32
	// decay, from 0 to 1, tears and blotches it.
	decay float32
	color rgb
}

func newLeaf(r *rng, o outline, stalk, toward vec, length, width float32) leaf {
	bow := float32(r.spread(0.24) * length)
	return leaf{
		box:     box{stalk.plus(toward.times(length / 2)), toward, length / 2, mad(exact.Abs(bow), 0.5, width*0.6)},
		outline: o, width: width / 2, bow: bow,
		tilt: vec{r.spread(0.25), r.spread(0.45)}, fold: r.spread(0.9), curl: r.spread(0.9), narrowed: positive(r.between(-0.7, 0.8)),
	}
}

func (l *leaf) paint(s *stroke) {
	const (
		veins     = 7        // pairs on a leaf
		sweep     = 0.3      // how far lobes and veins point towards the tip
		thickness = 1.6 * mm // with the air beneath it
	)
	perHalf, perWidth, perShown := 1/l.halfLength, 1/l.width, 1/(1-l.narrowed)
	for i := range s.texels {
		p, mottle := s.place(i), s.mottle[i]
		u := float32(p.x * perHalf)
		side := mad(mad(u, u, -0.5), l.bow, p.y)
		aside := mad(positive(side), perShown-1, exact.Abs(side))
		along := mad(mad(aside, -sweep, mad(side, 0.12, p.x)), perHalf/2, 0.5)
		inside := mad(l.outline.at(along), l.width*mad(mottle, l.decay*0.35, 1), -aside)
		share := float32(s.coverage(inside) * s.coverage(l.halfLength-exact.Abs(p.x)) * unit(mad(mottle, 8*l.decay, 5)))
		if share == 0 {
			continue
		}
		t, out := &s.texels[i], float32(aside*perWidth)
		rib := mad(aside, -perHalf*2, mad(along, veins, veins))
		pleat := exact.Abs(rib - float32(int(rib)) - 0.5)
		crinkle := float32(mad(pleat, 0.06, mottle*mad(l.decay, 0.2, 0.03)) * l.width)
		z := l.z + l.tilt.dot(p) + float32(aside*mad(l.curl, out, l.fold)) + crinkle
		midrib := unit(1 - float32(aside*lesser(s.perPixel, 1/mm)))
		veined := mad(midrib, 0.4, ease(0.35, 0.5, pleat)*(1-l.decay)*0.2)
		// A raised part dries paler.
		bleached := mad(out*out, l.curl*0.25, l.tilt.dot(p)*perWidth*0.7)
		light := mad(mottle, l.decay*0.5, mad(s.grain[i], 0.15, veined+bleached))
		t.cover(l.color.times(brightness(light)).warmed(mottle*-0.08), greater(z, mad(out*out, thickness, t.z+thickness/2)), 0.65, share)
	}
}

// litter is a fall of dead leaves.
type litter struct {
	where   sowing
	length  span
	outline []outline
	colors  ramp
	decay   span
	// depth is how far above the ground the last leaf lies. The ground rises with them.
	depth float32
}

func (k litter) paint(c *canvas) {
	r, places := c.rng, c.sow(k.where)
	all := make([]leaf, len(places))
	for i, p := range places {
		length := r.in(k.length)
		l := newLeaf(r, k.outline[i%len(k.outline)], p, r.direction(), length, length*r.between(0.4, 0.8))
		l.z = mad(k.depth, float32(i)/float32(len(all)), c.ground.at(l.centre))
		l.color, l.decay = r.shade(k.colors, 0.35).warmed(r.spread(0.08)), r.in(k.decay)
		all[i] = l
	}
	draw(c, all)
}

// rosettes are low plants whose leaves spread from one point, such as clover and dandelions.
type rosettes struct {
	where   sowing
	leaves  int
	length  span
	outline outline
	// breadth is a leaf's width as a share of its length.
	breadth float32
	colors  ramp
}

func (k rosettes) paint(c *canvas) {
	r := c.rng
	var all []leaf
	for _, p := range c.sow(k.where) {
		toward, size, color := r.direction(), r.in(k.length), r.shade(k.colors, 0.2)
		for range k.leaves {
			// Leaves sprout at about the golden angle from one another.
			const pastRightAngle = 1.09 // the tangent of 137.5° less 90°
			toward = toward.across().veered(pastRightAngle + r.spread(0.5))
			length := float32(size * r.between(0.65, 1))
			l := newLeaf(r, k.outline, p, toward, length, length*k.breadth)
			l.z, l.color, l.decay = mad(length, 0.12, c.ground.at(p)), color.times(1+r.spread(0.3)).warmed(r.between(0, 0.15)), 0.2
			all = append(all, l)
		}
	}
	draw(c, all)
}
