package geomorph

import (
	"context"

	"github.com/terrain/terrain/internal/base/exact"
	"github.com/terrain/terrain/internal/base/work"
	"github.com/terrain/terrain/noise"
)

// A warp displaces a whole level by smooth noise, in cells.
type warp struct {
	level
	east, south *grid
}

// newBend returns a warp that differs on each level. Valleys would otherwise keep the
// straight runs of every coarser grid.
func (l level) newBend(ctx context.Context) (warp, error) {
	const cells = 2.5
	return l.newWarp(cells*l.drift(), func(p purpose) (*grid, error) {
		return l.grain(ctx, p, noise.Options{Scale: 11, Octaves: 2, Persistence: 0.45}, l.domain())
	})
}

// newTwist returns a warp that all levels share. Valleys are carved between it and
// its inverse, so the grid's axes point in a different direction in every place.
func (l level) newTwist(ctx context.Context) (warp, error) {
	const scale, cells = 50, 6 // of the routed level; the axes turn by up to about 25°
	routed := l.level(l.first).cell
	shape := noise.Options{Scale: float64(scale * routed), Octaves: 2, Persistence: 0.35}
	return l.newWarp(cells*routed/l.cell, func(p purpose) (*grid, error) {
		return l.pattern(ctx, p, shape, l.domain())
	})
}

func (l level) newWarp(cells float32, sample func(purpose) (*grid, error)) (w warp, err error) {
	w.level = l
	w.east, err = sample(bendEast)
	if err != nil {
		return w, err
	}
	w.south, err = sample(bendSouth)
	if err != nil {
		return w, err
	}
	each(w.east, func(i int) { w.east.Data[i], w.south.Data[i] = cells*w.east.Data[i], cells*w.south.Data[i] })
	return w, nil
}

// reach returns the halo that apply needs, in cells.
func (w warp) reach() int {
	west, east := w.east.Range()
	north, south := w.south.Range()
	return int(max(-west, east, -north, south)) + 3
}

// inverse returns the warp that undoes w, to a small part of a cell.
func (w warp) inverse() warp {
	wide := w.east.Rect.Inset(-w.reach())
	east, south := w.cutGrid(w.east, wide), w.cutGrid(w.south, wide)
	back := warp{w.level, w.grid(w.east.Rect), w.grid(w.east.Rect)}
	w.eachPlace(func(i int, at point) {
		shift := point{-w.east.Data[i], -w.south.Data[i]}
		for range 2 {
			from := at.plus(shift)
			shift = point{-bilinear(east, from), -bilinear(south, from)}
		}
		back.east.Data[i], back.south.Data[i] = shift.x, shift.y
	})
	return back
}

func (w warp) apply(g *grid) *grid {
	from, out := w.cutGrid(g, g.Rect.Inset(-w.reach())), w.grid(g.Rect)
	w.eachPlace(func(i int, at point) { out.Data[i] = bicubic(from, at.plus(point{w.east.Data[i], w.south.Data[i]})) })
	return out
}

func (w warp) eachPlace(visit func(i int, at point)) {
	r := w.east.Rect
	work.Rows(r.Min.Y, r.Max.Y, func(y int) {
		for x := r.Min.X; x < r.Max.X; x++ {
			visit(w.east.Index(x, y), point{float32(x), float32(y)})
		}
	})
}

// bilinear interpolates g at a place within it.
func bilinear(g *grid, at point) float32 { return bilinearAt(g.Data, g.Index(0, 0), g.Rect.Dx(), at) }

// bilinearAt interpolates at an offset from z[i]. Sample and offset stay apart, so
// that precision is the same in every window.
func bilinearAt(z []float32, i, width int, offset point) float32 {
	x, u := split(offset.x)
	y, v := split(offset.y)
	return exact.BilinearAt(z, i+y*width+x, width, u, v)
}

// bicubic interpolates g at a place well within it.
func bicubic(g *grid, at point) float32 {
	x, u := split(at.x)
	y, v := split(at.y)
	z, width := g.Data[g.Index(x-1, y-1):], g.Rect.Dx()
	var rows [4]float32
	for j := range rows {
		rows[j] = cubic([4]float32(z[j*width:]), u)
	}
	return cubic(rows, v)
}

// cubic interpolates between z[1] and z[2] by Catmull-Rom. At t = 0.5 it equals [halfway].
func cubic(z [4]float32, t float32) float32 {
	rise := z[2] - z[1]
	bulge := exact.Lerp(z[1]-z[0]-rise, rise-(z[3]-z[2]), t)
	return z[1] + float32(t*(rise+float32(0.5*(1-t)*bulge)))
}
