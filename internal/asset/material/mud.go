package material

import "slices"

var mud = recipe{
	Info{Name: "mud", About: "wet, churned earth", Tile: 2, Mean: hex(0x4e3f2e).array()},
	paintMud,
}

func paintMud(c *canvas) {
	loose := soil{colors: shades(0x44362a, 0x564532, 0x6c5a44), swell: 16 * mm, clods: 7 * mm, grain: 0.25, roughness: 0.6}.paint(c)
	earth := shades(0x4e3e2e, 0x6e5c46)
	// Feet and hooves leave smears with a sharp rim.
	scars{where: evenly(110), length: span{6 * cm, 30 * cm}, grain: vec{1, 0}, scatter: 4, breadth: span{0.5, 1}, depth: 0.1, fresh: shades(0x40332a, 0x584834), bared: 0.4}.paint(c)
	c.warp(pattern{coarsest: 12 * cm, finest: 1 * cm, persistence: 0.55}, 16*mm)
	weather(c, 0.3, 1*mm)
	grit{where: sowing{7000, loose, -0.6, 0.7}, size: span{5 * mm, 35 * mm}, colors: earth, dust: 0.8}.paint(c)
	grit{where: evenly(200), size: span{5 * mm, 25 * mm}, colors: shades(0x4a443c, 0x928878), dust: 0.3}.paint(c)
	flood(c, 0.09, hex(0x463c2e))
	straws{where: sowing{420, loose, -0.7, 0.8}, length: span{15 * mm, 9 * cm}, width: span{1 * mm, 2.6 * mm}, colors: shades(0x3a2e22, 0x74603e, 0xa08c60), bend: 0.2}.paint(c)
	twigs{where: evenly(4), length: span{6 * cm, 25 * cm}, colors: shades(0x30261e, 0x7a6850)}.paint(c)
	litter{where: sowing{60, loose, -0.5, 0.7}, length: span{2 * cm, 7 * cm}, outline: []outline{ovalLeaf, oakLeaf, ovalLeaf}, colors: shades(0x4a3422, 0x74502c, 0x927246), decay: span{0.5, 1}}.paint(c)
	tufts{
		where: sowing{50, loose, 0.3, 0.9}, blades: 12, length: span{2 * cm, 6 * cm}, width: span{1.6 * mm, 3 * mm}, spread: 6 * mm,
		colors: shades(0x4c6428, 0x7a843c), dryness: loose, straw: shades(0x74603e, 0xa08c60), dead: 0.3,
	}.paint(c)
	shading{reach: 5 * cm, depth: 0.8, rake: 0.3}.paint(c)
}

// flood fills about a share of the canvas with cloudy water, and wets its shores.
func flood(c *canvas, share float32, silt rgb) {
	const shore, murk = 12 * mm, 10 * mm // the height of the wet band, and the depth that hides the bed
	z := c.heights()
	samples := make([]float32, 4096)
	for i, p := range c.sow(evenly(float32(len(samples)) / (c.tile * c.tile))) {
		samples[i] = z.at(p)
	}
	slices.Sort(samples)
	level := samples[int(share*float32(len(samples)))]
	c.each(func(t *texel, _ int, _ vec) {
		wet := ease(shore, 0, t.z-level)
		t.color = t.color.times(mad(wet, -0.35, 1)).mix(silt, ease(0, murk, level-t.z)*0.7)
		t.roughness = lerp(lerp(t.roughness, 0.35, wet), 0.12, ease(0, mm, level-t.z))
		t.z = greater(t.z, level)
	})
}
