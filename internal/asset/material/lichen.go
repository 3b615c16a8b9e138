package material

// lichen is ragged crusts of colour, with no height.
type lichen struct {
	where  sowing
	size   span
	colors ramp
}

type crust struct {
	box
	color   rgb
	opacity float32
}

func (k lichen) paint(c *canvas) {
	places := c.sow(k.where)
	all := make([]crust, len(places))
	for i, p := range places {
		radius := c.rng.graded(k.size) * 0.75 // with room for a ragged edge
		all[i] = crust{box{p, c.rng.direction(), radius, radius}, c.rng.shade(k.colors, 0.15), c.rng.between(0.3, 0.9)}
	}
	draw(c, all)
}

func (l *crust) paint(s *stroke) {
	for i := range s.texels {
		t, out := &s.texels[i], s.place(i).length()/l.halfLength
		share := float32(ease(0.7, 0.5, mad(mad(s.grain[i], 0.6, s.mottle[i]), 0.3, out)) * ease(1, 0.8, out) * l.opacity)
		t.cover(l.color.times(mad(s.grain[i], 0.3, 1)), t.z, 0.95, share)
	}
}
