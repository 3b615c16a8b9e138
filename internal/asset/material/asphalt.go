package material

var asphalt = recipe{
	Info{Name: "asphalt", About: "worn asphalt", Tile: 2, Mean: hex(0x585857).array()},
	paintAsphalt,
}

func paintAsphalt(c *canvas) {
	chips := shades(0x444446, 0x626262, 0x7a7874, 0x8c8478, 0xa4a29c)
	worn := soil{colors: shades(0x464647, 0x50504f, 0x5c5b59), swell: 1.5 * mm, clods: 0.8 * mm, grain: 0.5, roughness: 0.85}.paint(c)
	grit{where: evenly(22000), size: span{4 * mm, 12 * mm}, colors: chips, dust: 0.6}.paint(c)
	grit{where: sowing{6000, worn, -1.2, 0.8}, size: span{5 * mm, 16 * mm}, colors: chips, dust: 0.2}.paint(c)
	// The roller presses the chips flat.
	c.each(func(t *texel, _ int, p vec) { t.z = lerp(t.z, c.ground.at(p), 0.6) })
	cracks{where: evenly(2), length: span{25 * cm, 1.2}, grain: vec{1, 0}, scatter: 3, wander: 1.6, gape: 0.007}.paint(c)
	c.warp(pattern{coarsest: 4 * cm, finest: 5 * mm, persistence: 0.7}, 3*mm)
	weather(c, 0.3, 0.4*mm)
	stain{color: hex(0x353536), where: pattern{coarsest: 40 * cm, finest: 1 * cm, persistence: 0.75}, over: span{0.3, 1.3}, share: 0.4}.paint(c)
	stain{color: hex(0x7c766a), where: pattern{coarsest: 50 * cm, finest: 1 * cm, persistence: 0.8}, over: span{0.1, 1.3}, share: 0.3}.paint(c)
	shading{reach: 2 * cm, depth: 0.8, rake: 0.2}.paint(c)
}
