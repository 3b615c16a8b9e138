package landform

import (
	"context"
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/terrain/terrain/internal/exact"
	"github.com/terrain/terrain/internal/work"
	"github.com/terrain/terrain/noise"
)

// shapes give the value at a place that is ahead of and beside the centre, in radii.
var shapes = map[string]struct {
	at    func(ahead, beside float64) float64
	wraps bool
}{
	"radial": {func(ahead, beside float64) float64 { return 1 - exact.Hypot(ahead, beside) }, true},
	"linear": {func(ahead, _ float64) float64 { return (1 + ahead) / 2 }, false},
}

// Shapes lists the kinds of [Shape].
func Shapes() []string { return slices.Sorted(maps.Keys(shapes)) }

// A Shape is a simple form with values from 0 to 1.
type Shape struct {
	Kind   string
	Center [2]float64 // metres east and south of the north-west corner
	Radius [2]float64 // in the same two directions
	Toward float64    // degrees clockwise from north
	// Warp moves each point by up to Strength metres, by Noise.
	Strength float64
	Noise    noise.Options
}

// Stage returns the shape as a stage.
func (s Shape) Stage(f Frame) (Stage, error) {
	kind := shapes[s.Kind]
	if f.Tileable && !kind.wraps {
		return Stage{}, fmt.Errorf("a %s shape has edges that differ, so it cannot be tileable", s.Kind)
	}
	warp, err := noisePair(f, s.Noise)
	sin, cos := exact.SinCos(s.Toward)
	offset := func(p *Patch, axis, i int, warp float32) float64 {
		d := p.place(axis, i) + float64(s.Strength*float64(warp)) - s.Center[axis]
		if f.Tileable {
			d -= float64(f.Extent[axis] * math.Round(d/f.Extent[axis]))
		}
		return d / s.Radius[axis]
	}
	return Stage{Lo: 0, Hi: 1, Fill: func(ctx context.Context, p *Patch) error {
		east, south, err := warp(ctx, p)
		if err != nil {
			return err
		}
		r := p.Height.Rect
		work.Rows(r.Min.Y, r.Max.Y, func(y int) {
			row, dx, dy := p.Height.Row(y), east.Row(y), south.Row(y)
			for i := range row {
				e, n := offset(p, 0, r.Min.X+i, dx[i]), -offset(p, 1, y, dy[i])
				row[i] = float32(exact.Clamp(kind.at(float64(e*sin)+float64(n*cos), float64(e*cos)-float64(n*sin)), 0, 1))
			}
		})
		return nil
	}}, err
}
