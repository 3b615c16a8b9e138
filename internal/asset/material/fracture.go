package material

import "github.com/terrain/terrain/internal/base/exact"

// scars are the marks of flakes that have come away from a rock face. Each is a sharp step that
// fades on one side, and towards both ends.
type scars struct {
	where  sowing
	length span
	// grain is the direction that they follow, give or take the angle whose tangent is scatter.
	grain   vec
	scatter float32
	// breadth and depth are shares of the length.
	breadth span
	depth   float32
	// fresh is the colour of the rock beneath, and bared is how much of it the scars show at most.
	fresh ramp
	bared float32
}

type scar struct {
	box
	// Its edge is two straight lines, which meet at corner.
	corner       vec
	depth, bared float32
	color        rgb
}

func (k scars) paint(c *canvas) {
	r, places := c.rng, c.sow(k.where)
	all := make([]scar, len(places))
	for i, p := range places {
		length, axis := r.graded(k.length), k.grain.veered(r.spread(k.scatter))
		if r.chance(0.3) { // most are overhangs, since loose flakes fall
			axis = axis.times(-1)
		}
		half := vec{length / 2, length * r.in(k.breadth) / 2}
		all[i] = scar{
			box: box{p, axis, half.x, half.y}, corner: vec{r.spread(0.8), r.between(0.1, 0.9)},
			depth: length * k.depth * r.between(0.3, 1), color: r.shade(k.fresh, 0.15), bared: k.bared * r.float(),
		}
	}
	draw(c, all)
}

func (m *scar) paint(s *stroke) {
	perLength, perWidth := 1/m.halfLength, 1/m.halfWidth
	perLeft, perRight := 1/(1+m.corner.x), 1/(1-m.corner.x)
	for i := range s.texels {
		p := s.place(i)
		u, v := float32(p.x*perLength), float32(p.y*perWidth)
		// peak is 1 at the corner, and 0 at both ends.
		peak := lesser((1+u)*perLeft, (1-u)*perRight)
		past := v - mad(1-peak, m.corner.y, -1)
		hollow := float32(lesser(positive(mad(past, -0.5, peak)), 0.6) * s.coverage(past*m.halfWidth))
		t := &s.texels[i]
		t.z -= float32(hollow * m.depth)
		t.color = t.color.mix(m.color, unit(hollow*3)*m.bared)
	}
}

// jointing breaks a face into blocks, each with a plane of its own.
type jointing struct {
	width, height float32
	// step is how far a block stands out or back, and tilt its greatest gradient.
	step, tilt float32
	// gape is the greatest half width of a joint. Most are closed.
	gape float32
	// tone is how much blocks differ in brightness.
	tone float32
	// The rock is whole where broken plus extent is under -0.5, and all in blocks above 0.5.
	broken *field
	extent float32
	// sway moves the rows of blocks up and down, by metres.
	sway *field
}

func (k jointing) paint(c *canvas) {
	blocks := c.cells(k.width, k.height)
	jogs := c.noise(pattern{coarsest: k.height / 2, finest: k.height / 9, persistence: 0.4, stretch: 1.5})
	c.each(func(t *texel, i int, p vec) {
		strength := ease(-0.5, 0.5, k.broken.at(p)+k.extent)
		if strength == 0 {
			return
		}
		// Joints jog sideways where chips have come off.
		mottle := c.mottle.values[i]
		jog := float32(terraced(jogs.values[i]*1.5, 0.4) * k.height * 0.04)
		s := blocks.at(vec{mad(jog, 1.5, p.x), p.y + k.sway.at(p) + jog})
		plane := mad(s.own.luck, k.step, s.own.lean.dot(s.offset)*k.tilt)
		beyond := mad(s.neighbor.luck, k.step, s.neighbor.lean.dot(s.neighborOffset)*k.tilt)
		gape := float32(positive(mad(mottle, 0.5, s.own.lean.x+s.neighbor.lean.x-0.15)) * k.gape * strength)
		open := c.within(gape, s.border)
		// Some steps are sharp, and others are worn to a slope or away.
		edge := unit(s.border / mad(positive(mad(mottle, 0.25, s.own.lean.y+s.neighbor.lean.y)), k.height*0.25, c.pixel))
		t.z += mad(lerp((plane+beyond)/2, plane, edge), strength, open*gape*-4)
		// Each face has weathered for its own time, and rust has crept in from its joints.
		tone := float32(strength * edge * k.tone)
		rust := float32(positive(s.own.lean.x) * ease(k.height/3, 0, mad(mottle, k.height/6, s.border)))
		t.color = t.color.times(mad(s.own.luck, tone, 1) * mad(open, -0.4, 1)).warmed(mad(s.own.lean.x, 0.3, rust) * tone)
	})
}

// foliate splits a face into thin leaves along the rows, most where broken is high.
func foliate(c *canvas, broken *field, step float32) {
	leaves := c.noise(pattern{coarsest: 14 * cm, finest: 8 * mm, persistence: 0.55, stretch: 3.5})
	c.each(func(t *texel, i int, p vec) {
		depth := mad(leaves.values[i], 1.6, c.mottle.values[i]*0.3)
		strength, leaf := ease(-0.5, 0.8, broken.at(p)), terraced(depth, 0.2)
		t.z += float32(mad(depth, -0.7, leaf) * strength * step)
		t.color = t.color.times(mad((leaf-depth)*strength, 0.3, 1))
	})
}

// sway returns a slow rise and fall along the rows, in metres.
func (c *canvas) sway(metres float32) *field {
	return c.layout(pattern{coarsest: c.tile / 2, finest: c.tile / 12, persistence: 0.45}).scaled(metres)
}

// cracks wander across a face, and close towards their ends.
type cracks struct {
	where  sowing
	length span
	// grain and scatter are as for scars, and wander is the scatter of each short stretch.
	grain           vec
	scatter, wander float32
	// gape is the greatest width, as a share of the length.
	gape float32
}

// A fissure is one straight stretch of a crack.
type fissure struct {
	box
	radius span
}

func (k cracks) paint(c *canvas) {
	r := c.rng
	var all []fissure
	for _, p := range c.sow(k.where) {
		length, course := r.graded(k.length), k.grain.veered(r.spread(k.scatter))
		widest, radius := float32(length*k.gape*r.between(0.2, 0.5)), float32(0)
		for done := float32(0); done < length; {
			stretch := r.graded(span{c.tile / 100, c.tile / 15})
			done += stretch
			along, toward := unit(done/length), course.veered(r.spread(k.wander))
			next := widest * 4 * along * (1 - along) * r.graded(span{0.35, 2})
			all = append(all, fissure{box{p.plus(toward.times(stretch / 2)), toward, stretch / 2, 3 * max(radius, next)}, span{radius, next}})
			p, radius = p.plus(toward.times(stretch)), next
		}
	}
	draw(c, all)
}

func (f *fissure) paint(s *stroke) {
	for i := range s.texels {
		p, t := s.place(i), &s.texels[i]
		radius, aside := lerp(f.radius.least, f.radius.most, unit(mad(p.x/f.halfLength, 0.5, 0.5))), exact.Abs(p.y)
		within := s.coverage(f.halfLength - exact.Abs(p.x))
		open := float32(lesser(s.coverage(radius-aside), 2*radius*s.perPixel) * within)
		// The lips are worn round.
		t.z -= mad(open*3, radius, float32(positive(mad(radius, 3, -aside))*within/2))
		t.color = t.color.times(mad(open, -0.5, 1))
	}
}
