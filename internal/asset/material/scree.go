package material

var scree = recipe{
	Info{Name: "scree", About: "angular stones below a cliff", Tile: 4, Mean: hex(0x7e7a73).array()},
	paintScree,
}

func paintScree(c *canvas) {
	stone := shades(0x72706e, 0x8c8984, 0x969088, 0x968c7e, 0x9e9b95, 0xb0aca4)
	loose := soil{colors: shades(0x504a42, 0x6a645a, 0x827c70), swell: 4 * cm, clods: 6 * mm, grain: 0.5, roughness: 0.92}.paint(c)
	grit{where: evenly(2200), size: span{1 * cm, 4 * cm}, colors: stone, dust: 0.25, oblong: 0.2}.paint(c)
	stones{
		where: evenly(720), size: span{35 * mm, 14 * cm}, colors: stone, flatness: span{0.25, 0.55}, sunk: 0.1,
		dust: 0.1, marks: 0.3, rolls: 1, roughness: 0.85,
	}.paint(c)
	stones{
		where: sowing{110, loose, -0.9, 0.6}, size: span{10 * cm, 50 * cm}, colors: stone, flatness: span{0.2, 0.45},
		sunk: 0.05, marks: 0.32, rolls: 3, roughness: 0.8,
	}.paint(c)
	stones{
		where: evenly(50), size: span{3 * cm, 10 * cm}, colors: stone, flatness: span{0.25, 0.55}, marks: 0.3,
		rolls: 2, roughness: 0.85,
	}.paint(c)
	scars{
		where: evenly(130), length: span{6 * cm, 25 * cm}, grain: vec{1, 0}, scatter: 5, breadth: span{0.3, 0.8},
		depth: 0.08, fresh: stone, bared: 0.3,
	}.paint(c)
	lichen{where: sowing{120, loose, 0, 0.9}, size: span{15 * mm, 6 * cm}, colors: shades(0x4c4e48, 0x9aa080, 0xc4c4bc)}.paint(c)
	shading{reach: 12 * cm, depth: 0.97, rake: 0.4}.paint(c)
}
