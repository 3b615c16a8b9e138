package material

var sandstone = recipe{
	Info{Name: "sandstone", About: "beds of red and buff sandstone", Tile: 4, Bedded: true, Mean: hex(0x8f6b4c).array()},
	paintSandstone,
}

func paintSandstone(c *canvas) {
	beds, sag := layBeds(c), c.layout(pattern{coarsest: 55 * cm, finest: 5 * cm, persistence: 0.42, stretch: 3}).scaled(9*cm)
	fault(c, sag)
	paintBeds(c, beds, sag)
	// Shale crumbles, and so do the edges of the thick beds. Their middles stay smooth.
	ragged := c.layout(pattern{coarsest: 35 * cm, finest: 4 * cm, persistence: 0.7, stretch: 2})
	crumbling := ragged.like(layoutSize, func(x, y int) float32 {
		p := vec{float32(x) + 0.5, float32(y) + 0.5}.times(c.tile / layoutSize)
		at := findBlock(beds, vec{p.x, p.y + sag.at(p)}, c.tile)
		return mad(ragged.at(p), 0.65, mad(ease(10*cm, 0, at.fromParting()), 0.55, at.bed.layered-0.85))
	})
	fresh, level := shades(0x80492f, 0xa07048, 0xb48c60, 0xc8ae88), vec{1, 0}
	jointing{
		width: 50 * cm, height: 40 * cm, step: 8 * mm, tilt: 0.3, gape: 2 * mm, tone: 0.12, broken: ragged,
		extent: 0.5, sway: sag,
	}.paint(c)
	jointing{
		width: 14 * cm, height: 6 * cm, step: 13 * mm, tilt: 0.6, gape: 3 * mm, tone: 0.35, broken: crumbling,
		sway: sag,
	}.paint(c)
	scars{
		where: evenly(3), length: span{50 * cm, 1.8}, grain: level, scatter: 0.5, breadth: span{0.25, 0.6},
		depth: 0.05, fresh: fresh, bared: 0.5,
	}.paint(c)
	scars{
		where: evenly(12), length: span{12 * cm, 70 * cm}, grain: level.across(), scatter: 2,
		breadth: span{0.5, 1.2}, depth: 0.06, fresh: fresh, bared: 0.6,
	}.paint(c)
	scars{
		where: sowing{700, crumbling, -0.5, 0.8}, length: span{4 * cm, 30 * cm}, grain: level, scatter: 0.5,
		breadth: span{0.2, 0.6}, depth: 0.11, fresh: fresh, bared: 0.8,
	}.paint(c)
	foliate(c, crumbling, 7*mm)
	cracks{where: evenly(2.4), length: span{30 * cm, 2.5}, grain: level.across(), scatter: 0.4, wander: 0.6, gape: 0.008}.paint(c)
	c.warp(pattern{coarsest: 30 * cm, finest: 1 * cm, persistence: 0.66}, 13*mm)
	// Crusts of iron oxide and of salt.
	lichen{
		where: sowing{260, crumbling, -0.5, 0.9}, size: span{2 * cm, 12 * cm},
		colors: shades(0x663424, 0x84482c, 0x8a6a50, 0xc4ac88),
	}.paint(c)
	grit{where: sowing{500, crumbling, 0.1, 0.9}, size: span{1 * cm, 5 * cm}, colors: fresh, dust: 0.5, oblong: 0.2}.paint(c)
	stain{
		color: hex(0xc0a888), where: pattern{coarsest: 60 * cm, finest: 1 * cm, persistence: 0.82},
		over: span{0.3, 1.1}, share: 0.35,
	}.paint(c)
	// Desert varnish runs down the face.
	stain{
		color: hex(0x625040), where: pattern{coarsest: 40 * cm, finest: 1 * cm, persistence: 0.75, stretch: 0.5},
		over: span{-0.1, 1.2}, share: 0.55,
	}.paint(c)
	weather(c, 0.28, 2.5*mm)
	shading{reach: 6 * cm, depth: 0.8, rake: 0.25, grime: 0.35}.paint(c)
}
