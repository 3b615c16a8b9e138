package landform

import (
	"context"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/internal/land/geomorph"
	"github.com/terrain/terrain/presets"
)

func init() { registerStep(thermal) }

func thermal(at Setting, keys *presets.Thermal, s Stage) (Step, error) {
	o := geomorph.Options{Strength: keys.Strength, Talus: keys.Talus, Spacing: geomorph.DefaultSpacing}
	m, err := at.model(s, geomorph.NewThermal, o)
	return debrisStep(m), err
}

// debrisStep returns the step that gives a model's ground, and adds its debris to
// the sediment that is there.
func debrisStep(m *geomorph.Model) Step {
	return Step{Leaves: SetOf(Sediment), Apply: func(ctx context.Context, p *Patch) error {
		land, sediment := geomorph.Land{Height: p.Height}, p.Channels[Sediment]
		if sediment == nil {
			return m.Fill(ctx, p.Cells, land)
		}
		land.Sediment = heightmap.New(sediment.Rect, sediment.Cell)
		if err := m.Fill(ctx, p.Cells, land); err != nil {
			return err
		}
		return sediment.Blend(land.Sediment, heightmap.Max, 1, nil)
	}}
}
