package geomorph

import (
	"math"

	"github.com/terrain/terrain/internal/base/exact"
	"github.com/terrain/terrain/internal/land/hydro"
)

// A channelCut collects how the reaches near one sample change it.
type channelCut struct {
	// lowered is the most that any reach lowers the sample, and depth is the deepest water on it.
	lowered, depth float32
	// The nearest river raises low ground to the height least, minus the depth. holds is how
	// firmly, from 0 to 1. closeness ranks the rivers, and is 0 until one is near.
	closeness, least, holds float32
	// brim is the level of the nearest wide river that the sample must hold in, once brimCloseness is above 0.
	brimCloseness, brim float32
	// noise varies the banks. It is sampled once, when hasNoise is set.
	noise    float32
	hasNoise bool
}

// Widths in cells of the result.
const (
	// From looseRiver to firmRiver, a river's bed and banks are held ever more firmly to its level.
	// A narrower river follows the ground in a smooth swale, since its banks would be dashes on the grid.
	looseRiver, firmRiver = 0.5, 1
	// From firmRiver to shapedRiver, bars and pools appear in its bends.
	shapedRiver = 3
	// swaleCells is how far a swale reaches to each side.
	swaleCells = 1.75
	// A dry bed fades in from faintGully to plainGully.
	faintGully, plainGully = 1.0 / 6, 0.5
)

// halfWidth is never under half a cell's diagonal, so that no river pinches out.
func (c chisel) halfWidth(width float32) float32 { return max(float32(width/2), float32(0.75*c.cell)) }

// banksWidth is how far from its centre line a river shapes its banks, in metres.
func (c chisel) banksWidth(s station) float32 {
	const fewestCells = 1.5
	section := hydro.Section{Width: float64(s.width), Depth: float64(s.depth)}
	// Finer levels may have raised the ground, by more the coarser the routed level is.
	const roughness = 0.1 // cells of the routed level
	uncut := float32(freeboard*s.depth) + swells + s.sunk + float32(roughness*c.routed.cell)
	return c.halfWidth(s.width) + max(float32(section.Reach(float64(uncut))), float32(fewestCells*c.cell))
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
		return c.banksWidth(a.enclosing(b))
	case width > faintGully*c.cell:
		return c.brink(width, max(a.depth, b.depth))
	}
	return 0
}

// cutGully records how a dry bed changes a sample at a distance from it. The bed follows
// the ground, since it has no water to keep level.
func (c chisel) cutGully(cut *channelCut, width, depth, distance float32) {
	const floor, usualBrink, uneven = 0.3, 0.3, 0.6 // shares of its width, of its farthest brink, and of its depth
	half := c.halfWidth(width)
	brink := exact.Lerp(half+c.cell, c.brink(width, depth), exact.Clamp(usualBrink+cut.noise, 0, 1))
	within := exact.Smoothstep(brink, float32(floor*half), distance)
	shows := exact.Smoothstep(faintGully, plainGully, width/c.cell) * width / (2 * half)
	cut.lowered = max(cut.lowered, depth*shows*within*(1+float32(uneven*cut.noise)))
}

// cutRiver records how a river changes a sample, at a distance from its centre line and a height
// above its level. outside is as in [hydro.Section].
func (c chisel) cutRiver(cut *channelCut, at *station, outside, distance, above float32) {
	const (
		levee, leveeGradient = 0.3, 0.04 // low ground is raised to this many depths above the water
		noiseGain            = 1.8       // brings the noise to about ±1
		fullShare            = 0.35      // of the banks' width, within which they are shaped in full
	)
	half, cells := c.halfWidth(at.width), at.width/c.cell
	// A river narrower than the cells is drawn wider than it is, and shallower to make up.
	deepest, u, ashore := float32(at.depth*exact.Sqrt(at.width/(2*half))), distance/half, max(distance-half, 0)
	firmness := exact.Smoothstep(looseRiver, firmRiver, cells)
	section := hydro.Section{
		Width: float64(at.width), Depth: float64(deepest),
		Outside: float64(outside * exact.Smoothstep(firmRiver, shapedRiver, cells)), Noise: float64(noiseGain * cut.noise),
	}
	closeness, depth := 1/(1+ashore), float32(0)
	if u < 1 {
		// Where two rivers overlap, the one whose bank is farther rules, so that no brook dams a river.
		closeness, depth = 1+half-distance, float32(section.Bed(float64(u)))
	}
	var holds, lowered float32
	if firmness > 0 {
		width := c.banksWidth(*at)
		holds = exact.Smoothstep(width, half+c.cell, distance) * firmness
		if above > cut.lowered {
			shaped := exact.Smoothstep(width, exact.Lerp(half+c.cell, width, fullShare), distance) * firmness
			lowered = shaped * (above - float32(section.Bank(float64(ashore), float64(above))))
		}
	}
	if u < 1 && at.level <= c.routed.sea() {
		lowered = above + depth // however narrow a river is, its mouth lets the sea in
	}
	swale := float32(deepest * exact.Smoothstep(swaleCells, 0, distance/c.cell))
	cut.lowered = max(cut.lowered, lowered, freeboard*exact.Lerp(swale, depth, firmness))
	cut.depth = max(cut.depth, depth)
	// Water would leak to a sample that touches it even at a corner.
	if firmness == 1 && distance < half+float32(math.Sqrt2*c.cell) && closeness > cut.brimCloseness {
		cut.brimCloseness, cut.brim = closeness, at.level
	}
	if closeness > cut.closeness {
		cut.closeness, cut.holds, cut.least = closeness, holds, at.level+min(float32(leveeGradient*ashore), float32(levee*at.depth))
	}
}

// apply changes sample i of g as the cut says.
func (c chisel) apply(cut channelCut, g *ground, i int, lake, river *grid) {
	was := g.height.Data[i]
	z := was - cut.lowered
	if cut.holds > 0 && (cut.depth > 0 || z < cut.least) {
		z = exact.Lerp(z, cut.least-cut.depth, cut.holds)
	}
	if cut.brimCloseness > 0 {
		z = max(z, cut.brim-cut.depth) // a brook that is nearer must not breach a river's bank
	}
	aboveSea := cut.brimCloseness > 0 && cut.brim > c.routed.sea()
	inLake := lake != nil && was < lake.Data[i]
	switch {
	case inLake || was < c.routed.sea() && !aboveSea:
		z = min(z, was) // no bank is built out into a lake, nor into the sea unless it must hold the river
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
