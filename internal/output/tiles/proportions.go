package tiles

import (
	"image"
	"math"

	"github.com/terrain/terrain/presets"
)

// worldSize returns the size of a new world in samples. fileCells is as for proportionalSize. For a target that
// joins tiles into one heightmap, it is the nearest size that the target imports.
func (l Layout) worldSize(preset *presets.Preset, fileCells image.Point) presets.Size {
	size, target := l.proportionalSize(preset, fileCells), l.profile()
	if !target.JoinsTiles() {
		return size
	}
	want := image.Pt(size[0]-1+l.Grid[0], size[1]-1+l.Grid[1]) // the tiles share no samples
	if valid, ok := target.Fit(want, l.grid()); ok {
		return presets.Size{valid.X, valid.Y}
	}
	return presets.Size{want.X, want.Y} // CheckWorld refuses it
}

// proportionalSize returns the size of a world in samples. fileCells is the size of the first imported file, or zero
// if there is none. Tiles are square, unless they need fewer rows or columns to keep that file's proportions. A preset
// whose size is exactly the square tiles' gets them, and so stretches the file.
func (l Layout) proportionalSize(preset *presets.Preset, fileCells image.Point) presets.Size {
	side := l.side() - 1
	sizeOf := func(columns, rows int) presets.Size { return presets.Size{l.Grid[0]*columns + 1, l.Grid[1]*rows + 1} }
	square := sizeOf(side, side)
	if fileCells == (image.Point{}) || preset.GivesBothSides() && preset.Size != nil && *preset.Size == square {
		return square
	}
	const unnoticedStretch = 0.01
	// aspect is the depth over the width of the part of the file that one tile shows.
	aspect := float64(fileCells.Y) * float64(l.Grid[0]) / (float64(fileCells.X) * float64(l.Grid[1]))
	fewestCells := l.side() - l.TileSize + 1 // leaves a tile's maps two samples wide
	shorter := func(share float64) int { return max(int(math.Round(float64(side)*share)), fewestCells) }
	switch {
	case math.Abs(aspect-1) < unnoticedStretch:
		return square
	case aspect < 1:
		return sizeOf(side, shorter(aspect))
	}
	return sizeOf(shorter(1/aspect), side)
}

// TileBounds returns the samples of the tile in column x and row y of a world of
// the given size and grid, with the borders that it shares.
func TileBounds(size, grid [2]int, x, y int) image.Rectangle {
	// The division rounds up for Unreal's abutting tiles, where the last tile is one cell short.
	cells := func(axis int) int { return (size[axis]-2)/max(grid[axis], 1) + 1 }
	r := image.Rect(0, 0, cells(0)+1, cells(1)+1).Add(image.Pt(x*cells(0), y*cells(1)))
	return r.Intersect(image.Rect(0, 0, size[0], size[1]))
}

// mapBounds returns the samples that a tile's maps show, which for some targets leave out the shared border.
func (w *World) mapBounds(x, y int) image.Rectangle {
	r := w.Bounds(x, y)
	switch target := w.profile(); {
	case target.JoinsTiles():
		r.Max = r.Min.Add(image.Pt(w.Size[0]/w.Grid[0], w.Size[1]/w.Grid[1]))
	case target.NoSharedBorder:
		r.Max = r.Max.Sub(image.Pt(1, 1))
	}
	return r
}

// Bounds is [TileBounds] for this world.
func (w *World) Bounds(x, y int) image.Rectangle { return TileBounds(w.Size, w.Grid, x, y) }
