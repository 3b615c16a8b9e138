package material

var grass = recipe{
	Info{Name: "grass", About: "turf of green and dry blades, with clover", Tile: 2, Mean: hex(0x666f3d).array()},
	paintGrass,
}

func paintGrass(c *canvas) {
	straw := shades(0x8a7a50, 0xb3a372, 0xcfc397)
	soil{colors: shades(0x40372a, 0x5c4f38, 0x7a6c50), swell: 8 * mm, clods: 3 * mm, grain: 0.5, roughness: 0.9}.paint(c)
	grit{where: evenly(4000), size: span{4 * mm, 16 * mm}, colors: shades(0x3a3026, 0x94866a), dust: 0.4, oblong: 0.3}.paint(c)
	cover, dryness := c.patches(40*cm), c.patches(50*cm)
	stain{
		color: hex(0x56662a), where: pattern{coarsest: 20 * cm, finest: 1 * cm, persistence: 0.8},
		over: span{-0.3, 0.5}, share: 0.7,
	}.paint(c)
	straws{
		where: evenly(5000), length: span{2 * cm, 7 * cm}, width: span{1 * mm, 2.2 * mm},
		colors: shades(0x5a4c30, 0x8a7a50, 0xb3a372), bend: 0.2,
	}.paint(c)
	green := shades(0x587636, 0x6e8a3c, 0x889a48, 0xa3a55c)
	tufts{
		where: sowing{2300, cover, -1.3, 0.3}, blades: 9, length: span{3 * cm, 7 * cm}, width: span{1.8 * mm, 3.4 * mm}, spread: 1 * cm,
		colors: green, dryness: dryness, straw: straw, dead: 0.18,
	}.paint(c)
	rosettes{
		where: sowing{1500, c.patches(30 * cm), 0.1, 1}, leaves: 3, length: span{7 * mm, 13 * mm},
		outline: roundLeaf, breadth: 0.9, colors: shades(0x58783c, 0x7a964e),
	}.paint(c)
	rosettes{
		where: evenly(3), leaves: 7, length: span{4 * cm, 8 * cm}, outline: dandelionLeaf, breadth: 0.3,
		colors: shades(0x557a34, 0x74923e),
	}.paint(c)
	litter{
		where: evenly(7), length: span{2 * cm, 5 * cm}, outline: []outline{ovalLeaf},
		colors: shades(0x6c5034, 0xa88c5c), decay: span{0.3, 1},
	}.paint(c)
	tufts{
		where: sowing{200, cover, -0.4, 0.6}, blades: 24, length: span{6 * cm, 13 * cm}, width: span{2.4 * mm, 4 * mm}, spread: 25 * mm,
		colors: green, dryness: dryness, straw: straw, dead: 0.16,
	}.paint(c)
	straws{
		where: sowing{160, dryness, -0.4, 0.8}, length: span{4 * cm, 14 * cm}, width: span{1 * mm, 2 * mm},
		colors: straw, bend: 0.15,
	}.paint(c)
	shading{reach: 3 * cm, depth: 0.85, rake: 0.1}.paint(c)
}
