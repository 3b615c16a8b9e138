package landform

import (
	"context"
	"image"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/internal/land/geomorph"
	"github.com/terrain/terrain/internal/land/hydro"
)

// AwaitsWater reports whether a step has left rain and lake basins on s, for [Stage.Watered] to use.
func (s Stage) AwaitsWater() bool { return len(s.landscapes) > 0 }

// Watered returns s with rivers and lakes found on its ground, and carved into it. Steps only shape
// the ground, so this comes once, after the last of them. s must await water.
func (s Stage) Watered(at Setting) (Stage, error) {
	catchment := func(ctx context.Context, cells image.Point, dst geomorph.Land) error {
		p := &Patch{Frame: at.Frame, Height: dst.Height}
		p.Cells, p.omits = cells, omitGullies
		p.Channels[Sediment], p.Channels[rain], p.Channels[basin] = dst.Sediment, dst.Rain, dst.Basin
		return s.Fill(ctx, p)
	}
	m, err := at.Share(geomorph.NewWater(catchment, s.landscapes))
	if err != nil {
		return s, err
	}
	out := s.Then(Step{Leaves: SetOf(Flow, Lake, River), Apply: func(ctx context.Context, p *Patch) error {
		return m.Carve(ctx, p.Cells, p.land())
	}}, nil)
	out.Has &^= SetOf(rain, basin)
	out.landscapes, out.waters = nil, m.Waters
	return out, nil
}

// Waters returns the stage's natural rivers and lakes, which are the same at every size.
func (s Stage) Waters(ctx context.Context) (hydro.Waters, error) {
	if s.waters == nil {
		return hydro.Waters{}, nil
	}
	return s.waters(ctx)
}

// stretchedWaters returns the stage's waters with their heights passed through stretch, which must be increasing.
func (s Stage) stretchedWaters(stretch func(z float32) float32) func(context.Context) (hydro.Waters, error) {
	return func(ctx context.Context) (hydro.Waters, error) {
		w, err := s.Waters(ctx)
		for _, river := range w.Rivers {
			for i, at := range river.Stations {
				surface := stretch(at.Surface)
				river.Stations[i].Surface, river.Stations[i].Depth = surface, surface-stretch(at.Surface-at.Depth)
			}
		}
		for i, lake := range w.Lakes {
			w.Lakes[i].Level = stretch(lake.Level)
		}
		return w, err
	}
}

// stretchWater does to the channels what [Stage.stretchedWaters] does to the lines. The heights are not yet stretched.
func (p *Patch) stretchWater(stretch func(z float32) float32) {
	if river := p.Channels[River]; river != nil {
		for i, depth := range river.Data {
			if z := p.Height.Data[i]; depth > 0 {
				river.Data[i] = stretch(z+depth) - stretch(z)
			}
		}
	}
	if lake := p.Channels[Lake]; lake != nil {
		for i, level := range lake.Data {
			if level != geomorph.NoLake {
				lake.Data[i] = stretch(level)
			}
		}
	}
}

// TakeWater returns the depth of lakes and rivers, or nil if the patch has no
// water. It uses up their channels.
func (p *Patch) TakeWater(seaLevel float32) *heightmap.Grid {
	depth := p.Channels[River]
	if depth == nil || p.Channels[Lake] == nil {
		return nil
	}
	p.land().AddLakesToRivers(seaLevel)
	p.Channels[River], p.Channels[Lake] = nil, nil
	return depth
}
