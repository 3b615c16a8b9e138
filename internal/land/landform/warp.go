package landform

import (
	"context"
	"image"
	"math"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/internal/base/exact"
	"github.com/terrain/terrain/internal/base/plane"
	"github.com/terrain/terrain/internal/base/work"
	"github.com/terrain/terrain/noise"
	"github.com/terrain/terrain/presets"
)

// A warp moves each place of a layer that is not noise, by up to strength metres each way.
type warp struct {
	noise    noisePair
	strength float64
}

// newWarp returns one that moves nothing if keys is nil.
func newWarp(at Setting, keys *presets.Warp) (warp, error) {
	if keys == nil {
		return warp{}, nil
	}
	pair, err := newNoisePair(at.Frame, noise.Options{
		Seed: at.Seed, Scale: keys.Scale, Octaves: keys.Octaves, Animated: at.Loop > 0, Loop: at.Loop,
	})
	return warp{pair, keys.Strength}, err
}

// sampleAt returns how far each sample of a patch moves, by its index.
func (w warp) sampleAt(ctx context.Context, p *Patch) (func(i int) plane.Point, error) {
	if w.strength == 0 {
		return func(int) plane.Point { return plane.Point{} }, nil
	}
	east, south, err := w.noise.sampleAt(ctx, p)
	return func(i int) plane.Point {
		return plane.Point{float64(east.Data[i]), float64(south.Data[i])}.Times(w.strength)
	}, err
}

// resample sets a patch from a grid that covers the terrain.
func (w warp) resample(ctx context.Context, p *Patch, g *heightmap.Grid) error {
	moved, err := w.sampleAt(ctx, p)
	if err != nil {
		return err
	}
	r, cells := p.Height.Rect, g.Rect.Max.Sub(image.Pt(1, 1))
	work.Rows(r.Min.Y, r.Max.Y, func(y int) {
		for x := r.Min.X; x < r.Max.X; x++ {
			i := p.Height.Index(x, y)
			at := plane.Point{p.place(0, x), p.place(1, y)}.Plus(moved(i))
			column, row := at[0]*float64(cells.X)/p.Extent[0], at[1]*float64(cells.Y)/p.Extent[1]
			p.Height.Data[i] = Cubic(g, column, row, p.Tileable)
		}
	})
	return nil
}

// Cubic returns the Catmull-Rom value between the samples of a grid that starts at 0, 0.
// Beyond its edges the grid wraps, or else repeats its outermost samples.
func Cubic(g *heightmap.Grid, column, row float64, wraps bool) float32 {
	taps := func(at float64, cells int) (index [4]int, share float32) {
		whole := math.Floor(at)
		for k := range index {
			index[k] = min(max(int(whole)+k-1, 0), cells)
			if wraps {
				index[k] = exact.Mod(int(whole)+k-1, cells)
			}
		}
		return index, float32(at - whole)
	}
	xs, east := taps(column, g.Rect.Max.X-1)
	ys, south := taps(row, g.Rect.Max.Y-1)
	var rows [4]float32
	for k, y := range ys {
		rows[k] = catmullRom([4]float32{g.At(xs[0], y), g.At(xs[1], y), g.At(xs[2], y), g.At(xs[3], y)}, east)
	}
	return catmullRom(rows, south)
}

// catmullRom returns the value at a share of the way from v[1] to v[2]. It is the straight line,
// less a bow that follows the second differences at both ends.
func catmullRom(v [4]float32, t float32) float32 {
	bow := exact.Lerp((v[0]-v[1])+(v[2]-v[1]), (v[1]-v[2])+(v[3]-v[2]), t)
	return exact.Lerp(v[1], v[2], t) - float32(t*(1-t)*bow/2)
}
