package landform

import (
	"context"
	"image"
	"slices"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/internal/base/exact"
	"github.com/terrain/terrain/presets"
)

func init() { sources["file"] = fileSource }

// fileSource stretches the imported grid over the frame.
func fileSource(at Setting, l *presets.Layer) (Stage, error) {
	f, g := at.Frame, at.File
	cells := g.Rect.Max.Sub(image.Pt(1, 1))
	lo, hi := g.Range()
	warp, err := newWarp(at, l.Warp)
	return Stage{Fill: func(ctx context.Context, p *Patch) error {
		if warp.strength > 0 {
			return warp.resample(ctx, p, g)
		}
		scale, src := heightmap.Scale{From: cells, To: p.Cells}, g
		if f.Tileable {
			src = g.Wrap(scale.Source(p.Height.Rect), cells)
		}
		scale.Resample(p.Height, src)
		return nil
	}}.eachRow(at.FileRange[0], at.FileRange[1], func(row []float32) {
		for i, v := range row {
			row[i] = exact.Clamp(v, lo, hi) // cubic interpolation overshoots
		}
	}), err
}

// JoinEdges fades opposite edges that differ into each other's mirror image.
func JoinEdges(g *heightmap.Grid) {
	width, height := g.Rect.Dx(), g.Rect.Dy()
	join := func(length, along, lines, across int) {
		differ := false
		for line := range lines {
			differ = differ || g.Data[line*across] != g.Data[line*across+(length-1)*along]
		}
		for i, band := 0, max(length/8, 1); differ && i < band; i++ {
			t := float32(0.5 * exact.Smoothstep(float32(band), 0, float32(i)))
			for line := range lines {
				a, b := &g.Data[line*across+i*along], &g.Data[line*across+(length-1-i)*along]
				*a, *b = float32((1-t)**a)+float32(t**b), float32((1-t)**b)+float32(t**a)
			}
		}
	}
	join(width, 1, height, width)
	join(height, width, width, 1)
}

// Deterrace smooths heights that were rounded to whole steps, without moving any
// by more than half a step.
func Deterrace(g *heightmap.Grid) {
	lo, hi := g.Range()
	step := hi - lo
	for i, v := range g.Data[1:] {
		if d := max(v-g.Data[i], g.Data[i]-v); d > 0 {
			step = min(step, d)
		}
	}
	rounded := slices.Clone(g.Data)
	for _, cells := range []float64{8, 6, 4, 3, 2, 2, 1, 1, 0.7} {
		g.Blur(cells * g.Cell)
		for i, v := range rounded {
			g.Data[i] = exact.Clamp(g.Data[i], v-float32(step/2), v+float32(step/2))
		}
	}
}
