package geomorph

import (
	"image"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/internal/base/exact"
	"github.com/terrain/terrain/internal/base/work"
)

// draw shapes the ground so that it meets each lake's level exactly on the shore, lies below it inside,
// and stands above it outside. It returns the levels in and beside the lakes, or nil if no lake is near.
func (all lakes) draw(routed level, cells image.Point, g *ground) *grid {
	if all.shore == nil {
		return nil
	}
	r := g.height.Rect
	near := heightmap.Scale{From: routed.cells, To: cells}.Source(r)
	nearest, shore := routed.cutGrid(all.nearest, near), routed.cutGrid(all.shore, near)
	if _, highest := nearest.Range(); highest == noLakeNear {
		return nil
	}
	levels, steepness := routed.grid(r), routed.cutGrid(all.steepness, near)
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
			z[i] = routed.shoreHeight(z[i], level, ashore, interpolate(steepness, column, row), rim)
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
func (l level) shoreHeight(z, level, ashore, steepness, rim float32) float32 {
	const (
		gentlest = 0.03 // the least gradient of a shore
		eased    = 0.7  // waves leave the waterline this share as steep as the ground nearby
		// The ground blends into that slope over this many cells, up to a limit in metres.
		blendCells, widestBlend = 0.6, 12
		clearOfSea              = 1e-3 // a share of the lake's height above the sea
		farthest                = shoreWidth - 0.5
	)
	metres := float32(ashore * l.cell)
	limit, slope := level+float32(gentlest*metres), level+float32(eased*steepness*metres)
	z = exact.Lerp(slope, z, exact.Smoothstep(0, min(blendCells*l.cell, widestBlend), exact.Abs(metres)))
	if ashore < 0 {
		// A pit in the bed would otherwise count as sea.
		return max(min(z, limit), exact.Lerp(l.sea(), level, clearOfSea))
	}
	return max(z, exact.Lerp(limit, z, exact.Smoothstep(rim, farthest, ashore)))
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
