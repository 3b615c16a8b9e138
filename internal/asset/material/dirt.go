package material

var dirt = recipe{
	Info{Name: "dirt", About: "trodden earth with small stones", Tile: 2, Mean: hex(0x7c6b55).array()},
	paintDirt,
}

func paintDirt(c *canvas) {
	stone := shades(0x5e564c, 0x8a7c68, 0x94908a, 0xb0a48e)
	loose := soil{
		colors: shades(0x6e5c48, 0x806e56, 0x94826a), swell: 10 * mm, clods: 3 * mm, grain: 0.3, roughness: 0.92,
	}.paint(c)
	scuff(c, 500, shades(0x6c5842, 0x9c8a70))
	cracks{
		where: sowing{30, loose, 0, -0.7}, length: span{8 * cm, 30 * cm}, grain: vec{1, 0}, scatter: 5, wander: 1.5,
		gape: 0.012,
	}.paint(c)
	stones{
		where: evenly(80), size: span{25 * mm, 10 * cm}, colors: stone, flatness: span{0.2, 0.35}, sunk: 0.55,
		dust: 0.5, marks: 0.35, roughness: 0.8,
	}.paint(c)
	grit{where: sowing{17000, loose, -1.3, 0.8}, size: span{3 * mm, 25 * mm}, colors: stone, dust: 0.8, oblong: 0.15}.paint(c)
	stones{
		where: sowing{700, loose, -1, 1}, size: span{12 * mm, 5 * cm}, colors: stone, flatness: span{0.3, 0.6},
		sunk: 0.2, dust: 0.55, marks: 0.3, roughness: 0.85,
	}.paint(c)
	grit{where: evenly(700), size: span{4 * mm, 14 * mm}, colors: shades(0x3a332c, 0x857a6a, 0xbdb4a2), dust: 0.2}.paint(c)
	straws{
		where: sowing{260, loose, -0.5, 0.8}, length: span{1 * cm, 5 * cm}, width: span{0.9 * mm, 2.2 * mm},
		colors: shades(0x44362a, 0x8e7a58, 0xbcab84), bend: 0.15,
	}.paint(c)
	twigs{where: evenly(2.5), length: span{5 * cm, 18 * cm}, colors: shades(0x4c3e30, 0x94846c)}.paint(c)
	tufts{
		where: sowing{30, c.patches(30 * cm), 0.4, 0.9}, blades: 10, length: span{15 * mm, 4 * cm}, width: span{1.4 * mm, 2.4 * mm},
		spread: 4 * mm,
		colors: shades(0x566834, 0x848848), dryness: loose, straw: shades(0x8a7a50, 0xb3a372), dead: 0.3,
	}.paint(c)
	shading{reach: 3 * cm, depth: 0.85, rake: 0.25}.paint(c)
}
