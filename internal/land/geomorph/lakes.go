package geomorph

import (
	"cmp"
	"image"
	"slices"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/internal/base/exact"
	"github.com/terrain/terrain/internal/base/work"
	"github.com/terrain/terrain/internal/land/hydro"
)

// lakes are all the lakes of the routed level. The grids are nil if there are none.
type lakes struct {
	// levels has the height of each lake's surface, by its number.
	levels []float32
	// nearest has the number of the lake that a sample lies in or beside, or noLakeNear.
	nearest *grid
	// shore is the distance in cells from the shore, and is negative in the water. The
	// outlines follow its zeros, and so does the waterline at every size.
	shore *grid
}

const (
	// shoreWidth is how many cells beside a lake its number is known.
	shoreWidth = 3
	noLakeNear = -1
)

// thinArm stands in lakeOf for a part of a lake that smoothing leaves outside its shore.
const thinArm = -1

// outlineLakes numbers the lakes and finds their smooth shores. It marks in lakeOf the arms that are too thin to draw.
func (w *watershed) outlineLakes() lakes {
	const (
		// Distances in cells, before smoothing: of open water, and of the first ring of land.
		openWater, firstRing = -1.5, 0.6
		smoothed             = 0.55 // cells
	)
	if !slices.ContainsFunc(w.lakeOf, func(id int32) bool { return id != 0 }) {
		return lakes{}
	}
	all := lakes{nearest: w.grid(w.domain()), shore: w.grid(w.domain())}
	setAll(all.nearest, noLakeNear)
	setAll(all.shore, shoreWidth)
	nearest, shore := all.nearest.Data, all.shore.Data
	var ring []int32
	numbers := map[int32]int{}
	for i, id := range w.lakeOf {
		if id == 0 {
			continue
		}
		if _, known := numbers[id]; !known {
			numbers[id], all.levels = len(all.levels), append(all.levels, w.spillLevel[i])
		}
		nearest[i], shore[i], ring = float32(numbers[id]), openWater, append(ring, int32(i))
	}
	for width := range shoreWidth {
		var next []int32
		for _, i := range ring {
			for k, j := range w.neighbours(i) {
				if nearest[j] == noLakeNear {
					nearest[j], shore[j], next = nearest[i], float32(width)+firstRing, append(next, j)
				}
				if width == 0 && w.lakeOf[j] == 0 {
					wet := wetShare(w.spillLevel[i]-w.z[i], w.z[j]-w.spillLevel[i])
					shore[i], shore[j] = max(shore[i], -wet*distances[k]), min(shore[j], (1-wet)*distances[k])
				}
			}
		}
		ring = next
	}
	all.shore = w.blurred(all.shore, smoothed)
	for i, id := range w.lakeOf {
		if id != 0 && all.shore.Data[i] >= 0 {
			w.lakeOf[i] = thinArm
		}
	}
	return all
}

// wetShare returns how much of the way from a sample under water to one on the bank is wet.
func wetShare(depth, bank float32) float32 {
	const clearOfSamples = 0.2
	return exact.Clamp(depth/(depth+max(bank, 0)+1e-20), clearOfSamples, 1-clearOfSamples)
}

// lines returns the outlines of the lakes that lie on the terrain.
func (all lakes) lines(routed level) []hydro.Lake {
	if all.shore == nil {
		return nil
	}
	terrain := image.Rectangle{Max: routed.cells.Add(image.Pt(1, 1))}
	levels := routed.cutGrid(all.nearest, terrain)
	for i, number := range levels.Data {
		if number != noLakeNear {
			levels.Data[i] = all.levels[int(number)]
		}
	}
	return hydro.Outline(routed.cutGrid(all.shore, terrain), levels, routed.source.Extent)
}

// floodSinks gives the rivers of a dry world that wraps a lake to end in, at its lowest point.
func (w *watershed) floodSinks() {
	if !w.Tileable || w.Rivers == 0 {
		return
	}
	const squaresOfSpacing, fewest, most = 2, 64, 1024 // the last two are samples
	size := int(exact.Clamp(squaresOfSpacing*w.spacing()*w.spacing()/(w.cell*w.cell), fewest, most))
	for _, i := range w.order {
		if w.receiver[i] == i && w.z[i] >= w.sea() && w.lakeOf[i] == 0 && (w.area[i] > float32(size) || w.isRiver(i)) {
			w.floodSink(i, size)
		}
	}
}

