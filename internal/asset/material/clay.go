package material

var clay = recipe{
	Info{Name: "clay", About: "dried clay, cracked into plates", Tile: 2, Mean: hex(0xab987c).array()},
	paintClay,
}

func paintClay(c *canvas) {
	earth := shades(0xa08c6e, 0xb19c7e, 0xc0b096)
	loose := soil{colors: earth, swell: 6 * mm, clods: 1.8 * mm, grain: 0.22, roughness: 0.9}.paint(c)
	plates, chips := c.cells(21*cm, 18*cm), c.cells(6*cm, 7*cm)
	crooked := pattern{coarsest: 40 * cm, finest: 3 * mm, persistence: 0.58}
	right, down, parched := c.noise(crooked), c.noise(crooked), c.patches(45*cm)
	bottom := hex(0x8a765a)
	c.each(func(t *texel, i int, p vec) {
		dry, mottle, grain := parched.at(p), c.mottle.values[i], c.grain.values[i]
		p = p.plus(vec{right.values[i], down.values[i]}.times(26 * mm))
		plate := plates.at(p)
		chip := chips.at(p.plus(plate.own.lean.times(30 * cm))) // no small crack crosses a large one
		gape := positive(mad(plate.own.luck+plate.neighbor.luck, 1.7*mm, mad(grain, 1.1*mm, mad(mottle, 2.4*mm, 3*mm))))
		fine := positive(mad(chip.own.luck+chip.neighbor.luck, 0.5*mm, mad(dry, 1.3*mm, mad(mottle, 0.7*mm, 0.4*mm))))
		open := greater(c.within(gape, plate.border), c.within(fine, chip.border))
		// Dust has filled some stretches.
		open *= ease(-1, 0, mad(mottle, 0.6, mad(grain, 0.3, dry)))
		// Each flake curls up at its edges, which dry paler, and here and there a lip has broken off.
		curl := greater(ease(45*mm, 0, plate.border), ease(2*cm, 0, chip.border)*unit(fine/mm))
		broken := ease(mm, -mm, plate.border-mad(positive(-mottle-0.15), 3*cm, gape))
		t.color = t.color.times(mad(chip.own.luck, 0.04, mad(curl*curl, 0.16, 1)))
		t.color = t.color.mix(bottom.times(brightness(grain*0.7)), greater(open*0.8, broken*0.3))
		lift := mad(chip.own.lean.dot(chip.offset), 0.06, mad(plate.own.lean.dot(plate.offset), 0.07, curl*curl*4*mm))
		t.z += mad(broken, -3.5*mm, mad(open, mad(grain, 3*mm, -9*mm), lift))
	})
	scuff(c, 400, earth)
	grit{where: sowing{6000, loose, -1, 0.9}, size: span{3 * mm, 22 * mm}, colors: shades(0x8a7a62, 0xc4b398), dust: 0.4}.paint(c)
	straws{
		where: evenly(30), length: span{15 * mm, 6 * cm}, width: span{0.9 * mm, 2 * mm},
		colors: shades(0x6a5840, 0xd0c29c), bend: 0.15,
	}.paint(c)
	shading{reach: 25 * mm, depth: 0.88, rake: 0.3, grime: 0.6}.paint(c)
}
