package material

var scrub = recipe{
	Info{Name: "scrub", About: "tufts of dry grass on stony soil", Tile: 2, Mean: hex(0x887a5e).array()},
	paintScrub,
}

func paintScrub(c *canvas) {
	straw := shades(0x7c705c, 0xbcab80, 0xe0d4ae)
	stone := shades(0x6e655a, 0x998b76, 0xb9ad98)
	loose := soil{
		colors: shades(0x78624a, 0x8e765a, 0xa48e70), swell: 12 * mm, clods: 4 * mm, grain: 0.4, roughness: 0.92,
	}.paint(c)
	scuff(c, 300, shades(0x7a664c, 0xad9a7a))
	grit{where: sowing{12000, loose, -1.4, 0.6}, size: span{4 * mm, 18 * mm}, colors: stone, dust: 0.6}.paint(c)
	stones{
		where: sowing{380, loose, -0.6, 0.6}, size: span{15 * mm, 9 * cm}, colors: stone, flatness: span{0.3, 0.6},
		sunk: 0.25, dust: 0.35, marks: 0.3, roughness: 0.85,
	}.paint(c)
	cover, dryness := c.patches(25*cm), c.patches(50*cm)
	straws{
		where: sowing{7000, cover, -1.1, 0.6}, length: span{15 * mm, 7 * cm}, width: span{0.9 * mm, 2 * mm},
		colors: shades(0x5c5040, 0x94876c, 0xc4b694), bend: 0.2,
	}.paint(c)
	twigs{where: evenly(7), length: span{6 * cm, 25 * cm}, colors: shades(0x55493c, 0x9a9080)}.paint(c)
	sage := shades(0x56663a, 0x7a824c, 0xa8a068)
	rosettes{
		where: sowing{160, c.patches(25 * cm), 0.3, 0.9}, leaves: 6, length: span{1 * cm, 25 * mm},
		outline: ovalLeaf, breadth: 0.4, colors: shades(0x666e4a, 0x8a9068),
	}.paint(c)
	tufts{
		where: sowing{1100, cover, -0.4, 0.6}, blades: 14, length: span{25 * mm, 6 * cm}, width: span{1.2 * mm, 2.4 * mm}, spread: 1 * cm,
		colors: sage, dryness: dryness, straw: straw, dead: 0.4,
	}.paint(c)
	tufts{
		where: sowing{320, cover, -0.25, 0.6}, blades: 45, length: span{4 * cm, 12 * cm}, width: span{1.5 * mm, 3 * mm}, spread: 3 * cm,
		colors: sage, dryness: dryness, straw: straw, dead: 0.55,
	}.paint(c)
	straws{
		where: sowing{700, cover, -0.8, 0.6}, length: span{2 * cm, 10 * cm}, width: span{1 * mm, 2.6 * mm},
		colors: straw, bend: 0.12,
	}.paint(c)
	shading{reach: 4 * cm, depth: 0.92, rake: 0.15}.paint(c)
}
