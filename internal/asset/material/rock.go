package material

var rock = recipe{
	Info{Name: "rock", About: "jointed grey rock with lichen", Tile: 4, Bedded: true, Mean: hex(0x82807a).array()},
	paintRock,
}

func paintRock(c *canvas) {
	foliation := vec{1, 0}.veered(0.15)
	soil{colors: shades(0x7e7d7c, 0x898885, 0x94918b), swell: 4 * cm, clods: 4 * mm, roughness: 0.8}.paint(c)
	fresh := shades(0x727272, 0x8a8884, 0x9c9486, 0xaeaaa2)
	sway := c.sway(12 * cm)
	// Sound blocks stand between zones of shattered rock.
	broken := c.layout(pattern{coarsest: 50 * cm, finest: 6 * cm, persistence: 0.6, stretch: 2})
	jointing{
		width: 1.1, height: 42 * cm, step: 35 * mm, tilt: 0.45, gape: 7 * mm, tone: 0.22, broken: broken, extent: 2,
		sway: sway,
	}.paint(c)
	jointing{
		width: 30 * cm, height: 14 * cm, step: 12 * mm, tilt: 0.5, gape: 3.5 * mm, tone: 0.17, broken: broken,
		extent: 0.25, sway: sway,
	}.paint(c)
	foliate(c, broken, 9*mm)
	scars{
		where: evenly(22), length: span{14 * cm, 70 * cm}, grain: foliation.across(), scatter: 0.8,
		breadth: span{0.4, 1.1}, depth: 0.1, fresh: fresh, bared: 0.6,
	}.paint(c)
	scars{
		where: sowing{450, broken, -0.8, 0.9}, length: span{5 * cm, 40 * cm}, grain: foliation, scatter: 0.7,
		breadth: span{0.2, 0.6}, depth: 0.1, fresh: fresh, bared: 0.6,
	}.paint(c)
	cracks{where: evenly(2.4), length: span{60 * cm, 3.5}, grain: foliation, scatter: 0.2, wander: 0.45, gape: 0.006}.paint(c)
	cracks{
		where: evenly(1.8), length: span{30 * cm, 2}, grain: foliation.across(), scatter: 0.5, wander: 0.7,
		gape: 0.008,
	}.paint(c)
	c.warp(pattern{coarsest: 25 * cm, finest: 1 * cm, persistence: 0.68}, 10*mm)
	stain{
		color: hex(0x9a8a70), where: pattern{coarsest: 60 * cm, finest: 1 * cm, persistence: 0.85, stretch: 1.5},
		over: span{0.1, 1.1}, share: 0.5,
	}.paint(c)
	stain{
		color: hex(0x555554), where: pattern{coarsest: 30 * cm, finest: 1 * cm, persistence: 0.9, stretch: 0.5},
		over: span{0.5, 1.1}, share: 0.3,
	}.paint(c)
	lichen{
		where: sowing{50, broken, 0.6, -0.6}, size: span{4 * cm, 25 * cm},
		colors: shades(0x66665e, 0x8a8678, 0x9c9c90),
	}.paint(c)
	lichen{
		where: sowing{900, c.patches(60 * cm), 0.2, 1}, size: span{12 * mm, 10 * cm},
		colors: shades(0x50524a, 0x8e927c, 0xa8aa9c, 0xbcbcb4),
	}.paint(c)
	grit{where: sowing{400, broken, 0.2, 1}, size: span{1 * cm, 5 * cm}, colors: fresh, dust: 0.6, oblong: 0.3}.paint(c)
	weather(c, 0.32, 3*mm)
	shading{reach: 55 * mm, depth: 0.8, rake: 0.3, grime: 0.4}.paint(c)
}
