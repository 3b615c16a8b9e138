package erosion

import (
	"context"
	"image"
	"math"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/internal/exact"
	"github.com/terrain/terrain/internal/work"
	"github.com/terrain/terrain/noise"
)

// maxBend is the furthest that enlarging moves a sample, in the parent's cells.
const maxBend = 2

// bends are how far enlarging moves bare rock, and ground under sediment.
type bends struct{ rock, plain float32 }

// parentWindow returns the parent's samples that enlarge reads to fill r.
func parentWindow(r image.Rectangle) image.Rectangle {
	return image.Rect(r.Min.X>>1, r.Min.Y>>1, r.Max.X>>1, r.Max.Y>>1).Inset(-maxBend - 3)
}

// enlarge doubles the resolution of the parent's ground, which covers
// parentWindow(r). It bends it by smooth noise,
// because valleys would otherwise keep the straight runs of every coarser grid.
func (l level) enlarge(ctx context.Context, parent *ground, r image.Rectangle, bend bends) (*ground, error) {
	shape := noise.Options{Scale: 11, Octaves: 1}
	if l.index > drainageLevel { // rivers no longer need such tight bends, whose weave would show
		shape = noise.Options{Scale: 19, Octaves: 3, Lacunarity: 1.55, Persistence: 0.8}
	}
	east, err := l.grain(ctx, bendEast, shape, r)
	if err != nil {
		return nil, err
	}
	south, err := l.grain(ctx, bendSouth, shape, r)
	if err != nil {
		return nil, err
	}
	out := parent.mapped(func(*heightmap.Grid) *heightmap.Grid { return l.grid(r) })
	stride := parent.height.Rect.Dx()
	work.Rows(r.Min.Y, r.Max.Y, func(y int) {
		i := out.height.Index(r.Min.X, y)
		for x := r.Min.X; x < r.Max.X; x, i = x+1, i+1 {
			// Whole and fraction stay apart, so that precision is the same everywhere.
			u, v, far := float32(0.5*float32(x&1)), float32(0.5*float32(y&1)), bend.rock
			if bend.plain != bend.rock {
				far = exact.Lerp(far, bend.plain, bilinear(parent.cover.Data[parent.cover.Index(x>>1, y>>1):], stride, u, v))
			}
			dx, u := split(u + float32(far*east.Data[i]))
			dy, v := split(v + float32(far*south.Data[i]))
			at := parent.height.Index(x>>1+dx, y>>1+dy)
			out.height.Data[i] = bicubic(parent.height.Data[at-stride-1:], stride, u, v)
			if parent.cover != nil {
				out.cover.Data[i] = bilinear(parent.cover.Data[at:], stride, u, v)
			}
			if parent.discharge != nil {
				out.discharge.Data[i] = bilinear(parent.discharge.Data[at:], stride, u, v)
				out.lake.Data[i] = parent.lake.Data[at+int(u+0.5)+int(v+0.5)*stride]
			}
		}
	})
	return out, nil
}

func split(v float32) (whole int, fraction float32) {
	floor := float32(math.Floor(float64(v)))
	return int(floor), v - floor
}

func bilinear(z []float32, stride int, u, v float32) float32 {
	return exact.Lerp(exact.Lerp(z[0], z[1], u), exact.Lerp(z[stride], z[stride+1], u), v)
}

func bicubic(z []float32, stride int, u, v float32) float32 {
	w0, w2, w3 := cubicWeights(u)
	var rows [4]float32
	for j := range rows {
		row := z[j*stride:][:4]
		rows[j] = row[1] + float32(w0*(row[0]-row[1])) + float32(w2*(row[2]-row[1])) + float32(w3*(row[3]-row[1]))
	}
	w0, w2, w3 = cubicWeights(v)
	return rows[1] + float32(w0*(rows[0]-rows[1])) + float32(w2*(rows[2]-rows[1])) + float32(w3*(rows[3]-rows[1]))
}

// cubicWeights returns the Catmull-Rom weights of the samples at -1, 1 and 2.
func cubicWeights(t float32) (w0, w2, w3 float32) {
	h := float32(0.5 * t * (t - 1))
	w0, w3 = float32(h*(1-t)), float32(h*t)
	return w0, t + w0 - w3 - w3, w3
}

// restoreDetail adds to height, a grid of the given cells that was made from the
// coarser level, the detail of the input that the coarser level could not hold.
// Cover buries it.
func (l level) restoreDetail(ctx context.Context, cells image.Point, height, cover *heightmap.Grid) error {
	kept := l.process.keeps(l.Model)
	scale := heightmap.Scale{From: l.cells, To: cells}
	coarse, err := l.input(ctx, scale.Source(height.Rect))
	if err != nil {
		return err
	}
	smooth, fine := heightmap.New(height.Rect, height.Cell), heightmap.New(height.Rect, height.Cell)
	if err := l.source.fill(ctx, cells, fine); err != nil {
		return err
	}
	scale.Resample(smooth, coarse)
	work.Rows(height.Rect.Min.Y, height.Rect.Max.Y, func(y int) {
		z, buried, was := height.Row(y), cover.Row(y), smooth.Row(y)
		for x, v := range fine.Row(y) {
			z[x] += float32(kept * (1 - buried[x]) * (v - was[x]))
		}
	})
	return nil
}
