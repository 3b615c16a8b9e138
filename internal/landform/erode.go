package landform

import (
	"context"
	"image"

	"github.com/terrain/terrain/erosion"
	"github.com/terrain/terrain/heightmap"
)

// Source returns s as ground for package erosion.
func (s Stage) Source(f Frame) erosion.Source {
	return erosion.Source{Extent: f.Extent, Fill: func(ctx context.Context, cells image.Point, dst *heightmap.Grid) error {
		p := &Patch{Frame: f, Land: erosion.Land{Height: dst}}
		p.Cells = cells
		return s.Fill(ctx, p)
	}}
}

// Erode returns a step that replaces s by a model of its erosion. A model that
// adds to the traces of an earlier one, as talus does to a river's, keeps them.
func Erode(s Stage, m *erosion.Model, keepsTraces bool) Step {
	return Step{Lo: s.Lo, Hi: s.Hi, Replaces: !keepsTraces, Waters: !keepsTraces, Apply: func(ctx context.Context, p *Patch) error {
		if !keepsTraces {
			return m.Fill(ctx, p.Cells, &p.Land)
		}
		fresh := p.like(p.Height.Rect)
		if err := m.Fill(ctx, p.Cells, &fresh.Land); err != nil {
			return err
		}
		copy(p.Height.Data, fresh.Height.Data)
		for i, g := range p.Grids()[1:] {
			if *g != nil {
				if err := (*g).Blend(*fresh.Grids()[i+1], heightmap.Max, 1, nil); err != nil {
					return err
				}
			}
		}
		return nil
	}}
}
