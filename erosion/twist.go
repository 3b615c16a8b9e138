package erosion

import (
	"context"
	"math"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/internal/work"
	"github.com/terrain/terrain/noise"
)

// twist displaces a whole level by broad noise that all levels share; with a sign
// of -1 it does nearly the reverse. Valleys are carved between the two, on a grid
// whose axes therefore point a different way in every place.
func (l level) twist(ctx context.Context, g *heightmap.Grid, sign float32) (*heightmap.Grid, error) {
	shape := noise.Options{Scale: 4, Octaves: 2}
	east, err := l.pattern(ctx, twistEast, shape, g.Rect)
	if err != nil {
		return nil, err
	}
	south, err := l.pattern(ctx, twistSouth, shape, g.Rect)
	if err != nil {
		return nil, err
	}
	reach := 0.8 * l.drift() * l.perBaseCell()
	from := l.cutGrid(g, g.Rect.Inset(-int(math.Ceil(float64(reach)))-2))
	out, stride := l.grid(g.Rect), from.Rect.Dx()
	work.Rows(g.Rect.Min.Y, g.Rect.Max.Y, func(y int) {
		for x, i := g.Rect.Min.X, g.Index(g.Rect.Min.X, y); x < g.Rect.Max.X; x, i = x+1, i+1 {
			dx, u := split(float32(sign * reach * east.Data[i]))
			dy, v := split(float32(sign * reach * south.Data[i]))
			out.Data[i] = bicubic(from.Data[from.Index(x+dx-1, y+dy-1):], stride, u, v)
		}
	})
	return out, nil
}
