package geomorph

import (
	"math"
	"slices"

	"github.com/terrain/terrain/internal/base/exact"
	"github.com/terrain/terrain/internal/base/work"
)

// A bowl is a paraboloid that ice cuts about a sample.
type bowl struct {
	middle int32
	bed    float32
	// width is how many cells from the middle its side is as steep as 45°.
	width float32
}

// bend is the paraboloid's rise in metres, per squared distance in cells.
func (b bowl) bend(cell float32) float32 { return cell / (2 * b.width) }

// reach is the bowl's radius in cells. Farther out it would be steeper than any wall.
func (b bowl) reach() float32 { return 2.2 * b.width }

// leastFlux returns the least flux of ice that cuts a trough large enough for the cells to show.
func (g *glacier) leastFlux() float32 {
	const km2, cells = 0.5, 40
	return max(km2*g.size, cells*g.cell*g.cell/1e6)
}

// troughWidth returns the width of a glacier's bowls, in metres.
func (g *glacier) troughWidth(flux float32) float32 {
	const atOneKm2, widening = 380, 0.14
	return float32(atOneKm2 * exact.Sqrt(g.breadth) * pow(flux, widening))
}

// troughDepth returns the metres that a glacier cuts. An ice sheet cuts deeper, most of all where it streams.
func (g *glacier) troughDepth(flux float32) float32 {
	const (
		atOneKm2, deepening   = 85, 0.25
		onPlateaus, inStreams = 1.4, 2.2
		streamSize            = 3.5 // log2 of the flux in km²
	)
	ofSheet := exact.Lerp(onPlateaus, inStreams, exact.Smoothstep(0, streamSize, log2(flux)))
	return float32(g.strength * g.size * exact.Lerp(1, ofSheet, g.sheet) * atOneKm2 * pow(flux, deepening))
}

// beds returns the height of each glacier's bed. Going upstream, it rises gently
// until it lies deep in the rock, and then climbs a step.
func (g *glacier) beds(z []float32) []float32 {
	const (
		leastCut, hangingCut, mostCut = 0.6, 0.8, 1.25 // of the usual depth: atop a step, at a mouth, below a step
		softDeeper                    = 0.7            // log2 of the depth, per unit of softness
		treadShare, riser             = 0.45, 0.15     // a tread has this share of the valley's gradient; a step adds riser to it
		brink                         = 0.45           // the gradient at the top of a step
		gouged                        = 0.3            // the gradient that a tread loses in the softest rock
		hangsBelow                    = 1.0 / 3        // of the trunk's flux
	)
	bed, climbing := slices.Clone(z), make([]bool, len(z))
	sill := slices.Repeat([]float32{belowAll}, len(z)) // the highest bed downstream
	for _, i := range g.order {
		flux, r := g.flux[i], g.receiver[i]
		if r != i {
			sill[i] = max(sill[r], bed[r])
		}
		if flux < g.leastFlux() {
			continue
		}
		depth, run := float32(g.troughDepth(flux)*exp2(float32(softDeeper*g.soft[i]))), g.cell*g.distance(i)
		if r == i { // the glacier leaves the terrain, so no sill dams it
			bed[i] = z[i] - depth
			continue
		}
		deepest := min(g.deepestBed(i, bed[r], sill[i]), z[i])
		if flux < hangsBelow*g.flux[r] || g.flux[r] < g.leastFlux() {
			bed[i] = max(z[i]-float32(hangingCut*depth), deepest)
			continue
		}
		shallow, deep, fall := z[i]-float32(leastCut*depth), z[i]-float32(mostCut*depth), (z[i]-z[r])/run
		tread := float32(treadShare*fall) - float32(gouged*g.tarns*exact.Clamp(g.soft[i], 0, 0.5))
		if bed[r] < g.sea() { // a fjord runs far inland, if it has some km² of snow behind it
			tread = float32(tread * exact.Smoothstep(4, 0.5, flux))
			deep -= float32(depth * exact.Smoothstep(3, 12, flux))
		}
		climbing[i] = climbing[r] && bed[r] < shallow-float32(brink*run) || bed[r] < deep
		if climbing[i] {
			tread = fall + riser
		}
		bed[i] = max(min(bed[r]+float32(tread*run), shallow), deepest)
	}
	return bed
}

// deepestBed returns the lowest that a bed may lie at sample i, given the next bed
// downstream and the highest one, the sill. Only soft rock and the sea bed hold basins, or every
// floor would silt up into a flat.
func (g *glacier) deepestBed(i int32, next, sill float32) float32 {
	const (
		softEnough, deepestTarn  = 0.15, 40   // the second is in metres
		fallAtOneKm2, flattening = 0.04, -0.3 // a gradient, and a power of the flux
	)
	if g.soft[i] >= softEnough || next <= g.sea() {
		return sill - float32(g.tarns*deepestTarn*g.size)
	}
	return next + float32(g.cell*g.distance(i)*fallAtOneKm2*pow(g.flux[i], flattening))
}

// bowls returns the bowls along the lines of flow, leaving out some where they overlap closely.
func (g *glacier) bowls(beds []float32) (bowls []bowl) {
	const perWidth = 6
	since := make([]float32, len(g.flux)) // metres from the last one
	for _, i := range g.order {
		if g.flux[i] < g.leastFlux() {
			continue
		}
		width := g.troughWidth(g.flux[i])
		since[i] = since[g.receiver[i]] + float32(g.cell*g.distance(i))
		if since[i] > width/perWidth || g.receiver[i] == i {
			since[i] = 0
			bowls = append(bowls, bowl{i, beds[i], max(width/g.cell, 1) * exp2(float32(g.soft[i]/2))})
		}
	}
	return bowls
}

// cutTroughs lowers the ground to the lowest of the bowls. A little of its ribs and gullies stays.
func (g *glacier) cutTroughs(broad *grid) {
	const (
		bands    = 8
		ragged   = 0.3  // how strongly the knob noise moves a wall
		smoothed = 0.85 // the share of the ribs that is lost
		thickIce = 60   // metres of cut
	)
	troughs, bowls := slices.Repeat([]float32{math.MaxFloat32}, len(broad.Data)), g.bowls(g.beds(broad.Data))
	work.Jobs(bands, func(band int) {
		for _, b := range bowls {
			bend, firstRow, endRow := b.bend(g.cell), band*g.height/bands, (band+1)*g.height/bands
			g.eachChord(b.middle, b.reach(), firstRow, endRow, func(first int32, count, dx, dy int) {
				row := troughs[first:][:count]
				for k, knob := range g.knobs[first:][:count] {
					squared := float32((dx+k)*(dx+k) + dy*dy)
					if z := b.bed + float32(bend*squared*(1+float32(ragged*knob))); z < row[k] {
						row[k] = z
					}
				}
			})
		}
	})
	stays := 1 - float32(smoothed*g.worn())
	each(g.z, func(i int) {
		was := g.z.Data[i]
		cut := float32(g.worn() * max(was-troughs[i]-float32(stays*(was-broad.Data[i])), 0))
		g.z.Data[i] -= cut
		g.iced.Data[i] = max(g.iced.Data[i], exact.Smoothstep(0, thickIce*g.size, cut))
	})
}
