package material

var leaves = recipe{
	Info{Name: "leaves", About: "fallen leaves and twigs", Tile: 2, Mean: hex(0x78634e).array()},
	paintLeaves,
}

func paintLeaves(c *canvas) {
	kinds := []outline{oakLeaf, ovalLeaf, redOakLeaf, ovalLeaf}
	bark := shades(0x40342a, 0x6e5e4c, 0x948876)
	soil{colors: shades(0x241c16, 0x3c2e22, 0x54422e), swell: 15 * mm, clods: 4 * mm, grain: 0.6, roughness: 0.9}.paint(c)
	drifts := c.patches(40 * cm)
	litter{
		where: evenly(900), length: span{3 * cm, 9 * cm}, outline: kinds,
		colors: shades(0x4a3c30, 0x68523e, 0x86705a), decay: span{0.6, 1}, depth: 6 * mm,
	}.paint(c)
	grit{where: evenly(2500), size: span{6 * mm, 3 * cm}, colors: shades(0x3a2a20, 0x7e5e40, 0xb09470), oblong: 0.5}.paint(c)
	twigs{where: evenly(20), length: span{8 * cm, 40 * cm}, colors: bark}.paint(c)
	litter{
		where: sowing{560, drifts, -1.2, 0.5}, length: span{4 * cm, 12 * cm}, outline: kinds,
		colors: shades(0x665040, 0x886a4e, 0x98826a, 0xa8967e), decay: span{0.2, 1}, depth: 16 * mm,
	}.paint(c)
	straws{
		where: evenly(120), length: span{3 * cm, 10 * cm}, width: span{1 * mm, 2.5 * mm},
		colors: shades(0x4c3a2a, 0xb09a78), bend: 0.15,
	}.paint(c)
	twigs{where: evenly(7), length: span{12 * cm, 60 * cm}, colors: bark}.paint(c)
	rosettes{
		where: evenly(2), leaves: 4, length: span{25 * mm, 45 * mm}, outline: ovalLeaf, breadth: 0.6,
		colors: shades(0x4e6630, 0x70843e),
	}.paint(c)
	litter{
		where: sowing{120, drifts, -0.6, 0.8}, length: span{6 * cm, 16 * cm}, outline: kinds,
		colors: shades(0x926c48, 0x9e8464, 0xac9880, 0xb8aa96), decay: span{0.35, 1}, depth: 26 * mm,
	}.paint(c)
	shading{reach: 5 * cm, depth: 0.92, rake: 0.2}.paint(c)
}
