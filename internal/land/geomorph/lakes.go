package geomorph

import (
	"cmp"
	"image"
	"slices"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/internal/base/exact"
	"github.com/terrain/terrain/internal/base/work"
)

// shoreWidth is how many cells beyond a lake its level is known.
const shoreWidth = 3

// shores returns the level of each lake, in it and beside it, and how many cells
// each sample lies beyond the shore, which is negative in the lake. Both are nil if
// there is no lake. It brings lakeOf into line with what will be drawn.
func (s *settling) shores(surface *grid) (lake, shore *grid) {
	s.floodSinks(surface.Data)
	var ring []int32
	for i, id := range s.lakeOf {
		if id != 0 {
			ring = append(ring, int32(i))
		}
	}
	if ring == nil {
		return nil, nil
	}
	lake, shore = s.grid(surface.Rect), s.grid(surface.Rect)
	setAll(lake, NoLake)
	setAll(shore, shoreWidth)
	for _, i := range ring {
		lake.Data[i], shore.Data[i] = s.spillLevel[i], -1.5
	}
	for width := range shoreWidth {
		var next []int32
		for _, i := range ring {
			for k, j := range s.neighbours(i) {
				if lake.Data[j] == NoLake {
					lake.Data[j], shore.Data[j], next = lake.Data[i], float32(width)+0.6, append(next, j)
				}
				if width == 0 && s.lakeOf[j] == 0 {
					depth, bank := lake.Data[i]-surface.Data[i], max(surface.Data[j]-lake.Data[i], 0)
					wet := exact.Clamp(depth/(depth+bank+1e-20), 0.2, 0.8)
					shore.Data[i] = max(shore.Data[i], -wet*distances[k])
					shore.Data[j] = min(shore.Data[j], (1-wet)*distances[k])
				}
			}
		}
		ring = next
	}
	shore = s.blurred(shore, 0.55)
	for i, id := range s.lakeOf {
		if id != 0 && shore.Data[i] >= 0 {
			s.lakeOf[i] = thinArm
		}
	}
	return lake, shore
}

// These stand in lakeOf for a part of a lake that smoothing leaves outside its shore, and for a lake with no outlet.
const thinArm, sinkLake = -1, -2

// floodSinks gives the rivers of a dry world that wraps a lake to end in, at its lowest point.
func (s *settling) floodSinks(z []float32) {
	if !s.Tileable || s.Rivers == 0 {
		return
	}
	const squaresOfSpacing, fewest, most = 2, 64, 1024 // the last two are samples
	size := int(exact.Clamp(squaresOfSpacing*s.spacing()*s.spacing()/(s.cell*s.cell), fewest, most))
	for _, i := range s.order {
		if s.receiver[i] == i && !s.isWater(i) && s.area[i] > float32(size) {
			s.floodSink(z, i, size)
		}
	}
}

// floodSink raises a lake until it has so many samples, or nears another.
func (s *settling) floodSink(z []float32, sink int32, size int) {
	var flooded []int32
	rim, found, level := []int32{sink}, map[int32]bool{sink: true}, z[sink]
	for len(rim) > 0 {
		next := slices.MinFunc(rim, func(a, b int32) int { return cmp.Compare(z[a], z[b]) })
		crowded := false
		s.disc(next, shoreWidth+1, func(j int32, _ float32) { crowded = crowded || s.lakeOf[j] != 0 })
		level = max(level, z[next])
		if crowded || len(flooded) == size {
			break
		}
		flooded, rim = append(flooded, next), slices.DeleteFunc(rim, func(i int32) bool { return i == next })
		for _, j := range s.neighbours(next) {
			if !found[j] {
				found[j], rim = true, append(rim, j)
			}
		}
	}
	for _, i := range flooded {
		s.lakeOf[i], s.spillLevel[i] = sinkLake, level
	}
}

// drawLakes gives each lake the same outline at every size, by holding the ground
// inside it below its level and the ground beside it above. It returns the
// levels, or nil if no lake is near.
func (d *drainage) drawLakes(routed level, cells image.Point, g *ground) (lake *grid) {
	if d.lake == nil {
		return nil
	}
	r := g.height.Rect
	near := heightmap.Scale{From: routed.cells, To: cells}.Source(r)
	levels, shore := routed.cutGrid(d.lake, near), routed.cutGrid(d.shore, near)
	if _, highest := levels.Range(); highest == NoLake {
		return nil
	}
	lake = routed.grid(r)
	setAll(lake, NoLake)
	columns := make([]fraction, r.Dx())
	for i := range columns {
		columns[i] = fractionOf(r.Min.X+i, routed.cells.X, cells.X)
	}
	work.Rows(r.Min.Y, r.Max.Y, func(y int) {
		z, cover, row := g.height.Row(y), g.cover.Row(y), fractionOf(y, routed.cells.Y, cells.Y)
		for i, column := range columns {
			level := levels.At(column.nearest(), row.nearest())
			if level == NoLake {
				continue
			}
			const ownShore = 0.7                    // cells
			const gentlest, clearOfSea = 0.02, 1e-3 // the gradient of a shore, and a share of the height above the sea
			beyond := interpolate(shore, column, row)
			edge := level + float32(gentlest*beyond*routed.cell)
			if beyond < 0 {
				// A pit in its bed would otherwise count as sea.
				lowest := exact.Lerp(routed.sea(), level, clearOfSea)
				z[i], cover[i] = max(min(z[i], edge), lowest), max(cover[i], min(-3*beyond, 1))
			} else if z[i] < edge {
				z[i] = exact.Lerp(z[i], edge, exact.Smoothstep(shoreWidth-1, 0.5, beyond))
			}
			if beyond > ownShore || beyond >= 0 && z[i] < level {
				continue // too near the next lake, or beyond a dam
			}
			lake.Set(r.Min.X+i, y, level)
		}
	})
	return lake
}

// A fraction is a place along one axis of a coarser grid. Its parts stay apart, so
// that it is as precise in every window.
type fraction struct {
	whole int
	part  float32
}

// fractionOf returns where sample i of a grid of so many cells lies on a coarse one.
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
	north, south := exact.Lerp(top[left], top[right], x.part), exact.Lerp(bottom[left], bottom[right], x.part)
	return exact.Lerp(north, south, y.part)
}
