package landform

import (
	"cmp"
	"context"

	"github.com/terrain/terrain/internal/land/geomorph"
	"github.com/terrain/terrain/presets"
)

func init() { registerStep(detail) }

// The step has no keys for the rock, so it takes erode's defaults.
const detailTalus, detailFaults = 38, 0.3

// detail adds valleys and rock. Its model reads the stage itself, so the step needs no halo.
func detail(at Setting, keys *presets.Detail, s Stage) (Step, error) {
	if keys.Strength == 0 {
		return Step{}, nil
	}
	below := *cmp.Or(keys.Below, at.MeasuredCell, new(2*keys.Spacing))
	if cell := at.Frame.Cell()[0]; cell > 0.99*below {
		at.Notef("detail adds only what is finer than %.3g m, and the cells are %.3g m; raise size, or lower cell",
			below, cell)
	}
	o := at.placed(geomorph.Options{
		Strength: keys.Strength, Spacing: keys.Spacing, Gullies: keys.Gullies, Crags: keys.Crags,
		Talus: detailTalus, Faults: detailFaults,
	})
	return Step{Replaces: always, IsDetail: true, Apply: func(ctx context.Context, p *Patch) error {
		source, plain := s.source(p.Frame), p.Frame
		source.Origin = p.Origin
		plain.omits |= omitDetail
		d := geomorph.Detail{Below: below, IsMeasured: at.MeasuredCell != nil, Guide: s.source(plain)}
		m, err := geomorph.NewDetail(source, o, d)
		if err != nil {
			return err
		}
		return m.Fill(ctx, p.Cells, geomorph.Land{Height: p.Height})
	}}, nil
}
