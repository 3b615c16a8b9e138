package tiles

import (
	"image"
	"math"

	"github.com/terrain/terrain/presets"
)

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
	columns, rows := (size[0]-1)/max(grid[0], 1), (size[1]-1)/max(grid[1], 1)
	return image.Rect(0, 0, columns+1, rows+1).Add(image.Pt(x*columns, y*rows))
}

// Bounds is [TileBounds] for this world.
func (w *World) Bounds(x, y int) image.Rectangle { return TileBounds(w.Size, w.Grid, x, y) }
