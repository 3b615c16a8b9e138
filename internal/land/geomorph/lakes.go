package geomorph

import (
	"cmp"
	"image"
	"slices"

	"github.com/terrain/terrain/internal/base/exact"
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
	// steepness is the gradient at which the ground meets the water.
	steepness *grid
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
	all.steepness = w.slopes(&grid{Rect: all.shore.Rect, Cell: all.shore.Cell, Data: w.z})
	for i, id := range w.lakeOf {
		switch {
		case id == 0 || all.shore.Data[i] < 0:
		case w.receiver[i] == int32(i) && w.isRiver(int32(i)): // a river ends here, and can go no farther
			all.shore.Data[i] = -firstRing
		default:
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
	return hydro.FineOutline(routed.cutGrid(all.shore, terrain), levels, routed.source.Extent)
}

// floodSinks gives the rivers of a dry world that wraps a lake to end in, at its lowest point.
func (w *watershed) floodSinks() {
	if !w.Tileable || w.Rivers == 0 {
		return
	}
	const squaresOfSpacing, fewest, most = 2, 64, 1024 // the last two are samples
	size := int(exact.Clamp(squaresOfSpacing*w.spacing()*w.spacing()/(w.cell*w.cell), fewest, most))
	for _, i := range w.order {
		if w.receiver[i] == i && w.z[i] >= w.sea() && w.lakeOf[i] == 0 && w.isRiver(i) {
			w.floodSink(i, size)
		}
	}
}

// floodSink raises a lake until it covers at least size samples, and has a rim all round.
func (w *watershed) floodSink(sink int32, size int) {
	var flooded, under, rim []int32 // under is found to be below the level, and rim above it
	found, level := map[int32]bool{sink: true}, w.z[sink]
	for under = append(under, sink); len(under) > 0; {
		next := under[len(under)-1]
		flooded, under = append(flooded, next), under[:len(under)-1]
		for _, j := range w.neighbours(next) {
			switch {
			case found[j]:
			case w.z[j] <= level:
				under = append(under, j)
			default:
				rim = append(rim, j)
			}
			found[j] = true
		}
		if len(under) > 0 || len(rim) == 0 {
			continue
		}
		lowest := slices.MinFunc(rim, func(a, b int32) int { return cmp.Compare(w.z[a], w.z[b]) })
		if level = w.z[lowest]; len(flooded) < size {
			under, rim = append(under, lowest), slices.DeleteFunc(rim, func(i int32) bool { return i == lowest })
		}
	}
	for _, i := range flooded {
		w.lakeOf[i], w.spillLevel[i] = int32(len(w.z))+sink, level // a number that no hollow has
	}
}
