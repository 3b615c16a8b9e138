package pipeline

import (
	"image"

	"github.com/terrain/terrain/internal/output/tiles"
)

// Bounds is like [Layout.Bounds], and also holds where the tiles are oblong, to keep the proportions of a file.
func (w World) Bounds(x, y int) image.Rectangle {
	if w.Size == [2]int{} {
		return w.Layout.Bounds(x, y)
	}
	return tiles.TileBounds(w.Size, w.Grid, x, y)
}
