package landform

import (
	"context"
	"image"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/internal/land/geomorph"
	"github.com/terrain/terrain/presets"
)

func init() { registerStep(erode) }

func erode(at Setting, keys *presets.Erode, s Stage) (Step, error) {
	if keys.Strength == 0 {
		return Step{}, nil
	}
	m, err := at.model(s, geomorph.New, geomorph.Options{
		Strength: keys.Strength, Talus: keys.Talus, Sediment: keys.Sediment, Gullies: keys.Gullies, Crags: keys.Crags,
		Strata: keys.Strata, Rounding: keys.Rounding, Lakes: keys.Lakes, Rivers: keys.Rivers,
		Spacing: keys.Spacing, Dip: keys.Dip, Faults: keys.Faults, Inflow: inflow(at.Frame, keys),
	})
	return landscapeStep(m), err
}

// landscapeStep returns the step that gives a model's ground, and its rain and lake basins.
func landscapeStep(m *geomorph.Model) Step {
	fill := func(ctx context.Context, p *Patch) error {
		land := p.land()
		land.Flow = nil // it comes from the water, which is found later
		return m.Fill(ctx, p.Cells, land)
	}
	return Step{Apply: fill, Replaces: always, Leaves: SetOf(Sediment, rain, basin), Landscape: m}
}

// inflow returns the catchment, in km², of the river that enters the terrain. A
// large terrain makes rivers of its own, and weak erosion is to keep the input's shape.
func inflow(f Frame, keys *presets.Erode) float64 {
	if keys.Inflow != nil {
		return *keys.Inflow
	}
	const smallKm2, riverKm2, matureStrength = 20, 12, 0.5
	if f.Extent[0]*f.Extent[1] > smallKm2*1e6 || keys.Strength < matureStrength || keys.Rivers == 0 {
		return 0
	}
	return riverKm2
}

// model builds a model on the ground that s gives, and passes it through Share.
func (at Setting) model(s Stage, build geomorph.Builder, o geomorph.Options) (*geomorph.Model, error) {
	m, err := build(s.source(at.Frame), at.placed(o))
	if err != nil {
		return nil, err
	}
	return at.Share(m)
}

// placed returns the options with the terrain's sea, seed and edges.
func (at Setting) placed(o geomorph.Options) geomorph.Options {
	o.SeaLevel, o.Seed, o.Tileable, o.Draft = at.SeaLevel, at.Seed, at.Frame.Tileable, at.Draft
	return o
}

// source returns s as the ground that a model starts from.
func (s Stage) source(f Frame) geomorph.Source {
	fill := func(ctx context.Context, cells image.Point, dst *heightmap.Grid) error {
		p := &Patch{Frame: f, Height: dst}
		p.Cells = cells
		return s.Fill(ctx, p)
	}
	return geomorph.Source{Extent: f.Extent, Fill: fill}
}

// WithFlow returns s with a Flow channel, traced over its ground as it stands.
func (s Stage) WithFlow(at Setting) (Stage, error) {
	m, err := at.model(s, geomorph.NewFlow, geomorph.Options{})
	return s.Then(Step{Leaves: SetOf(Flow), Apply: func(ctx context.Context, p *Patch) error {
		if p.Channels[Flow] == nil {
			return nil
		}
		return m.Fill(ctx, p.Cells, geomorph.Land{Height: p.Height.Clone(), Flow: p.Channels[Flow]})
	}}, nil), err
}
