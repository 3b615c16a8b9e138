package material

// A soil is the fine ground that things lie on.
type soil struct {
	// colors run from the damp hollows to the dry crests.
	colors ramp
	// swell and clods are how far its broad humps and its crumbs rise, in metres.
	swell, clods float32
	// grain is how much single grains differ in brightness.
	grain     float32
	roughness float32
}

// paint covers the canvas, and returns where the soil is loose and crumbly rather than packed.
func (s soil) paint(c *canvas) (loose *field) {
	c.ground = c.layout(pattern{coarsest: c.tile / 5, finest: c.tile / 50, persistence: 0.55}).scaled(s.swell)
	loose = c.patches(c.tile / 5)
	stains := c.noise(pattern{coarsest: c.tile / 5, finest: 6 * mm, persistence: 0.92})
	c.each(func(t *texel, i int, p vec) {
		ground, clod := c.ground.at(p), float32(c.mottle.values[i]*lerp(0.4, 1, ease(-0.5, 0.5, loose.at(p))))
		dryness := mad(stains.values[i], 0.26, mad(ground, 0.06/s.swell, mad(clod, 0.12, 0.5)))
		t.color = s.colors.at(dryness).times(brightness(c.grain.values[i] * s.grain))
		t.z = mad(c.grain.values[i], s.clods/8, mad(clod, s.clods, ground))
		t.roughness = mad(dryness-0.5, 0.15, s.roughness)
	})
	return loose
}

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
			share := float32(ease(s.over.least, s.over.most, mad(grain[x], 0.2, v)) * s.share)
			row[x].color = row[x].color.mix(s.color.times(mad(grain[x], 0.3, 1)), share)
		}
	})
}
