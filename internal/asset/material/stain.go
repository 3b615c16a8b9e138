package material

// stain mixes a colour into the canvas in ragged patches, by at most a share.
type stain struct {
	color rgb
	where pattern
	// The stain starts where the pattern is at least, and is whole where it is at most.
	over  span
	share float32
}

func (s stain) paint(c *canvas) {
	where := c.noise(s.where)
	c.rows(func(y int, row []texel) {
		grain := c.grain.row(y)
		for x, v := range where.row(y) {
			share := float32(ease(s.over.least, s.over.most, mad(grain[x], 0.35, v)) * s.share)
			row[x].color = row[x].color.mix(s.color.times(brightness(grain[x]*0.3)), share)
		}
	})
}

// weather roughens all that is painted, in its colour by a share and in its height by some metres.
func weather(c *canvas, share, metres float32) {
	c.each(func(t *texel, i int, _ vec) {
		grain, mottle := c.grain.values[i], c.mottle.values[i]
		t.color = t.color.times(brightness(mad(mottle, 0.2, grain) * share))
		t.z += float32(mad(grain, 0.25, mottle) * metres)
	})
}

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
