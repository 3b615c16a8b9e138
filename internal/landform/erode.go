package landform

import (
	"context"
	"image"

	"github.com/terrain/terrain/erosion"
	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/presets"
)

func init() { registerStep(erode) }

func erode(at Setting, keys *presets.Erode, s Stage) (Step, error) {
	if keys.Strength == 0 {
		return Step{}, nil
	}
	m, err := at.model(s, erosion.New, erosion.Options{
		Strength: keys.Strength, Talus: keys.Talus, Sediment: keys.Sediment, Gullies: keys.Gullies, Crags: keys.Crags,
		Strata: keys.Strata, Rounding: keys.Rounding, Lakes: keys.Lakes, Rivers: keys.Rivers,
	})
	return Step{Replaces: true, Leaves: SetOf(Flow, Sediment, Lake, River), Apply: func(ctx context.Context, p *Patch) error {
		c := p.Channels
		land := erosion.Land{Height: p.Height, Flow: c[Flow], Sediment: c[Sediment], Lake: c[Lake], River: c[River]}
		return m.Fill(ctx, p.Cells, &land)
	}}, err
}

// model returns a shared model of the ground that s gives.
func (at Setting) model(
	s Stage, build func(erosion.Source, erosion.Options) (*erosion.Model, error), o erosion.Options,
) (*erosion.Model, error) {
	o.SeaLevel, o.Seed, o.Tileable = at.SeaLevel, at.Seed, at.Frame.Tileable
	frame := at.Frame // a cached model must not keep the whole setting alive
	fill := func(ctx context.Context, cells image.Point, dst *heightmap.Grid) error {
		p := &Patch{Frame: frame, Height: dst}
		p.Cells = cells
		return s.Fill(ctx, p)
	}
	m, err := build(erosion.Source{Extent: at.Frame.Extent, Fill: fill}, o)
	if err != nil {
		return nil, err
	}
	return at.Share(m)
}

// WithFlow returns s with a Flow channel, traced over its ground as it stands.
func (s Stage) WithFlow(at Setting) (Stage, error) {
	m, err := at.model(s, erosion.NewFlow, erosion.Options{})
	return s.Then(Step{Leaves: SetOf(Flow), Apply: func(ctx context.Context, p *Patch) error {
		if p.Channels[Flow] == nil {
			return nil
		}
		return m.Fill(ctx, p.Cells, &erosion.Land{Height: p.Height.Clone(), Flow: p.Channels[Flow]})
	}}, nil), err
}
