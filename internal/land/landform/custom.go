package landform

import (
	"context"
	"fmt"
	"math"

	"github.com/terrain/terrain/presets"
)

func init() {
	sources["custom"] = customSource
	registerStep(customStep)
}

func customSource(at Setting, l *presets.Layer) (Stage, error) {
	return Stage{Lo: 0, Hi: 1, Fill: runProgram(at, l.Custom)}, nil
}

// widestCustomHalo, in cells, bounds the memory of a window.
const widestCustomHalo = 2048

func customStep(at Setting, keys *presets.Custom, _ Stage) (Step, error) {
	halo := at.Program.Halo
	finest := min(at.Frame.Cell()[0], at.Frame.WithSide(FineSurvey).Cell()[0])
	if !(halo >= 0 && halo <= widestCustomHalo*finest) {
		return Step{}, fmt.Errorf("%s has a halo of %g m; here it can be from 0 to %g",
			keys.Name, halo, widestCustomHalo*finest)
	}
	return Step{
		Halo:  func(f Frame) int { return int(math.Ceil(halo / min(f.Cell()[0], f.Cell()[1]))) },
		Apply: runProgram(at, keys.Name),
	}, nil
}

// runProgram refuses values that would spoil every later stage.
func runProgram(at Setting, name string) func(context.Context, *Patch) error {
	return func(ctx context.Context, p *Patch) error {
		if err := at.Program.Run(ctx, p.Height, p.Frame, at.Seed); err != nil {
			return fmt.Errorf("%s: %w", name, err)
		}
		for _, v := range p.Height.Data {
			if !(math.Abs(float64(v)) <= math.MaxFloat32) {
				return fmt.Errorf("%s gave %g, which is no height", name, v)
			}
		}
		return nil
	}
}
