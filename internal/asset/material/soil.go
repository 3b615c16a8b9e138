package material

// A soil is the fine ground that things lie on.
type soil struct {
	colors ramp
	// lumps is how far its clods rise, in metres.
	lumps float32
	// grain is how much single grains differ in brightness.
	grain     float32
	roughness float32
}

func (s soil) paint(c *canvas) {
	stains := c.noise(pattern{coarsest: c.tile / 4, finest: 5 * mm, persistence: 0.8})
	clods := c.noise(pattern{coarsest: 16 * cm, finest: 2 * mm, persistence: 0.65})
	grains := c.noise(pattern{coarsest: 16 * mm, finest: 1 * mm, persistence: 1.2})
	c.each(func(t *texel, i int, _ vec) {
		t.color = s.colors.at(mad(stains.values[i], 0.4, 0.5)).times(mad(grains.values[i], s.grain, 1))
		t.z, t.roughness = clods.values[i]*s.lumps, s.roughness
	})
}
