package material

var shingle = recipe{
	Info{Name: "shingle", About: "rounded pebbles of a river or a beach", Tile: 2, Mean: hex(0x817a70).array()},
	paintShingle,
}

func paintShingle(c *canvas) {
	stone := shades(0x5e5e5e, 0x787876, 0x88857e, 0x8a7c6c, 0x9a968e, 0xa89a84, 0x8a8a88, 0xc4bfb4)
	loose := soil{colors: shades(0x665c4c, 0x80765f, 0x988d78), swell: 12 * mm, clods: 2 * mm, grain: 0.5, roughness: 0.9}.paint(c)
	bed := c.ground
	grit{where: evenly(9000), size: span{5 * mm, 2 * cm}, colors: stone, dust: 0.15}.paint(c)
	stones{
		where: evenly(1900), size: span{18 * mm, 7 * cm}, colors: stone, worn: true, flatness: span{0.15, 0.35},
		sunk: 0.05, dust: 0.1, marks: 0.3, rolls: 2, roughness: 0.65,
	}.paint(c)
	stones{
		where: evenly(200), size: span{3 * cm, 10 * cm}, colors: stone, flatness: span{0.25, 0.45}, dust: 0.05,
		marks: 0.4, rolls: 2, roughness: 0.75,
	}.paint(c)
	stones{
		where: sowing{270, loose, -1.1, 0.5}, size: span{45 * mm, 17 * cm}, colors: stone, worn: true,
		flatness: span{0.15, 0.3}, sunk: 0.15, dust: 0.15, marks: 0.32, rolls: 5, roughness: 0.6,
	}.paint(c)
	silt{color: hex(0x847966), level: bed, drifts: c.patches(35 * cm), depth: 12 * mm}.paint(c)
	grit{where: evenly(900), size: span{4 * mm, 14 * mm}, colors: stone, dust: 0.1}.paint(c)
	twigs{where: evenly(1.5), length: span{8 * cm, 25 * cm}, colors: shades(0x4c4034, 0xa0947e)}.paint(c)
	shading{reach: 5 * cm, depth: 0.97, rake: 0.25, grime: 0.4}.paint(c)
}
