package heightio

import (
	"math"

	"github.com/terrain/terrain/heightmap"
)

// A hole is a connected area of void samples.
type hole struct {
	samples int
	atEdge  bool
	// rim counts the samples with data around the hole. Of these, shore counts the ones
	// within shoreHeight above the sea or lower, and dry the ones at or above sea level.
	rim, shore, dry int
}

const (
	// shoreHeight is how far above the sea the last sample of a coast may lie. SRTM's are often 10 m up.
	shoreHeight = 20
	// seaDepth, in metres, is enough for an engine to draw water above the bed, and adds little to a 3D print's height.
	seaDepth = 2
)

// isSea reports whether a hole is sea, given that the user has asked for a sea. A hole in the
// mountains is a radar shadow, and a hole in a surveyed sea bed is better filled from its rim.
func (h hole) isSea() bool { return h.dry > 0 && (h.atEdge || h.shore > 0) }

// looksLikeSea reports whether a hole opens to the edge from a mostly low coast.
func (h hole) looksLikeSea(all int) bool {
	return h.atEdge && h.dry > 0 && 3*h.shore >= h.rim && 200*h.samples >= all
}

// holesOf returns the void runs of each row, and the hole that each is part of.
func holesOf(g *heightmap.Grid, seaLevel float32) (runs [][]run, holeOf func(y, i int) *hole) {
	width, height := g.Rect.Dx(), g.Rect.Dy()
	runs = make([][]run, height)
	firstOfRow := make([]int, height)
	var parents []int // of a union-find forest
	root := func(i int) int {
		for ; parents[i] != i; i = parents[i] {
			parents[i] = parents[parents[i]]
		}
		return i
	}
	for y := range height {
		runs[y], firstOfRow[y] = voidRuns(g.Row(y)), len(parents)
		above := 0
		for _, r := range runs[y] {
			self := len(parents)
			parents = append(parents, self)
			for ; y > 0 && above < len(runs[y-1]) && runs[y-1][above].from < r.to; above++ {
				if runs[y-1][above].to > r.from {
					parents[root(firstOfRow[y-1]+above)] = self
				}
			}
			above = max(above-1, 0) // the last may touch the next run too
		}
	}
	holes := make([]hole, len(parents))
	holeOf = func(y, i int) *hole { return &holes[root(firstOfRow[y]+i)] }
	for y := range height {
		for i, r := range runs[y] {
			h, from, to := holeOf(y, i), int(r.from), int(r.to)
			h.samples += to - from
			h.atEdge = h.atEdge || y == 0 || y == height-1 || from == 0 || to == width
			h.addRim(g.Row(y)[max(from-1, 0):min(to+1, width)], seaLevel)
			h.addRim(g.Row(max(y-1, 0))[from:to], seaLevel)
			h.addRim(g.Row(min(y+1, height-1))[from:to], seaLevel)
		}
	}
	return runs, holeOf
}

func (h *hole) addRim(samples []float32, seaLevel float32) {
	for _, v := range samples {
		if isVoid(v) {
			continue
		}
		h.rim++
		if v <= seaLevel+shoreHeight {
			h.shore++
		}
		if v >= seaLevel {
			h.dry++
		}
	}
}

// flood fills the holes that are sea with a level bed. In a picture with no vertical scale, the bed is black.
func (m *raster) flood(seaLevel float32) {
	bed := seaLevel - seaDepth
	if !m.Metres {
		seaLevel, bed = -math.SmallestNonzeroFloat32, 0
		m.notef("what has no data was made black, which is sea if the elevation begins below sea level")
	}
	runs, holeOf := holesOf(m.Grid, seaLevel)
	for y := range runs {
		for i, r := range runs[y] {
			for x, isSea := r.from, holeOf(y, i).isSea(); isSea && x < r.to; x++ {
				m.Row(y)[x] = bed
			}
		}
	}
}

// suggestSea notes a hole that filling would turn from sea into land.
func (m *raster) suggestSea() {
	runs, holeOf := holesOf(m.Grid, 0)
	for y := range runs {
		for i := range runs[y] {
			if holeOf(y, i).looksLikeSea(len(m.Data)) {
				m.notef("a part with no data reaches the edge from a low coast, and was filled as land; " +
					"if it is sea, set missing: sea")
				return
			}
		}
	}
}
