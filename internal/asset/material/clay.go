package material

var clay = recipe{
	Info{Name: "clay", About: "dried clay, cracked into plates", Tile: 2, Mean: hex(0xab987c).array()},
	paintClay,
}

func paintClay(c *canvas) {
	loose := soil{colors: shades(0xa08c6e, 0xb19c7e, 0xc0b096), swell: 6 * mm, clods: 2.2 * mm, grain: 0.22, roughness: 0.9}.paint(c)
	plates, chips := c.cells(15*cm, 15*cm), c.cells(7*cm, 7*cm)
	crooked := pattern{coarsest: 40 * cm, finest: 4 * mm, persistence: 0.55}
	right, down, parched := c.noise(crooked), c.noise(crooked), c.patches(40*cm)
	bottom := hex(0x78644a)
	c.each(func(t *texel, i int, p vec) {
		dry := parched.at(p)
		p = p.plus(vec{right.values[i], down.values[i]}.times(26 * mm))
		plate := plates.at(p)
		chip := chips.at(p.plus(plate.own.lean.times(30 * cm))) // no small crack crosses a large one
		gape := positive(mad(plate.own.luck+plate.neighbor.luck, 0.9*mm, mad(dry, 1.3*mm, mad(c.mottle.values[i], 1.8*mm, 2.4*mm))))
		fine := positive(mad(chip.own.luck+chip.neighbor.luck, 0.55*mm, mad(dry, 0.5*mm, 0.3*mm)))
		open := greater(c.within(gape, plate.border), c.within(fine, chip.border))
		curl, worn := ease(4*cm, 0, plate.border), ease(6*mm, 0, plate.border-gape)
		t.color = t.color.times(mad(plate.own.luck, 0.04, mad(chip.own.luck, 0.025, mad(curl, 0.08, 1)))).mix(bottom, open*0.7)
		t.z += mad(plate.own.lean.dot(plate.offset), 0.07, mad(curl*curl, 2.5*mm, mad(worn, -2.5*mm, open*-3*greater(gape*worn, fine))))
	})
	scars{where: evenly(700), length: span{15 * mm, 7 * cm}, grain: vec{1, 0}, scatter: 5, breadth: span{0.5, 1}, depth: 0.06, fresh: shades(0xa08a6c, 0xc4b398), bared: 0.5}.paint(c)
	stain{color: hex(0xb4a284), where: pattern{coarsest: 30 * cm, finest: 1 * cm, persistence: 0.8}, over: span{0.1, 1}, share: 0.6}.paint(c)
	grit{where: sowing{7000, loose, -0.6, 0.9}, size: span{3 * mm, 2 * cm}, colors: shades(0x74685a, 0xc4b398), dust: 0.65}.paint(c)
	straws{where: evenly(30), length: span{15 * mm, 6 * cm}, width: span{0.9 * mm, 2 * mm}, colors: shades(0x6a5840, 0xd0c29c), bend: 0.15}.paint(c)
	shading{reach: 2 * cm, depth: 0.8, rake: 0.3}.paint(c)
}