// floodSink raises a lake until it covers size samples, or nears another.
func (w *watershed) floodSink(sink int32, size int) {
	z := w.z
	var flooded []int32
	rim, found, level := []int32{sink}, map[int32]bool{sink: true}, z[sink]
	for len(rim) > 0 {
		next := slices.MinFunc(rim, func(a, b int32) int { return cmp.Compare(z[a], z[b]) })
		crowded := false
		w.disc(next, shoreWidth+1, func(j int32, _ float32) { crowded = crowded || w.lakeOf[j] != 0 })
		level = max(level, z[next])
		if crowded || len(flooded) == size {
			break
		}
		flooded, rim = append(flooded, next), slices.DeleteFunc(rim, func(i int32) bool { return i == next })
		for _, j := range w.neighbours(next) {
			if !found[j] {
				found[j], rim = true, append(rim, j)
			}
		}
	}
	for _, i := range flooded {
		w.lakeOf[i], w.spillLevel[i] = int32(len(z))+sink, level // a number that no hollow has
	}
}

// draw shapes the ground so that it meets each lake's level exactly on the shore, lies below it inside,
// and stands above it outside. It returns the levels in and beside the lakes, or nil if no lake is near.
func (all lakes) draw(routed level, cells image.Point, g *ground) (levels *grid) {
	if all.shore == nil {
		return nil
	}
	r := g.height.Rect
	near := heightmap.Scale{From: routed.cells, To: cells}.Source(r)
	nearest, shore := routed.cutGrid(all.nearest, near), routed.cutGrid(all.shore, near)
	if _, highest := nearest.Range(); highest == noLakeNear {
		return nil
	}
	levels = routed.grid(r)
	setAll(levels, NoLake)
	columns := make([]fraction, r.Dx())
	for i := range columns {
		columns[i] = fractionOf(r.Min.X+i, routed.cells.X, cells.X)
	}
	// The rim that holds the water must have a sample on it, wherever the result's samples lie.
	const narrowestRim, widestRim, samplesOnRim = 0.7, 2, 1.5
	rim := exact.Clamp(samplesOnRim*float32(g.height.Cell)/routed.cell, narrowestRim, widestRim)
	work.Rows(r.Min.Y, r.Max.Y, func(y int) {
		z, cover, row := g.height.Row(y), g.cover.Row(y), fractionOf(y, routed.cells.Y, cells.Y)
		for i, column := range columns {
			number := nearest.At(column.nearest(), row.nearest())
			if number == noLakeNear {
				continue
			}
			level, ashore := all.levels[int(number)], interpolate(shore, column, row)
			z[i] = routed.shoreHeight(z[i], level, ashore, rim)
			const muddy = 3 // the bed is all mud from a third of a cell out
			cover[i] = exact.Clamp(-muddy*ashore, cover[i], 1)
			if ashore <= rim {
				levels.Set(r.Min.X+i, y, level)
			}
		}
	})
	return levels
}

// shoreHeight returns the height of ground z that lies ashore cells from a lake's shore. Out to rim cells it holds the water.
func (l level) shoreHeight(z, level, ashore, rim float32) float32 {
	const (
		gentlest = 0.03 // the gradient at the waterline
		// Waves cut a shelf on both sides of the waterline. It is this many cells wide, up to a limit in metres.
		shelfCells, widestShelf = 0.6, 12
		clearOfSea              = 1e-3 // a share of the lake's height above the sea
		farthest                = shoreWidth - 0.5
	)
	metres := float32(ashore * l.cell)
	shelf := level + float32(gentlest*metres)
	shelved := exact.Lerp(shelf, z, exact.Smoothstep(0, min(shelfCells*l.cell, widestShelf), exact.Abs(metres)))
	switch {
	case ashore < 0:
		// A pit in the bed would otherwise count as sea.
		return max(min(shelved, shelf), exact.Lerp(l.sea(), level, clearOfSea))
	case z < shelf:
		return exact.Lerp(shelf, z, exact.Smoothstep(rim, farthest, ashore))
	}
	return shelved
}

// A fraction is a place along one axis of a coarser grid. Its parts stay apart, so
// that it is as precise in every window.
type fraction struct {
	whole int
	part  float32
}

// fractionOf returns where sample i of a fine grid lies on a coarse one, given the cells of each.
func fractionOf(i, coarse, cells int) fraction {
	at := int64(i) * int64(coarse)
	rest := exact.Mod(at, int64(cells))
	return fraction{int((at - rest) / int64(cells)), float32(float32(rest) / float32(cells))}
}

func (f fraction) nearest() int { return f.whole + int(f.part+0.5) }

func interpolate(g *grid, x, y fraction) float32 {
	top, bottom := g.Row(y.whole), g.Row(min(y.whole+1, g.Rect.Max.Y-1))
	left := x.whole - g.Rect.Min.X
	right := min(left+1, len(top)-1)
	return exact.Bilinear(top[left], top[right], bottom[left], bottom[right], x.part, y.part)
}
