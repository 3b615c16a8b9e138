package landform

import (
	"context"
	"image"
	"math"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/presets"
)

// widestBlur is the largest radius, in cells, that is blurred directly. A wider
// blur works on a coarser frame, so that its halo does not grow with the size.
const widestBlur = 12

func init() { registerStep(blur) }

// blur smooths by a Gaussian.
func blur(_ Setting, keys *presets.Blur, _ Stage) (Step, error) {
	radius := keys.Radius
	cells := func(f Frame) float64 { return radius / f.Cell()[0] }
	halo := func(f Frame) int { return int(math.Ceil(3*cells(f))) + 1 }
	return Step{
		Rereads:  true,
		Replaces: func(f Frame) bool { return cells(f) > widestBlur },
		Halo: func(f Frame) int {
			if cells(f) > widestBlur {
				return 0
			}
			return halo(f)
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
			g, err := p.reread(ctx, coarse.Cells, scale.Source(p.Height.Rect).Inset(-min(halo(coarse), 3*widestBlur+1)))
			if err != nil {
				return err
			}
			g.Blur(min(radius, widestBlur*g.Cell))
			scale.Resample(p.Height, g)
			return nil
		},
	}, nil
}
