package material

var sand = recipe{
	Info{Name: "sand", About: "sand with wind ripples", Tile: 2, Mean: hex(0xbaa480).array()},
	paintSand,
}

func paintSand(c *canvas) {
	loose := soil{colors: shades(0xb59b74, 0xc2a980, 0xcdb690), swell: 8 * mm, clods: 0.9 * mm, grain: 0.15, roughness: 0.88}.paint(c)
	crests, strength := ripples{wavelength: 8 * cm, scatter: 0.35}.profile(c), c.layout(pattern{coarsest: 60 * cm, finest: 15 * cm, persistence: 0.5})
	c.each(func(t *texel, i int, p vec) {
		crest := float32(crests.values[i] * lerp(0.55, 1, ease(-0.8, 0.5, strength.at(p))))
		// Dark, heavy grains gather in the troughs.
		t.color = t.color.times(mad(crest, mad(c.grain.values[i], -0.05, 0.045), 1))
		t.z += float32(crest * 5 * mm)
	})
	c.warp(pattern{coarsest: 10 * cm, finest: 1 * cm, persistence: 0.6}, 4*mm)
	weather(c, 0.24, 0.5*mm)
	grains := shades(0x4e463c, 0x8e7656, 0xb8a07c, 0xeee4d0)
	grit{where: sowing{20000, loose, -1.4, 0.8}, size: span{1.8 * mm, 6 * mm}, colors: grains, dust: 0.3}.paint(c)
	grit{where: sowing{420, loose, -0.2, 1}, size: span{5 * mm, 2 * cm}, colors: grains, dust: 0.25}.paint(c)
	straws{where: sowing{24, loose, -0.2, 0.8}, length: span{1 * cm, 5 * cm}, width: span{0.8 * mm, 2 * mm}, colors: shades(0x5c4a34, 0xd8caa4), bend: 0.2}.paint(c)
	shading{reach: 4 * cm, depth: 0.6, rake: 0.4}.paint(c)
}
