package material

// tufts are bunches of blades that spring from one root.
type tufts struct {
	where         sowing
	blades        int
	length, width span
	// spread is the radius of a tuft's foot.
	spread float32
	// colors run from lush to dry. dryness picks among them by place, and dead is the share of straw.
	colors  ramp
	dryness *field
	straw   ramp
	dead    float32
}

func (k tufts) paint(c *canvas) {
	r, places := c.rng, c.sow(k.where)
	// Wind and feet comb the blades, and the soil makes them longer in some places.
	comb := pattern{coarsest: 30 * cm, finest: 7 * cm, persistence: 0.8}
	right, down, vigour := c.layout(comb), c.layout(comb), c.layout(comb)
	all := make([]strand, 0, len(places)*k.blades)
	for _, p := range places {
		lean, z := vec{right.at(p), down.at(p)}.times(1.3).plus(r.direction().times(r.between(0.3, 1.1))), c.ground.at(p)
		broad, tone := r.graded(span{0.75, 1.9}), 1+r.spread(0.3)
		dryness, size := mad(k.dryness.at(p), 0.28, 0.5)+r.spread(0.3), max(mad(vigour.at(p), 0.35, r.between(0.65, 1.2)), 0.2)
		for range int(float32(k.blades) * size) {
			out := r.direction()
			length, lying := float32(r.in(k.length)*size), r.between(0.15, 0.95)
			root := p.plus(out.times(k.spread * size * r.float()))
			toward := out.veered(r.spread(2.2)).plus(lean).unit()
			radius := r.in(k.width) * broad / 2
			s := newStrand(root, root.plus(toward.times(length*lying)), r.spread(0.2), span{radius, radius * 0.3})
			color := k.colors.at(dryness + r.spread(0.3))
			if r.chance(k.dead * mad(dryness, 1.4, 0.3)) {
				color = r.shade(k.straw, 0)
			}
			color = color.times(tone + r.spread(0.45))
			s.root, s.tip, s.roughness, s.upright = color.times(0.55), color.times(1.35).warmed(0.06), 0.6, true
			// Heights are pressed flat, since true ones would make every normal lie on its side.
			const pressed = 0.25
			s.z = span{z + 2*mm, mad(length*pressed, 1.2-lying, z+2*mm)}
			all = append(all, s)
		}
	}
	draw(c, all)
}
