package export

import (
	"image"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/internal/base/exact"
)

// stretchGrid returns a map of the piece at another size. A tile's map is stretched
// linearly, so that its border depends only on the samples that it shares with its neighbour, and has no seam.
func (p *Piece) stretchGrid(g *heightmap.Grid, size image.Point) *heightmap.Grid {
	if p.isWhole() {
		return g.Resize(size.X, size.Y)
	}
	width, _ := g.Extent()
	out, last := heightmap.New(image.Rectangle{Max: size}, width/float64(size.X-1)), g.Rect.Size().Sub(image.Pt(1, 1))
	between := func(a, b float32, part, cells int) float32 {
		return exact.Clamp(exact.Lerp(a, b, float32(part%cells)/float32(cells)), min(a, b), max(a, b))
	}
	along := func(y, x int) float32 {
		row, i := g.Row(g.Rect.Min.Y+min(y, last.Y)), x*last.X/(size.X-1)
		return between(row[i], row[min(i+1, last.X)], x*last.X, size.X-1)
	}
	for y := range size.Y {
		above := y * last.Y / (size.Y - 1)
		for x := range size.X {
			out.Set(x, y, between(along(above, x), along(above+1, x), y*last.Y, size.Y-1))
		}
	}
	return out
}
