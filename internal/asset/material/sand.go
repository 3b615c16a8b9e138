package material

var sand = recipe{
	Info{Name: "sand", About: "sand with wind ripples", Tile: 2, Mean: hex(0xb6a384).array()},
	paintSand,
}

func paintSand(c *canvas) {
	loose := soil{colors: shades(0xb49e7c, 0xc2aa86, 0xcebb9a), swell: 6 * mm, clods: 1 * mm, grain: 0.1, roughness: 0.88}.paint(c)
	crests := ripples{wavelength: 9 * cm, scatter: 0.55}.profile(c)
	strength := c.layout(pattern{coarsest: 50 * cm, finest: 12 * cm, persistence: 0.6})
	heavy, minerals := hex(0x746450), c.noise(pattern{coarsest: 40 * cm, finest: 2 * mm, persistence: 1.5, gritty: true})
	c.each(func(t *texel, i int, p vec) {
		// The wind sorts the grains: pale, light ones ride the crests, and dark, heavy ones stay in the troughs.
		grain, mottle := c.grain.values[i], c.mottle.values[i]
		crest := float32(crests.values[i] * mad(mottle, 0.12, lerp(0.5, 1, ease(-0.8, 0.4, strength.at(p)))))
		lag := ease(0.1, 1.3, mad(crest, -0.3, mad(loose.at(p), 0.15, mad(mottle, 0.05, grain))))
		t.color = t.color.times(brightness(mad(grain, -0.36, ease(0.5, 1.1, crest)*0.09)))
		t.color = t.color.mix(heavy, lag*0.7).warmed(minerals.values[i] * 0.07)
		t.z, t.roughness = mad(grain, 0.25*mm, mad(crest, 6*mm, t.z)), mad(grain, 0.08, 0.88)
	})
	grains := shades(0x4e463c, 0x8e7656, 0xb8a07c, 0xeee4d0)
	grit{where: sowing{12000, loose, -1.4, 0.8}, size: span{2 * mm, 7 * mm}, colors: grains, dust: 0.25}.paint(c)
	stones{
		where: sowing{380, loose, -0.2, 1}, size: span{6 * mm, 3 * cm}, colors: grains[1:], flatness: span{0.5, 0.8},
		dust: 0.2, marks: 0.3, roughness: 0.7,
	}.paint(c)
	straws{
		where: sowing{30, loose, -0.2, 0.8}, length: span{1 * cm, 5 * cm}, width: span{0.8 * mm, 2 * mm},
		colors: shades(0x5c4a34, 0xd8caa4), bend: 0.2,
	}.paint(c)
	shading{reach: 3 * cm, depth: 0.65, rake: 0.25, grime: 0.3}.paint(c)
}
