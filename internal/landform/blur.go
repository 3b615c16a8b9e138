package landform

import (
	"context"
	"image"
	"math"

	"github.com/terrain/terrain/heightmap"
)

// widestBlur is the largest radius, in cells, that is blurred directly. A wider
// blur works on a coarser frame, so that its halo does not grow with the size.
const widestBlur = 12

// Blur returns a step that smooths s by a Gaussian with the given radius in metres.
func Blur(s Stage, radius float64) Step {
	cells := func(f Frame) float64 { return radius / f.Step()[0] }
	reach := func(f Frame) int { return int(math.Ceil(3*cells(f))) + 1 }
	return Step{
		Lo: s.Lo, Hi: s.Hi,
		Reach: func(f Frame) int {
			if cells(f) > widestBlur {
				return 0
			}
			return reach(f)
		},
		Apply: func(ctx context.Context, p *Patch) error {
			if cells(p.Frame) <= widestBlur {
				p.Height.Blur(radius)
				return nil
			}
			coarse := p.Frame
			for cells(coarse) > widestBlur && coarse.Cells.X > 1 {
				coarse.Cells = coarse.Cells.Add(image.Pt(1, 1)).Div(2)
			}
			scale := heightmap.Scale{From: coarse.Cells, To: p.Cells}
			g, err := s.sample(ctx, coarse, scale.Source(p.Height.Rect).Inset(-min(reach(coarse), 3*widestBlur+1)))
			if err != nil {
				return err
			}
			g.Blur(min(radius, widestBlur*g.Cell))
			scale.Resample(p.Height, g)
			return nil
		},
	}
}
