package material

var snow = recipe{
	Info{Name: "snow", About: "snow shaped by the wind", Tile: 4, Mean: hex(0xe1e4e9).array()},
	paintSnow,
}

func paintSnow(c *canvas) {
	loose := soil{
		colors: shades(0xdde1e7, 0xdee2e8, 0xe0e4e9), swell: 16 * mm, clods: 1.2 * mm, grain: 0.04, roughness: 0.6,
	}.paint(c)
	drifts, crests := ripples{wavelength: 42 * cm, scatter: 1.1}.profile(c), ripples{wavelength: 9 * cm, scatter: 0.6}.profile(c)
	// The wind strips the crust layer by layer, and leaves low steps.
	crust := c.noise(pattern{coarsest: 40 * cm, finest: 1 * cm, persistence: 0.5, stretch: 2.2})
	c.each(func(t *texel, i int, p vec) {
		const layers = 2
		drift := drifts.values[i]
		soft, depth := ease(-0.6, 0.3, mad(drift, 0.3, loose.at(p))), float32(mad(drift, 0.4, crust.values[i])*layers)
		stepped := lerp(terraced(depth, 0.15), depth, lerp(0.1, 0.75, soft))
		// Scoured crust is icy and coarse.
		coarse := float32(mad(c.mottle.values[i], 0.25, c.grain.values[i]) * lerp(1, 0.55, soft))
		t.z += mad(drift, 9*mm, mad(stepped, 6*mm, mad(crests.values[i]*soft, 2.4*mm, coarse*1.3*mm)))
		t.color = t.color.times(mad(coarse, 0.13, 1))
		t.roughness = mad(c.grain.values[i], 0.15, lerp(0.45, 0.7, soft))
	})
	grit{where: sowing{900, loose, 0.1, -0.9}, size: span{7 * mm, 4 * cm}, colors: shades(0xe0e4ec, 0xf4f6f8), dust: 0.5}.paint(c)
	grit{where: evenly(500), size: span{3 * mm, 6 * mm}, colors: shades(0xffffff, 0xffffff)}.paint(c) // crystals that glint
	shading{reach: 5 * cm, depth: 0.6, rake: 0.3, grime: 0.3}.paint(c)
	// Light that has gone through snow is blue.
	c.each(func(t *texel, _ int, _ vec) { t.color = t.color.warmed(positive(0.72-t.color.g) * -0.26) })
}
