package geomorph

import "github.com/terrain/terrain/internal/base/exact"

// scour leaves knobs, ribs and cracks of bare rock where thin ice passed, and frost
// breaks the crests above it into buttresses. The datum may be nil.
func (g *glacier) scour(datum, bareness *grid) {
	const (
		knobHeight, buttressHeight = 25, 21   // metres
		sheetPolishes              = 0.5      // the share of those heights that an ice sheet removes
		thinIce, thickIce          = 0.3, 2.5 // fluxes; thick ice polishes too
		polished                   = 0.45     // by this share
		gentle, steep              = 0.45, 0.9
		hardRougher                = 1.2 // log2 of the roughness, per unit of hardness
		stripped                   = 2.8 // bareness per unit of gradient
		neighbourhood              = 3   // cells
	)
	joints, slopes, around := g.joints(g.z.Rect), g.slopes(g.z), g.blurred(g.z, neighbourhood)
	flux := g.blurred(&grid{Rect: g.z.Rect, Cell: g.z.Cell, Data: g.flux}, neighbourhood)
	size, bedSeed := g.worn()*g.size*(1-float32(sheetPolishes*g.sheet)), g.seed(bedStream, -2)
	each(g.z, func(i int) {
		slope, iced, knob := slopes.Data[i], g.iced.Data[i], g.knobs[i]
		scoured := float32(iced * exact.Smoothstep(thickIce, thinIce, flux.Data[i]))
		wall := exact.Smoothstep(gentle, steep, slope)
		shape := knob - joints.Data[i]
		if datum != nil {
			shape += g.ribs(bedSeed, i, around.Data[i]-datum.Data[i])
		}
		knobbly := exact.Lerp(iced, scoured, polished) * (1 - wall) * exp2(float32(-hardRougher*g.soft[i]))
		shattered := wall * exact.Smoothstep(0, g.cell/2, g.z.Data[i]-around.Data[i])
		change := float32(knobHeight*knobbly*shape) + float32(buttressHeight*shattered*(meanLump-exact.Abs(knob)))
		g.z.Data[i] += float32(size * change)
		// Ice leaves no soil even on gentle ground.
		bareness.Data[i] += float32(g.strength * scoured * stripped * max(soilHolds-slope, 0))
	})
}

// ribs returns how far the bed at sample i stands out, in the districts whose rock is bedded.
func (g *glacier) ribs(seed uint64, i int, aboveDatum float32) float32 {
	const height, cellsPerBed, crumpled = 0.7, 1.3, 20 // the first is a share of a knob, and the last metres
	bed := (aboveDatum + float32(crumpled*g.knobs[i])) / (cellsPerBed * g.cell)
	return float32(height * exact.Smoothstep(-0.2, 0.3, g.soft[i]) * exact.Beds(seed, bed))
}

// regrade does what has happened since the ice melted: walls have fallen back to
// a slope that they can hold, and torrents have cut chutes in them.
func (g *glacier) regrade() {
	const (
		stands, shortfall = 1.4, 0.45 // the steepest gradient, and the exponent that lowers it on coarser cells
		chute, longest    = 0.14, 2.5 // a chute's reach as a share of its catchment's width, and the most in cells
		softLonger        = 2.5       // log2 of the reach, per unit of softness
		scree, wall       = 0.55, 1   // gradients
	)
	samples := len(g.z.Data)
	m := marcher{network: g.network, laws: make([]slopeLaw, samples), lower: make([]uint8, samples)}
	m.sea, m.unit = g.sea(), g.cell
	g.route(g.z, g.sea())
	worn, slopes, shown := g.z.Clone(), g.blurred(g.slopes(g.z), 1.6).Data, min(fineCell/g.cell, 1)
	steepest, cuts := stands*g.cell*pow(shown, shortfall), chute*g.worn()*shown
	each(g.z, func(i int) {
		reach := cuts * (exact.Sqrt(g.area[i]) - 1) * exp2(float32(softLonger*g.soft[i]))
		reach *= exact.Smoothstep(scree, wall, slopes[i])
		limit := steepest * exp2(float32((g.knobs[i]-g.soft[i])/2))
		m.laws[i] = slopeLaw{target: g.z.Data[i], reach: min(reach, longest), limit: limit, least: 1e-4 * g.cell}
	})
	lo, hi := g.z.Range()
	m.markOutlets(g.z.Data, lo, g.sea())
	m.march(worn.Data, lo, hi)
	each(g.z, func(i int) { g.z.Data[i] -= float32(g.worn() * max(g.z.Data[i]-worn.Data[i], 0)) })
}

// shedScree piles debris at the feet of the walls, at the angle at which it rests.
func (g *glacier) shedScree(bareness *grid) {
	const passes, hides, deepEnough = 6, 1.5, 1.0 / 15 // the last is in cells
	fallen := g.cutGrid(g.z, g.padded(passes))
	g.crumble(fallen, restingGradient, passes)
	fallen = fallen.Crop(g.z.Rect)
	each(g.z, func(i int) {
		gain := float32(g.worn() * max(fallen.Data[i]-g.z.Data[i], 0))
		g.z.Data[i] += gain
		bareness.Data[i] -= float32(hides * exact.Smoothstep(0, deepEnough*g.cell, gain))
	})
}
