package geomorph

import (
	"slices"

	"github.com/terrain/terrain/internal/exact"
	"github.com/terrain/terrain/internal/work"
)

// bite returns how many of its thicknesses a glacier cuts. The strongest ice is an
// ice sheet, which spares the plateau and cuts deeply where it streams.
func (g *glacier) bite(flux float32) float32 {
	const onPlateaus, inStreams = 0.35, 1.8
	sheet, streams := exact.Smoothstep(0.7, 1, float32(g.Strength)), exact.Smoothstep(-1, 4, log2(flux))
	return float32(g.Strength) * exact.Lerp(1, exact.Lerp(onPlateaus, inStreams, streams), sheet)
}

// beds returns the height of each glacier's bed. Going upstream, it stays nearly
// level until it lies deep in the rock, and then climbs a step.
func (g *glacier) beds(z, soft []float32) []float32 {
	const (
		leastCut, mostCut = 0.4, 1.5   // of the usual depth, at the top and the foot of a step
		usualTread, riser = 0.05, 0.45 // gradients
		deepestTarn       = 0.4        // of the ice's thickness
		hangsBelow        = 1.0 / 3    // of the trunk's flux
	)
	bed, climbing := slices.Clone(z), make([]bool, len(z))
	sill := slices.Repeat([]float32{NoLake}, len(z)) // the highest bed downstream
	for _, i := range g.order {
		flux, r := g.flux[i], g.receiver[i]
		if r != i {
			sill[i] = max(sill[r], bed[r])
		}
		if flux < g.cirqueFlux() {
			continue
		}
		depth := float32(g.bite(flux) * g.thickness(flux) * exp2(soft[i]))
		shallow, deep := z[i]-float32(leastCut*depth), z[i]-float32(mostCut*depth)
		deepest := min(sill[i]-float32(float32(g.Tarns)*deepestTarn*g.thickness(min(flux, 2))), z[i])
		bed[i] = max(shallow, deepest)
		if r == i { // it goes on beyond the edge, where no sill is to dam it
			bed[i] = z[i] - depth
		}
		if r == i || flux < hangsBelow*g.flux[r] || g.flux[r] < g.cirqueFlux() {
			continue
		}
		run := g.cell * g.distance(i)
		// Soft rock is gouged into basins.
		tread := float32(usualTread*pow(flux, -0.15)) - float32(float32(0.3*g.Tarns)*exact.Clamp(soft[i], 0, 0.5))
		if bed[r] < g.sea() { // a fjord runs far inland
			tread = float32(tread * exact.Smoothstep(4, 0.5, flux))
			deep -= float32(depth * exact.Smoothstep(3, 12, flux))
		}
		climbing[i] = climbing[r] && bed[r] < shallow-float32(riser*run) || bed[r] < deep
		if climbing[i] {
			tread = max(riser, float32(1.3*(z[i]-z[r]))/run)
		}
		bed[i] = max(min(bed[r]+float32(tread*run), shallow), deepest)
	}
	return bed
}

// centres returns the samples of the lines of flow, leaving out some where their
// troughs overlap closely.
func (g *glacier) centres() (centres []int32) {
	since := make([]float32, len(g.flux)) // metres from the last one
	for _, i := range g.order {
		if g.flux[i] < g.cirqueFlux() {
			continue
		}
		since[i] = since[g.receiver[i]] + float32(g.cell*g.distance(i))
		if since[i] > troughWidth(g.flux[i])/4 || g.receiver[i] == i {
			since[i], centres = 0, append(centres, i)
		}
	}
	return centres
}

// carve cuts a parabola around each line of flow, up to walls as steep as rock
// stands. The ribs and gullies that were there stay on the walls, and are worn
// down under the ice.
func (g *glacier) carve(broad *grid, beds, soft, knobs []float32) {
	const (
		wall             = 1.1 // a gradient
		widthsReached    = 2.4
		ragged           = 0.19      // how far knobs move a wall, as a share of its distance
		underIce, onWall = 0.85, 0.7 // the share of the small forms that is lost
	)
	cuts, iced, z := make([]float32, len(beds)), g.iced.Data, broad.Data
	cutAround := func(i int32, firstRow, endRow int) {
		width, thick := max(troughWidth(g.flux[i]), g.cell)*exp2(float32(soft[i]/2)), g.thickness(g.flux[i])
		bend, reach := thick/(width*width), float32(widthsReached*width)
		bed, surface, perReach, perThick := beds[i], beds[i]+float32(1.5*thick), 1/reach, 1/thick
		straight := wall / (2 * bend) // where the parabola is as steep as the wall
		g.discInRows(i, reach/g.cell, firstRow, endRow, func(j int32, distance float32) {
			d := distance * g.cell
			within := min(float32(3*(1-float32(d*perReach))), 1)
			d = float32(d * (1 + float32(ragged*knobs[j])))
			curved := min(d, straight)
			ground := min(bed+float32(bend*curved*curved)+float32(wall*(d-curved)), z[j])
			cuts[j] = max(cuts[j], within*(z[j]-ground))
			iced[j] = max(iced[j], within*min((surface-ground)*perThick, 1))
		})
	}
	const bands = 8
	centres := g.centres()
	work.Jobs(bands, func(band int) {
		for _, i := range centres {
			cutAround(i, band*g.height/bands, (band+1)*g.height/bands)
		}
	})
	worn := min(float32(2*g.Strength), 1)
	each(g.z, func(i int) {
		relief := g.z.Data[i] - z[i]
		lost := worn * max(underIce*iced[i], onWall*exact.Smoothstep(0, thicknessAtOneKm2/2, cuts[i]))
		if relief > 0 {
			lost *= exact.Lerp(0.3, 1, iced[i]) // crests stood clear
		}
		g.z.Data[i] -= max(cuts[i]+float32(lost*relief), 0)
	})
}

