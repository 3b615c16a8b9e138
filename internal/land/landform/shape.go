package landform

import (
	"cmp"
	"context"
	"fmt"
	"math"

	"github.com/terrain/terrain/internal/base/exact"
	"github.com/terrain/terrain/internal/base/work"
	"github.com/terrain/terrain/presets"
)

// shapes give the value at a place that is ahead of and beside the centre, in radii.
var shapes = map[string]struct {
	at    func(ahead, beside float64) float64
	wraps bool
}{
	"radial": {func(ahead, beside float64) float64 { return 1 - exact.Hypot(ahead, beside) }, true},
	"linear": {func(ahead, _ float64) float64 { return (1 + ahead) / 2 }, false},
}

func init() { sources["shape"] = shapeSource }

func shapeSource(at Setting, l *presets.Layer) (Stage, error) {
	middle := [2]float64{at.Frame.Extent[0] / 2, at.Frame.Extent[1] / 2}
	radius := *cmp.Or(l.Radius, new(min(middle[0], middle[1])))
	s := shape{kind: l.Shape, center: middle, radius: [2]float64{radius, radius}, toward: l.Toward}
	if l.Center != nil {
		s.center = *l.Center
	}
	var err error
	s.warp, err = newWarp(at, l.Warp)
	if err != nil {
		return Stage{}, err
	}
	return s.stage(at.Frame)
}

// A shape is a simple form with values from 0 to 1.
type shape struct {
	kind   string
	center [2]float64 // metres east and south of the north-west corner
	radius [2]float64 // in the same two directions
	toward float64    // degrees clockwise from north
	warp   warp
}

func (s shape) stage(f Frame) (Stage, error) {
	kind := shapes[s.kind]
	if f.Tileable && !kind.wraps {
		return Stage{}, fmt.Errorf("a %s shape has edges that differ, so it cannot be tileable", s.kind)
	}
	sin, cos := exact.SinCos(s.toward)
	offset := func(axis int, place float64) float64 {
		d := place - s.center[axis]
		if f.Tileable {
			d -= float64(f.Extent[axis] * math.Round(d/f.Extent[axis]))
		}
		return d / s.radius[axis]
	}
	return Stage{Lo: 0, Hi: 1, Fill: func(ctx context.Context, p *Patch) error {
		moved, err := s.warp.sampleAt(ctx, p)
		if err != nil {
			return err
		}
		value := func(e, n float64) float32 {
			ahead, beside := float64(e*sin)+float64(n*cos), float64(e*cos)-float64(n*sin)
			return float32(exact.Clamp(kind.at(ahead, beside), 0, 1))
		}
		r := p.Height.Rect
		columns, unmoved := p.columns(r), make([]float64, r.Dx())
		for i, east := range columns {
			unmoved[i] = offset(0, east)
		}
		work.Rows(r.Min.Y, r.Max.Y, func(y int) {
			row, south := p.Height.Row(y), p.place(1, y)
			if s.warp.strength == 0 {
				n := -offset(1, south)
				for i, e := range unmoved {
					row[i] = value(e, n)
				}
				return
			}
			for i, east := range columns {
				by := moved(p.Height.Index(r.Min.X+i, y))
				row[i] = value(offset(0, east+by[0]), -offset(1, south+by[1]))
			}
		})
		return nil
	}}, nil
}
