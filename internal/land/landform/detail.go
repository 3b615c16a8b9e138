package landform

import (
	"cmp"
	"context"

	"github.com/terrain/terrain/internal/land/geomorph"
	"github.com/terrain/terrain/presets"
)

func init() { registerStep(detail) }

// The step has no keys for the rock, which is that of erode by default.
const detailTalus, detailFaults = 38, 0.3

// detail reads its own halo, on each of its levels.
func detail(at Setting, keys *presets.Detail, s Stage) (Step, error) {
	if keys.Strength == 0 {
		return Step{}, nil
	}
	below := cmp.Or(at.MeasuredCell, 2*keys.Spacing)
	if keys.Below != nil {
		below = *keys.Below
	}
	if cell := at.Frame.Cell()[0]; cell > 0.99*below {
		at.Notef("detail adds only what is finer than %.3g m, and the cells are %.3g m; raise size, or lower cell",
			below, cell)
	}
	o := at.placed(geomorph.Options{
		Strength: keys.Strength, Spacing: keys.Spacing, Gullies: keys.Gullies, Crags: keys.Crags,
		Talus: detailTalus, Faults: detailFaults,
	})
	return Step{Replaces: s.Has == 0, Apply: func(ctx context.Context, p *Patch) error {
		source := s.source(p.Frame)
		source.Origin = p.Origin
		m, err := geomorph.NewDetail(source, o, below, at.MeasuredCell > 0)
		if err != nil {
			return err
		}
		return m.Fill(ctx, p.Cells, geomorph.Land{Height: p.Height})
	}}, nil
}
