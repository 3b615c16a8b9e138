package material

import "github.com/terrain/terrain/internal/base/exact"

var forest = recipe{
	Info{Name: "forest", About: "needles, twigs, cones and moss under conifers", Tile: 2, Mean: hex(0x5f5038).array()},
	paintForest,
}

func paintForest(c *canvas) {
	bark := shades(0x3a2d24, 0x66503c, 0x8e8070)
	loose := soil{colors: shades(0x2c241e, 0x463a2e, 0x64523e), swell: 15 * mm, clods: 6 * mm, grain: 0.6, roughness: 0.9}.paint(c)
	grit{
		where: sowing{6000, loose, -1, 0.5}, size: span{5 * mm, 3 * cm},
		colors: shades(0x2c221c, 0x5e4430, 0x8a6a48), dust: 0.2, oblong: 0.6,
	}.paint(c)
	stones{
		where: evenly(9), size: span{2 * cm, 9 * cm}, colors: shades(0x625e56, 0x8e887c), flatness: span{0.4, 0.6},
		sunk: 0.2, dust: 0.3, marks: 0.4, roughness: 0.8,
	}.paint(c)
	drifts, damp := c.patches(35*cm), c.layout(pattern{coarsest: 45 * cm, finest: 15 * mm, persistence: 0.9})
	straws{
		where: sowing{9000, drifts, -1.6, 0.3}, length: span{2 * cm, 6 * cm}, width: span{1.2 * mm, 2 * mm},
		colors: shades(0x44362a, 0x6e543c, 0x988068), bend: 0.1,
	}.paint(c)
	moss := shades(0x48482a, 0x636036, 0x88824e)
	// Moss grows in cushions, and its shoots stand on them.
	for i, v := range damp.values {
		c.ground.values[i] += float32(ease(0.25, 0.9, v) * 2 * cm)
	}
	c.each(func(t *texel, i int, p vec) {
		mottle := c.mottle.values[i]
		color := moss.at(mad(mottle, 0.3, 0.35)).times(brightness(c.grain.values[i] * 0.8))
		t.cover(color, mad(exact.Abs(mottle), 6*mm, c.ground.at(p)), 0.9, ease(0.2, 0.9, mad(c.grain.values[i], 0.25, damp.at(p))))
	})
	tufts{
		where: sowing{8000, damp, -0.2, 0.9}, blades: 6, length: span{7 * mm, 16 * mm}, width: span{2.5 * mm, 4 * mm}, spread: 4 * mm,
		colors: moss, dryness: c.patches(15 * cm), straw: shades(0x5e5028, 0x857a3c), dead: 0.12,
	}.paint(c)
	straws{
		where: evenly(1400), length: span{2 * cm, 6 * cm}, width: span{1.2 * mm, 2 * mm},
		colors: shades(0x44362a, 0x988068), bend: 0.1,
	}.paint(c)
	twigs{where: evenly(34), length: span{7 * cm, 50 * cm}, colors: bark}.paint(c)
	litter{
		where: evenly(26), length: span{2 * cm, 6 * cm}, outline: []outline{ovalLeaf, roundLeaf},
		colors: shades(0x4c3626, 0x7e5636, 0x9c7c54), decay: span{0.6, 1},
	}.paint(c)
	paintCones(c, sowing{8, drifts, -0.6, 0.4})
	straws{
		where: sowing{1900, drifts, -0.7, 1}, length: span{4 * cm, 8 * cm}, width: span{1.3 * mm, 2.1 * mm},
		colors: shades(0x6e4e34, 0xa07850, 0xc8aa7c), bend: 0.1, bundle: 2,
	}.paint(c)
	rosettes{
		where: sowing{30, damp, 0, 0.7}, leaves: 5, length: span{15 * mm, 35 * mm}, outline: ovalLeaf, breadth: 0.55,
		colors: shades(0x485e30, 0x66783e),
	}.paint(c)
	shading{reach: 4 * cm, depth: 0.92, rake: 0.15}.paint(c)
}

// paintCones builds each cone from rows of scales, from its tip to its base.
func paintCones(c *canvas, where sowing) {
	const rows, scalesInRow = 8, 5
	r := c.rng
	var scales []granule
	for _, p := range c.sow(where) {
		axis, length, color := r.direction(), r.between(45*mm, 75*mm), r.shade(shades(0x64482f, 0x8f7358), 0.2)
		scales = append(scales, granule{box: box{p, axis, length * 0.52, length * 0.3}, color: color.times(0.2)})
		for row := range rows {
			along := mad(float32(row), 1.0/rows, 0.5/rows)
			girth := ovalLeaf.at(lerp(0.2, 0.85, along)) * length * 0.3
			for i := range scalesInRow - row%2 {
				side := mad(float32(2*i+row%2), 1.0/(scalesInRow-1), -1)
				at := p.plus(axis.times((along - 0.5) * length)).plus(axis.across().times(side * girth))
				scale := box{at, axis.veered(side), length / 14, length / 18}
				scales = append(scales, granule{box: scale, color: color.times(r.between(0.7, 1.6))})
			}
		}
	}
	draw(c, scales)
}
