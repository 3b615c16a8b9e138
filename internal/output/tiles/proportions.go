package tiles

import (
	"cmp"
	"image"
	"math"

	"github.com/terrain/terrain/presets"
)

// fitted returns the size of a new world. That of a target which joins tiles into one map is the nearest that it takes.
func (l Layout) fitted(preset *presets.Preset, file image.Point) presets.Size {
	size, fit := l.sizeFor(preset, file), l.profile().Fit
	if fit == nil {
		return size
	}
	want := image.Pt(size[0]-1+l.Grid[0], size[1]-1+l.Grid[1]) // the tiles share no samples
	found := cmp.Or(fit(want, l.grid()), want)
	return presets.Size{found.X, found.Y}
}

// sizeFor returns the samples of a world that shows a file of so many cells, or no
// file. Its tiles have fewer rows or columns than the layout says, if that keeps the
// file's proportions, unless the preset asks for the very size of square tiles.
func (l Layout) sizeFor(preset *presets.Preset, file image.Point) presets.Size {
	side := l.side() - 1
	sizeOf := func(columns, rows int) presets.Size { return presets.Size{l.Grid[0]*columns + 1, l.Grid[1]*rows + 1} }
	square := sizeOf(side, side)
	if file == (image.Point{}) || preset.GivesBothSides() && preset.Size != nil && *preset.Size == square {
		return square
	}
	const noStretch = 0.01 // less is none to speak of
	depth := float64(file.Y) * float64(l.Grid[0]) / (float64(file.X) * float64(l.Grid[1]))
	fewest := l.side() - l.TileSize + 1 // cells, so that a tile's maps have two samples
	shorter := func(share float64) int { return max(int(math.Round(float64(side)*share)), fewest) }
	switch {
	case math.Abs(depth-1) < noStretch:
		return square
	case depth < 1:
		return sizeOf(side, shorter(depth))
	}
	return sizeOf(shorter(1/depth), side)
}

// TileBounds returns the samples of the tile in column x and row y of a world of
// the given size and grid, with the borders that it shares.
func TileBounds(size, grid [2]int, x, y int) image.Rectangle {
	// Rounding up provides for abutting tiles, the last of which has no neighbour's border.
	cells := func(axis int) int { return (size[axis]-2)/max(grid[axis], 1) + 1 }
	r := image.Rect(0, 0, cells(0)+1, cells(1)+1).Add(image.Pt(x*cells(0), y*cells(1)))
	return r.Intersect(image.Rect(0, 0, size[0], size[1]))
}

// mapBounds returns the samples that a tile's maps show.
func (w *World) mapBounds(x, y int) image.Rectangle {
	r := w.Bounds(x, y)
	switch target := w.profile(); {
	case target.Fit != nil:
		r.Max = r.Min.Add(image.Pt(w.Size[0]/w.Grid[0], w.Size[1]/w.Grid[1]))
	case target.NoSharedBorder:
		r.Max = r.Max.Sub(image.Pt(1, 1))
	}
	return r
}

// Bounds is [TileBounds] for this world.
func (w *World) Bounds(x, y int) image.Rectangle { return TileBounds(w.Size, w.Grid, x, y) }
