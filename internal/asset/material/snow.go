package material

var snow = recipe{
	Info{Name: "snow", About: "snow shaped by the wind", Tile: 4, Mean: hex(0xdfe3e9).array()},
	paintSnow,
}

func paintSnow(c *canvas) {
	loose := soil{colors: shades(0xd6dce6, 0xdee3ea, 0xe6e9ee), swell: 3 * cm, clods: 2.5 * mm, grain: 0.08, roughness: 0.6}.paint(c)
	crests := ripples{wavelength: 13 * cm, scatter: 0.7}.profile(c)
	// The wind strips the crust layer by layer, and leaves low steps.
	crust := c.noise(pattern{coarsest: 50 * cm, finest: 1 * cm, persistence: 0.55, stretch: 2, warp: 10 * cm})
	c.each(func(t *texel, i int, p vec) {
		const layers = 2.5
		soft, depth := ease(-0.4, 0.5, loose.at(p)), float32(crust.values[i]*layers)
		layer := float32(floor(depth))
		stepped := lerp(layer+ease(0.75, 1, depth-layer), depth, lerp(0.35, 1, soft))
		t.z += mad(stepped, 10*mm, float32(crests.values[i]*soft*3*mm))
		t.roughness = mad(c.grain.values[i], 0.15, lerp(0.45, 0.7, soft))
	})
	scars{where: sowing{60, loose, 0.6, -0.6}, length: span{8 * cm, 50 * cm}, grain: vec{1, 0}, scatter: 0.5, breadth: span{0.3, 0.7}, depth: 0.035, fresh: shades(0xd6dce6, 0xe6e9ee)}.paint(c)
	c.warp(pattern{coarsest: 20 * cm, finest: 1 * cm, persistence: 0.6}, 14*mm)
	weather(c, 0.06, 1*mm)
	grit{where: sowing{1600, loose, -0.3, 1}, size: span{6 * mm, 3 * cm}, colors: shades(0xe0e4ec, 0xf4f6f8)}.paint(c)
	shading{reach: 12 * cm, depth: 0.42, rake: 0.35}.paint(c)
	// Light that has gone through snow is blue.
	c.each(func(t *texel, _ int, _ vec) { t.color = t.color.warmed(positive(0.72-t.color.g) * -0.28) })
}
