package material

var asphalt = recipe{
	Info{Name: "asphalt", About: "worn asphalt", Tile: 2, Mean: hex(0x5d5c5a).array()},
	paintAsphalt,
}

func paintAsphalt(c *canvas) {
	chips := shades(0x4c4c4e, 0x666564, 0x7a7874, 0x8c8478, 0xa4a29c)
	worn := soil{
		colors: shades(0x444445, 0x51504f, 0x615f5c), swell: 1.5 * mm, clods: 1.4 * mm, grain: 0.6, roughness: 0.85,
	}.paint(c)
	grit{where: evenly(20000), size: span{3 * mm, 10 * mm}, colors: chips, dust: 0.45}.paint(c)
	// Where the binder has worn away, the aggregate shows.
	stones{
		where: sowing{5500, worn, -1.6, 0.9}, size: span{8 * mm, 18 * mm}, colors: chips, flatness: span{0.3, 0.5},
		sunk: 0.1, dust: 0.35, marks: 0.3, roughness: 0.7,
	}.paint(c)
	grit{where: sowing{1200, worn, -0.6, 1}, size: span{4 * mm, 14 * mm}, colors: shades(0x2a2a2a, 0x383736)}.paint(c)
	// The roller has pressed it flat.
	c.each(func(t *texel, _ int, _ vec) { t.z *= 0.45 })
	plates, fatigue := c.cells(28*cm, 22*cm), c.patches(50*cm)
	crooked := pattern{coarsest: 30 * cm, finest: 5 * mm, persistence: 0.68}
	right, down, dust := c.noise(crooked), c.noise(crooked), hex(0x7e786c)
	c.each(func(t *texel, i int, p vec) {
		plate := plates.at(p.plus(vec{right.values[i], down.values[i]}.times(3 * cm)))
		chipped := mad(c.mottle.values[i], 1.5*mm, mad(c.grain.values[i], 0.9*mm, 0.2*mm))
		gape := positive(mad(plate.own.luck+plate.neighbor.luck, 0.5*mm, mad(fatigue.at(p), 1*mm, chipped)))
		open, dusty := c.within(gape, plate.border), float32(ease(14*mm, 0, plate.border)*unit(gape/mm))
		t.color = t.color.mix(dust, dusty*unit(mad(c.grain.values[i], 0.4, 0.2))).times(mad(open, -0.35, 1))
		t.z += mad(open, -3*mm, dusty*-0.6*mm)
	})
	shading{reach: 15 * mm, depth: 0.9, rake: 0.2}.paint(c)
}