// scour leaves knobs and hollows of bare rock where thin ice passed, and frost
// breaks the crests above it into buttresses.
func (g *glacier) scour(knobs, bareness *grid) {
	const (
		knobHeight, buttressHeight = 55, 55 // metres
		stripped                   = 2.8    // bareness for each unit of gradient
	)
	joints, slopes, around := g.joints(g.z.Rect), g.slopes(g.z), g.blurred(g.z, 3)
	flux := g.blurred(&grid{Rect: g.z.Rect, Cell: g.z.Cell, Data: g.flux}, 3)
	size := float32(g.Strength) * g.size
	each(g.z, func(i int) {
		slope, iced := slopes.Data[i], g.iced.Data[i]
		scoured := float32(iced * exact.Smoothstep(2.5, 0.3, flux.Data[i])) // thick ice polishes instead
		knobbly := exact.Lerp(iced, scoured, 0.7) * exact.Smoothstep(0.8, 0.3, slope)
		shattered := exact.Smoothstep(0.5, 0.9, slope) * exact.Smoothstep(0, g.cell/2, g.z.Data[i]-around.Data[i])
		knob := float32(knobHeight * knobbly * (knobs.Data[i] - float32(0.7*joints.Data[i])))
		g.z.Data[i] += float32(size * (knob + float32(buttressHeight*shattered*(meanLump-abs(knobs.Data[i])))))
		// Ice leaves no soil even on gentle ground.
		bareness.Data[i] += float32(float32(g.Strength) * scoured * stripped * max(0.75-slope, 0))
	})
}

// regrade does what has happened since the ice melted: walls have fallen back to
// a slope that they can hold, and torrents have cut chutes in them.
func (g *glacier) regrade(soft, knobs []float32) {
	const (
		stands = 0.84 // a gradient; weak ice has left less to fall
		// A chute's reach is this share of its catchment's width, on cells up to 40 m, and at most so many cells.
		chute, longest = 0.16, 2.5
	)
	m := marcher{network: g.network, sites: make([]site, len(soft)), lower: make([]uint8, len(soft))}
	m.sea, m.unit = g.sea(), g.cell
	g.route(g.z, g.sea())
	worn, slopes := g.z.Clone(), g.blurred(g.slopes(g.z), 1.6).Data
	strength := float32(g.Strength)
	steepest, cuts := stands*g.cell/max(strength, 0.5), chute*min(2*strength, 1)*min(40/g.cell, 1)
	each(g.z, func(i int) {
		reach := cuts * (exact.Sqrt(g.area[i]) - 1) * exp2(float32(2.5*soft[i])) * exact.Smoothstep(0.35, 0.9, slopes[i])
		limit := steepest * exp2(float32((knobs[i]-soft[i])/2))
		m.sites[i] = site{target: g.z.Data[i], reach: min(reach, longest), limit: limit, least: 1e-4 * g.cell}
	})
	lo, hi := g.z.Range()
	m.markOutlets(g.z.Data, lo, g.sea())
	m.march(worn.Data, lo, hi)
	share := min(4*strength, 1)
	each(g.z, func(i int) { g.z.Data[i] -= float32(share * max(g.z.Data[i]-worn.Data[i], 0)) })
}

// shedScree piles debris at the feet of the walls, at the angle at which it rests.
func (g *glacier) shedScree(bareness *grid) {
	const passes, hides = 6, 1.5
	fallen := g.cutGrid(g.z, g.padded(passes))
	g.crumble(fallen, restingGradient, passes)
	fallen = fallen.Crop(g.z.Rect)
	share := min(float32(2*g.Strength), 1)
	each(g.z, func(i int) {
		gain := float32(share * max(fallen.Data[i]-g.z.Data[i], 0))
		g.z.Data[i] += gain
		bareness.Data[i] -= float32(hides * exact.Smoothstep(0, g.cell/15, gain))
	})
}
