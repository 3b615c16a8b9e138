package material

var scrub = recipe{
	Info{Name: "scrub", About: "tufts of dry grass on stony soil", Tile: 2, Mean: hex(0x8d8060).array()},
	paintScrub,
}

func paintScrub(c *canvas) {
	straw := shades(0x857558, 0xb5a47a, 0xd6c9a0)
	stone := shades(0x6e655a, 0x998b76, 0xb9ad98)
	loose := soil{colors: shades(0x7a664c, 0x968062, 0xad9a7a), swell: 12 * mm, clods: 4 * mm, grain: 0.4, roughness: 0.92}.paint(c)
	grit{where: sowing{12000, loose, -0.8, 0.5}, size: span{4 * mm, 18 * mm}, colors: stone, dust: 0.6}.paint(c)
	stones{where: sowing{260, loose, -0.6, 0.6}, size: span{15 * mm, 9 * cm}, colors: stone, flatness: span{0.3, 0.6}, sunk: 0.25, dust: 0.35, marks: 0.3, roughness: 0.85}.paint(c)
	cover, dryness := c.patches(35*cm), c.patches(50*cm)
	straws{where: sowing{6000, cover, -0.7, 0.6}, length: span{15 * mm, 7 * cm}, width: span{0.9 * mm, 2 * mm}, colors: shades(0x5c5040, 0x94876c, 0xc4b694), bend: 0.2}.paint(c)
	twigs{where: evenly(7), length: span{6 * cm, 25 * cm}, colors: shades(0x55493c, 0x9a9080)}.paint(c)
	sage := shades(0x64703f, 0x858a52, 0xa8a068)
	rosettes{where: sowing{160, c.patches(25 * cm), 0.3, 0.9}, leaves: 6, length: span{1 * cm, 25 * mm}, outline: ovalLeaf, breadth: 0.4, colors: shades(0x666e4a, 0x8a9068)}.paint(c)
	tufts{
		where: sowing{1100, cover, -0.4, 0.6}, blades: 14, length: span{25 * mm, 6 * cm}, width: span{1.2 * mm, 2.4 * mm}, spread: 1 * cm,
		colors: sage, dryness: dryness, straw: straw, dead: 0.4,
	}.paint(c)
	tufts{
		where: sowing{170, cover, -0.2, 0.6}, blades: 70, length: span{4 * cm, 12 * cm}, width: span{1.3 * mm, 2.8 * mm}, spread: 3 * cm,
		colors: sage, dryness: dryness, straw: straw, dead: 0.55,
	}.paint(c)
	shading{reach: 4 * cm, depth: 0.85, rake: 0.15}.paint(c)
}
