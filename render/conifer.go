package render

import "github.com/terrain/terrain/internal/base/exact"

// growConifer makes a spruce: whorls of drooping boughs on a straight trunk.
func growConifer(m *model, shape rng, grain float32) {
	width, skirt := shape.between(0.17, 0.23), shape.between(0.08, 0.24)
	// reach is the crown's radius at a share of the way up it.
	reach := func(up float32) float32 { return width * (1.03 - up) * (1 + 0.25*up) * min(0.75+2.5*up, 1) }
	heightAt := func(up float32) float32 { return lerp(skirt, 0.985, up) }
	if grain > 0.2 {
		tiers := int(1.1 / grain)
		for tier := range tiers {
			up := float32(tier) / float32(tiers)
			top := min(heightAt(up+1.7/float32(tiers)), 1)
			m.cone(heightAt(up)-0.07, top, (1+0.3*grain)*reach(up), 0.6+0.4*up, &shape)
		}
		return
	}
	bark := face{albedo: vec{0.085, 0.068, 0.052}, open: 0.6, stuff: wood}
	m.tube(bark, sidesFor(0.015, grain), 0.016, 0.002, vec{z: -0.05}, vec{z: 0.3}, vec{z: 0.62}, vec{z: 0.97})
	m.cone(0.95, 1, 0.005, 1, &shape)
	whorls := min(int(1.5/grain), 31)
	for whorl := range whorls {
		const boughs = 7
		turn := shape.between(0, 1)
		for i := range boughs {
			up := saturate((float32(whorl) + shape.between(0, 0.7)) / float32(whorls))
			out := compass(turn + (float32(i)+shape.within(0.3))/boughs)
			length := reach(up) * shape.between(0.72, 1.15)
			// Low boughs sag, and high ones reach up.
			sag := lerp(0.6, -0.25, up*up) + shape.within(0.1)
			b := bough{root: vec{z: heightAt(up)}, out: out, length: length, sag: sag, open: 0.65 + 0.35*up}
			b.grow(m, shape, grain)
		}
	}
}

// cone adds a tier of a distant conifer.
func (m *model) cone(from, to, radius, open float32, d *rng) {
	const sides = 5
	turn := d.between(0, 1)
	for i := range sides {
		out := func(side float32) vec { return compass(turn + (float32(i)+side)/sides) }
		like := face{normal: out(0.5).add(vec{0, 0, 0.55}), albedo: gray(d.between(0.7, 0.9)), open: 0.8 * open}
		m.polygon(like, vec{z: to}, out(0).scale(radius).add(vec{z: from}), out(1).scale(radius).add(vec{z: from}))
	}
}

type bough struct {
	root, out         vec
	length, sag, open float32
}

// at returns the point that is a share of the way along. The tip turns up again.
func (b bough) at(along float32) vec {
	return b.root.add(b.out.scale(b.length * along)).add(zenith.scale(-b.length * b.sag * along * (1.3 - 0.6*along)))
}

func (b bough) grow(m *model, d rng, grain float32) {
	side := b.out.cross(zenith)
	needles := func(along float32, lean vec) face {
		return face{
			normal: b.out.scale(0.75).add(vec{0, 0, 0.6}).add(lean), open: b.open * (0.3 + 0.7*along),
			// The tips are new growth.
			albedo: gray(0.65).mix(vec{1.3, 1.22, 0.95}, along*along).scale(d.between(0.85, 1.15)),
		}
	}
	// A tent is all of a distant bough, and the dark heart of a near one.
	isPlain := grain > 0.09 || b.length < 0.5*grain
	tip, width := float32(0.75), 0.1*b.length
	if isPlain {
		tip, width = 1.08, 0.36*b.length
	}
	for _, sign := range [2]float32{-1, 1} {
		if grain > 0.02 || isPlain {
			eave := b.at(0.6 * tip).add(side.scale(sign * width)).sub(zenith.scale(0.9 * width))
			m.polygon(needles(0.7*tip, side.scale(0.4*sign)), b.root, eave, b.at(tip))
		}
	}
	if isPlain {
		return
	}
	if grain < 0.04 {
		twig := face{albedo: vec{0.06, 0.042, 0.03}, open: 0.4, stuff: wood}
		m.tube(twig, 3, 0.0022, 0.0005, b.root, b.at(0.4), b.at(0.85))
	}
	// Sprays fan out from the spine, and hang from its sides.
	spray := min(1.25*grain, 0.5*b.length)
	count := int(5*b.length*b.length/(spray*spray)) + 2
	for i := range count {
		along, aside := 0.12+0.88*sqrt((float32(i)+0.5)/float32(count)), d.within(1)
		spread := 0.36 * b.length * min(1.6*along, 2.4*(1.03-along), 1)
		hang, droop := spread*(0.6*aside*aside+d.between(0, 0.35)), d.between(-0.15, 1.1)*(0.4+b.sag)
		from := b.at(along).add(side.scale(aside * spread)).sub(vec{z: hang})
		toward := b.out.scale(0.8).add(side.scale(0.8 * aside)).sub(vec{z: droop}).unit()
		flat := toward.cross(d.direction()).unit().scale(0.2 * spray)
		back := from.sub(toward.scale(0.4 * spray))
		m.polygon(needles(max(along, exact.Abs(aside)*0.8), d.direction().scale(0.35)),
			back.add(flat), back.sub(flat), from.add(toward.scale(0.7*spray)))
	}
}
