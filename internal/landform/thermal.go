package landform

import (
	"context"

	"github.com/terrain/terrain/erosion"
	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/presets"
)

func init() { registerStep(thermal) }

// thermal adds its debris to the sediment that is there.
func thermal(at Setting, keys *presets.Thermal, s Stage) (Step, error) {
	m, err := at.model(s, erosion.NewThermal, erosion.Options{Strength: keys.Strength, Talus: keys.Talus})
	return Step{Leaves: SetOf(Sediment), Apply: func(ctx context.Context, p *Patch) error {
		land, sediment := erosion.Land{Height: p.Height}, p.Channels[Sediment]
		if sediment == nil {
			return m.Fill(ctx, p.Cells, &land)
		}
		land.Sediment = heightmap.New(sediment.Rect, sediment.Cell)
		if err := m.Fill(ctx, p.Cells, &land); err != nil {
			return err
		}
		return sediment.Blend(land.Sediment, heightmap.Max, 1, nil)
	}}, err
}
