package zone

import (
	"image"
	"math"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/internal/base/exact"
	"github.com/terrain/terrain/internal/base/plane"
)

// ShoreHalo returns how many samples around each one [Shore] reads.
func ShoreHalo(reach, cell float64) int { return int(math.Ceil(reach/cell)) + 1 }

// Shore returns the distance to ground below a level, up to the reach. Its cost for each
// cell of shore is the square of the halo.
func Shore(ground *heightmap.Grid, level float32, reach float64) *heightmap.Grid {
	r, halo := ground.Rect, ShoreHalo(reach, ground.Cell)
	out := heightmap.New(r, ground.Cell)
	for i := range out.Data {
		out.Data[i] = float32(reach)
	}
	for y := r.Min.Y; y < r.Max.Y-1; y++ {
		for x := r.Min.X; x < r.Max.X-1; x++ {
			ends, n := crossings(ground, x, y, level)
			for k := 0; k < n; k += 2 {
				near := image.Rect(x+1, y+1, x+1, y+1).Inset(-halo).Intersect(r)
				approach(out, near, image.Pt(x, y), ends[k], ends[k+1])
			}
		}
	}
	for i, z := range ground.Data {
		if z < level {
			out.Data[i] = -out.Data[i]
		}
	}
	return out
}

// crossings returns where the level crosses the sides of a cell, in cells from its corner.
func crossings(g *heightmap.Grid, x, y int, level float32) (ends [4]plane.Point, n int) {
	corners := [4]plane.Point{{0, 0}, {1, 0}, {1, 1}, {0, 1}}
	heights := [4]float32{g.At(x, y), g.At(x+1, y), g.At(x+1, y+1), g.At(x, y+1)}
	for i, from := range heights {
		next := (i + 1) % len(corners)
		if to := heights[next]; (from < level) != (to < level) {
			ends[n] = corners[i].Toward(corners[next], float64((level-from)/(to-from)))
			n++
		}
	}
	return ends, n
}

// approach lowers each distance in r to the distance from the segment ab, if that is less. The ends are relative to the cell.
func approach(distances *heightmap.Grid, r image.Rectangle, cell image.Point, a, b plane.Point) {
	const tiny = 1e-12 // for a segment that is a point
	along := b.Minus(a)
	squared := max(along.Dot(along), tiny)
	for y := r.Min.Y; y < r.Max.Y; y++ {
		for x := r.Min.X; x < r.Max.X; x++ {
			from := plane.Point{float64(x - cell.X), float64(y - cell.Y)}.Minus(a)
			cells := from.Distance(along.Times(exact.Clamp(from.Dot(along)/squared, 0, 1)))
			i := distances.Index(x, y)
			distances.Data[i] = min(distances.Data[i], float32(cells*distances.Cell))
		}
	}
}
