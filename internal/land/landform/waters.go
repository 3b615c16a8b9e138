package landform

import (
	"context"
	"math"
	"slices"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/internal/land/hydro"
)

// waters is a stage's rivers and lakes as lines. It may be nil.
type waters struct {
	find finder
	// moved says that a step has changed the ground in a way that the lines cannot follow.
	moved bool
}

type finder func(context.Context) (hydro.Waters, error)

// after returns the waters that a step leaves.
func (w *waters) after(step Step, masked bool) *waters {
	switch {
	case step.Landscape != nil && (!masked || w == nil):
		return &waters{step.Landscape.Waters, masked}
	case w == nil:
		return nil
	case step.Landscape != nil:
		return &waters{w.joinedTo(step.Landscape.Waters), true}
	case step.Remap != nil && !masked:
		return w.remapped(step.Remap)
	}
	return &waters{w.find, true}
}

// joinedTo lists other's rivers after w's own.
func (w *waters) joinedTo(other finder) finder {
	return func(ctx context.Context) (hydro.Waters, error) {
		all, err := w.find(ctx)
		if err != nil {
			return all, err
		}
		more, err := other(ctx)
		own := len(all.Rivers)
		for _, river := range more.Rivers {
			if river.Into >= 0 {
				river.Into += own
			}
			all.Rivers = append(all.Rivers, river)
		}
		return all, err
	}
}

// remapped does to the lines what [Patch.mapWater] does to the channels.
func (w *waters) remapped(f func(z float32) float32) *waters {
	if w == nil {
		return nil
	}
	move := func(s *hydro.Station) bool {
		// The surface moves as the banks do, and the lakes and rivers that it meets.
		s.Surface, s.Depth = f(s.Surface), f(s.Surface)-f(s.Surface-s.Depth)
		return s.Depth > 0
	}
	return &waters{moved: w.moved, find: func(ctx context.Context) (hydro.Waters, error) {
		found, err := w.find(ctx)
		found.Rivers = hydro.Rework(found.Rivers, func(s []hydro.Station) [][]hydro.Station {
			return hydro.Where(s, move)
		})
		const shallows = 1 // metres; a lake whose bed does not stay below its level so far down is gone
		found.Lakes = slices.DeleteFunc(found.Lakes, func(l hydro.Lake) bool {
			return f(l.Level-shallows) >= f(l.Level)
		})
		for i := range found.Lakes {
			found.Lakes[i].Level = f(found.Lakes[i].Level)
		}
		return found, err
	}}
}

// Waters returns the stage's rivers and lakes. They do not depend on the frame's cells.
func (s Stage) Waters(ctx context.Context, f Frame) (hydro.Waters, error) {
	if s.waters == nil {
		return hydro.Waters{}, nil
	}
	found, err := s.waters.find(ctx)
	if err != nil || !s.waters.moved {
		return found, err
	}
	f = f.WithSide(FineSurvey)
	p := f.NewPatch(f.Bounds(), SetOf(Lake, River))
	if err := s.Fill(ctx, p); err != nil {
		return found, err
	}
	return hydro.Waters{Rivers: p.refit(found.Rivers), Lakes: p.outlineLakes()}, nil
}

// refit lays rivers on the ground of a whole terrain, and drops them where it has no water.
func (p *Patch) refit(rivers []hydro.River) []hydro.River {
	cell := p.Cell()
	at := func(g *heightmap.Grid, s *hydro.Station) float32 {
		return g.At(int(math.Round(s.Place[0]/cell[0])), int(math.Round(s.Place[1]/cell[1])))
	}
	lay := func(s *hydro.Station) bool {
		z, depth, lake := at(p.Height, s), at(p.Channels[River], s), at(p.Channels[Lake], s)
		s.Surface = z + depth
		if z < lake {
			s.Surface = lake
		}
		const across = 3 // cells; a narrower river is drawn shallower than it is
		if float64(s.Width) > across*cell[0] && depth > 0 {
			s.Depth = min(s.Depth, s.Surface-z)
		}
		return depth > 0 || z < lake
	}
	return hydro.Rework(rivers, func(stations []hydro.Station) [][]hydro.Station {
		runs := hydro.Where(stations, lay)
		for _, run := range runs {
			// Where the ground now rises downstream, the water lies that much shallower on it.
			for i := 1; i < len(run); i++ {
				const shallowest = 0.05 // metres
				rise := max(run[i].Surface-run[i-1].Surface, 0)
				run[i].Surface, run[i].Depth = run[i].Surface-rise, max(run[i].Depth-rise, shallowest)
			}
			if mouth := &run[len(run)-1]; mouth.Surface == at(p.Channels[Lake], mouth) {
				hydro.EndAt(run, mouth.Surface)
			}
		}
		return runs
	})
}

// outlineLakes traces the lakes of a whole terrain. It uses up the heights.
func (p *Patch) outlineLakes() []hydro.Lake {
	above, levels := p.Height, p.Channels[Lake]
	for i, level := range levels.Data {
		const dry = 1 // metres; puts the shore between samples
		above.Data[i] = min(above.Data[i]-level, dry)
	}
	return hydro.Outline(above, levels, p.Extent)
}
