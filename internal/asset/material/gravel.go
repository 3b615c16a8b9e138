package material

var gravel = recipe{
	Info{Name: "gravel", About: "crushed stone and dust, as on a road", Tile: 2, Mean: hex(0x8a8274).array()},
	paintGravel,
}

func paintGravel(c *canvas) {
	stone := shades(0x625e58, 0x85817a, 0x908c86, 0x9e8c76, 0xa6a29a, 0xbfb8aa)
	loose := soil{colors: shades(0x746a5a, 0x8a806e, 0x9e9584), swell: 7 * mm, clods: 2 * mm, grain: 0.4, roughness: 0.92}.paint(c)
	bed := c.ground
	grit{where: evenly(20000), size: span{4 * mm, 14 * mm}, colors: stone, dust: 0.35}.paint(c)
	stones{
		where: evenly(500), size: span{2 * cm, 6 * cm}, colors: stone, flatness: span{0.3, 0.5}, sunk: 0.45,
		dust: 0.45, marks: 0.3, roughness: 0.8,
	}.paint(c)
	silt{color: hex(0x8e8472), level: bed, drifts: c.patches(35 * cm), depth: 5 * mm}.paint(c)
	stones{
		where: sowing{5000, loose, -1.1, 0.6}, size: span{13 * mm, 55 * mm}, colors: stone,
		flatness: span{0.35, 0.65}, sunk: 0.1, dust: 0.15, marks: 0.3, rolls: 2, roughness: 0.8,
	}.paint(c)
	straws{
		where: evenly(14), length: span{2 * cm, 7 * cm}, width: span{1 * mm, 2.5 * mm},
		colors: shades(0x54432e, 0xb8a67c), bend: 0.15,
	}.paint(c)
	shading{reach: 3 * cm, depth: 0.92, rake: 0.35}.paint(c)
}
