package material

var rock = recipe{
	Info{Name: "rock", About: "jointed grey rock with lichen", Tile: 4, Mean: hex(0x7f7d78).array()},
	paintRock,
}

func paintRock(c *canvas) {
	foliation := vec{1, 0}.veered(0.15)
	soil{colors: shades(0x7a7a7a, 0x878683, 0x928f88, 0x9c9a95), swell: 5 * cm, clods: 2 * mm, roughness: 0.8}.paint(c)
	fresh := shades(0x6e6f70, 0x8a8884, 0x9c9486, 0xaeaaa2)
	sway, broken := c.sway(22*cm), c.patches(80*cm)
	jointing{width: 1, height: 40 * cm, step: 4 * cm, tilt: 0.4, gape: 9 * mm, tone: 0.2, broken: c.layout(pattern{coarsest: 1, finest: 0.4, persistence: 0.5}), extent: 0.5, sway: sway}.paint(c)
	jointing{width: 26 * cm, height: 10 * cm, step: 12 * mm, tilt: 0.5, gape: 3.5 * mm, tone: 0.22, broken: broken, sway: sway}.paint(c)
	scars{where: evenly(6), length: span{40 * cm, 1.5}, grain: foliation, scatter: 0.4, breadth: span{0.2, 0.5}, depth: 0.09, fresh: fresh, bared: 0.5}.paint(c)
	scars{where: evenly(14), length: span{14 * cm, 80 * cm}, grain: foliation.across(), scatter: 0.6, breadth: span{0.4, 1.1}, depth: 0.13, fresh: fresh, bared: 0.5}.paint(c)
	scars{where: sowing{900, broken, -1.1, 0.7}, length: span{5 * cm, 45 * cm}, grain: foliation, scatter: 0.6, breadth: span{0.15, 0.5}, depth: 0.13, fresh: fresh, bared: 0.5}.paint(c)
	cracks{where: evenly(1.5), length: span{50 * cm, 3}, grain: foliation, scatter: 0.25, wander: 0.5, gape: 0.006}.paint(c)
	cracks{where: evenly(1.8), length: span{30 * cm, 2}, grain: foliation.across(), scatter: 0.5, wander: 0.9, gape: 0.009}.paint(c)
	c.warp(pattern{coarsest: 25 * cm, finest: 1 * cm, persistence: 0.66}, 13*mm)
	stain{color: hex(0x9c8a6c), where: pattern{coarsest: 60 * cm, finest: 1 * cm, persistence: 0.85, stretch: 1.5}, over: span{0.1, 1.1}, share: 0.5}.paint(c)
	stain{color: hex(0x555554), where: pattern{coarsest: 30 * cm, finest: 1 * cm, persistence: 0.9, stretch: 0.5}, over: span{0.3, 1.1}, share: 0.35}.paint(c)
	lichen{where: sowing{900, c.patches(60 * cm), 0.1, 1}, size: span{12 * mm, 10 * cm}, colors: shades(0x50524a, 0x8e927c, 0xa8aa9c, 0xbcbcb4)}.paint(c)
	weather(c, 0.4, 6*mm)
	shading{reach: 10 * cm, depth: 0.72, rake: 0.3}.paint(c)
}

// weather roughens a rock face, in its colour by a share and in its height by some metres.
func weather(c *canvas, share, metres float32) {
	c.each(func(t *texel, i int, _ vec) {
		grain, mottle := c.grain.values[i], c.mottle.values[i]
		t.color = t.color.times(brightness(mad(mottle, 0.3, grain) * share))
		t.z += float32(mad(grain, 0.15, mottle) * metres)
	})
}
