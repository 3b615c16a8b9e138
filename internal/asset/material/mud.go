package material

import "slices"

var mud = recipe{
	Info{Name: "mud", About: "wet, churned earth", Tile: 2, Mean: hex(0x544636).array()},
	paintMud,
}

func paintMud(c *canvas) {
	earth := shades(0x4e4030, 0x6e5c46)
	loose := soil{
		colors: shades(0x4c3e30, 0x584836, 0x6a5944), swell: 11 * mm, clods: 4 * mm, grain: 0.25, roughness: 0.6,
	}.paint(c)
	straws{
		where: evenly(500), length: span{15 * mm, 8 * cm}, width: span{1 * mm, 2.6 * mm},
		colors: shades(0x3a2e22, 0x6a583c, 0x8c7a56), bend: 0.2,
	}.paint(c)
	litter{
		where: evenly(50), length: span{2 * cm, 7 * cm}, outline: []outline{ovalLeaf, oakLeaf},
		colors: shades(0x4a3624, 0x6c5032, 0x866c48), decay: span{0.7, 1},
	}.paint(c)
	grit{where: sowing{5000, loose, -1, 0.7}, size: span{5 * mm, 35 * mm}, colors: earth, dust: 0.8}.paint(c)
	trample(c, sowing{110, loose, 1.1, -0.5})
	c.warp(pattern{coarsest: 16 * cm, finest: 3 * cm, persistence: 0.45}, 8*mm)
	weather(c, 0.3, 0.7*mm)
	grit{where: sowing{5000, loose, -0.3, 0.9}, size: span{4 * mm, 25 * mm}, colors: earth, dust: 0.6}.paint(c)
	grit{where: evenly(200), size: span{4 * mm, 2 * cm}, colors: shades(0x4a443c, 0x928878), dust: 0.4}.paint(c)
	straws{
		where: sowing{160, loose, -0.7, 0.8}, length: span{15 * mm, 7 * cm}, width: span{1 * mm, 2.2 * mm},
		colors: shades(0x3a2e22, 0x6a583c, 0x94825c), bend: 0.2,
	}.paint(c)
	twigs{where: evenly(4), length: span{6 * cm, 25 * cm}, colors: shades(0x30261e, 0x6e5e48)}.paint(c)
	tufts{
		where: sowing{70, loose, 0.3, 0.9}, blades: 10, length: span{2 * cm, 6 * cm}, width: span{1.6 * mm, 3 * mm}, spread: 8 * mm,
		colors: shades(0x4c5c2c, 0x727a3e), dryness: loose, straw: shades(0x6a583c, 0x94825c), dead: 0.4,
	}.paint(c)
	flood(c, 0.05, hex(0x453828))
	shading{reach: 4 * cm, depth: 0.8, rake: 0.35, grime: 0.5}.paint(c)
}

// A footprint squashes the mud smooth, and squeezes up a rim.
type footprint struct {
	box
	z, depth, slip float32
}

func trample(c *canvas, where sowing) {
	var prints []footprint
	for _, p := range c.sow(where) {
		r := c.rng
		length := r.graded(span{11 * cm, 30 * cm})
		prints = append(prints, footprint{
			box{p, r.direction(), length, r.between(4*cm, 9*cm)}, c.ground.at(p), r.between(4*mm, 13*mm), r.spread(0.22),
		})
	}
	draw(c, prints)
}

func (f *footprint) paint(s *stroke) {
	const sole = 0.62 // the share of the box inside the rim
	for i := range s.texels {
		p, t := s.place(i), &s.texels[i]
		out := mad(s.mottle[i], 0.13, vec{p.x / f.halfLength, p.y / f.halfWidth}.length())
		pressed := ease(sole, sole-0.25, out)
		rim := float32(ease(0.95, sole, out) * unit(mad(s.mottle[i], 0.8, mad(p.x, 0.6/f.halfLength, 0.5))))
		t.z = lerp(mad(rim, f.depth*mad(s.grain[i], 0.12, 1.2), t.z), lerp(mad(p.x, f.slip, f.z-f.depth), t.z, 0.4), pressed)
		t.color = t.color.mix(hex(0x74634c), rim*0.4).mix(hex(0x524230), pressed*0.55)
		t.roughness = lerp(t.roughness, 0.4, pressed)
	}
}

// flood fills about a share of the canvas with cloudy water, and wets its shores.
func flood(c *canvas, share float32, silt rgb) {
	const shore, murk = 14 * mm, 12 * mm // the height of the wet band, and the depth that hides the bed
	z := c.heights()
	samples := make([]float32, 4096)
	for i := range samples {
		samples[i] = z.at(vec{c.rng.float(), c.rng.float()}.times(c.tile))
	}
	slices.Sort(samples)
	level := samples[int(share*float32(len(samples)))]
	c.each(func(t *texel, _ int, _ vec) {
		wet := ease(shore, 0, t.z-level)
		t.color = t.color.times(mad(wet, -0.3, 1)).warmed(wet*0.06).mix(silt, ease(0, murk, level-t.z)*0.7)
		t.roughness = lerp(lerp(t.roughness, 0.3, wet), 0.12, ease(0, mm, level-t.z))
		t.z = greater(t.z, level)
	})
}
