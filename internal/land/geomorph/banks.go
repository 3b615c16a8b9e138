package geomorph

import (
	"math"

	"github.com/terrain/terrain/internal/base/exact"
)

// A channelCut is what the reaches near one sample ask of it.
type channelCut struct {
	// lowered is the most that any of them lowers it.
	lowered float32
	// depth is that of the deepest water.
	depth float32
	// These are of the nearest river. It wants the sample at least at the height
	// least, less the depth, and holds it there by a share.
	closeness, least, holds float32
	// brim is the level of the nearest river that is wide enough to need it as a bank,
	// if brimCloseness is not 0.
	brimCloseness, brim float32
	// ragged is the chance that shapes the banks here, once isRagged.
	ragged   float32
	isRagged bool
}

const (
	// A river's banks begin to be held to its level when it is so many cells wide, and then are in full.
	// A narrower one follows the ground in a smooth swale, since its banks would be dashes on the grid.
	looseRiver, firmRiver = 0.5, 1
	// swaleCells is how far a swale reaches to each side.
	swaleCells = 1.75
	// A dry bed begins to show when it is so many cells wide, and then shows in full.
	faintGully, plainGully = 1.0 / 6, 0.5
)

// halfWidth is never under half a cell's diagonal, so that no river pinches out.
func (c chisel) halfWidth(width float32) float32 { return max(float32(width/2), float32(0.75*c.cell)) }

// banksWidth is how far to each side a river shapes its banks, in metres.
func (c chisel) banksWidth(width float32) float32 {
	const widths, fewestCells = 1.6, 1.5
	return c.halfWidth(width) + max(float32(widths*width)+float32(c.routed.cell/4), float32(fewestCells*c.cell))
}

// brink is the farthest to each side that a dry bed reaches, in metres.
func (c chisel) brink(width, depth float32) float32 {
	return c.halfWidth(width) + max(float32(width/2)+float32(3*depth), c.cell)
}

// bedReach returns how many metres from a reach its bed changes the ground.
func (c chisel) bedReach(a, b *station) float32 {
	width, isWet := max(a.width, b.width), a.wet > 0 && b.wet > 0
	switch {
	case isWet && width < looseRiver*c.cell:
		return swaleCells * c.cell
	case isWet:
		return c.banksWidth(width)
	case width > faintGully*c.cell:
		return c.brink(width, max(a.depth, b.depth))
	}
	return 0
}

// cutGully adds what a dry bed asks of a sample at a distance from it. It follows
// the ground, since it has no water to keep level.
func (c chisel) cutGully(cut *channelCut, width, depth, distance float32) {
	const floor, usualBrink, uneven = 0.3, 0.3, 0.6 // shares of its width, of the farthest, and of its depth
	half := c.halfWidth(width)
	brink := exact.Lerp(half+c.cell, c.brink(width, depth), exact.Clamp(usualBrink+cut.ragged, 0, 1))
	within := exact.Smoothstep(brink, float32(floor*half), distance)
	shows := exact.Smoothstep(faintGully, plainGully, width/c.cell) * width / (2 * half)
	cut.lowered = max(cut.lowered, depth*shows*within*(1+float32(uneven*cut.ragged)))
}

// bankHeight returns how high a bank stands so many metres from the water. By
// chance it is undercut and steep, or lies back behind a bar of gravel.
func bankHeight(ashore, width, ragged float32) float32 {
	const (
		barSlope, bankSlope = 0.1, 0.75
		usualBar, barVaries = 0.2, 1.1 // widths
		slopeVaries         = 1.5      // doublings
	)
	bar := float32(width * exact.Clamp(usualBar+float32(barVaries*ragged), 0, 1))
	return float32(barSlope*ashore) + float32(bankSlope*exp2(float32(-slopeVaries*ragged))*max(ashore-bar, 0))
}

// cutRiver adds what a river asks of a sample at a distance from it, and so high above its level.
func (c chisel) cutRiver(cut *channelCut, level, width, fullDepth, distance, above float32) {
	const levee = 0.3 // depths above the water
	half := c.halfWidth(width)
	// A river narrower than the cells is drawn wide, and so the shallower.
	deepest, u := float32(fullDepth*exact.Sqrt(width/(2*half))), distance/half
	firmness := exact.Smoothstep(looseRiver, firmRiver, width/c.cell)
	closeness, depth := 1/(1+u), float32(0)
	if u < 1 {
		// Where two overlap, the one whose bank is farther rules, so that no brook dams a river.
		closeness, depth = 1+half-distance, float32(deepest*(1-float32(u*u*u)))
	}
	var holds, bank float32
	if firmness > 0 {
		holds = exact.Smoothstep(c.banksWidth(width), half+c.cell, distance) * firmness
		bank = bankHeight(max(distance-half, 0), width, cut.ragged)
	}
	swale := float32(deepest * exact.Smoothstep(swaleCells, 0, distance/c.cell))
	cut.lowered = max(cut.lowered, holds*(above-bank), freeboard*exact.Lerp(swale, depth, firmness))
	cut.depth = max(cut.depth, depth)
	// Water would leak to a sample that touches it even at a corner.
	if firmness == 1 && distance < half+float32(math.Sqrt2*c.cell) && closeness > cut.brimCloseness {
		cut.brimCloseness, cut.brim = closeness, level
	}
	if closeness > cut.closeness {
		cut.closeness, cut.holds, cut.least = closeness, holds, level+min(bank, float32(levee*fullDepth))
	}
}

// apply cuts sample i of g, which lies in or beside a river.
func (c chisel) apply(cut channelCut, g *ground, i int, lake, river *grid) {
	was := g.height.Data[i]
	z := was - cut.lowered
	if cut.depth > 0 || z < cut.least {
		z = exact.Lerp(z, cut.least-cut.depth, cut.holds)
	}
	if cut.brimCloseness > 0 {
		z = max(z, cut.brim-cut.depth) // a brook that is nearer must not breach a river's bank
	}
	inLake := lake != nil && was < lake.Data[i]
	switch {
	case inLake || was < c.routed.sea():
		z = min(z, was) // no bank is built out into a lake or the sea
	case lake == nil:
	case cut.depth == 0:
		z = max(z, lake.Data[i]) // no bank is cut below the lake beside it
	case z < lake.Data[i]:
		lake.Data[i] = NoLake // the outlet is cut through the shore, and is no arm of the lake
	}
	g.height.Data[i] = z
	if inLake {
		cut.depth = min(cut.depth, lake.Data[i]-z) // no river stands above the lake
	}
	if cut.depth > 0 {
		g.cover.Data[i] = max(g.cover.Data[i], cut.holds)
		if river != nil {
			river.Data[i] = cut.depth
		}
	}
}
