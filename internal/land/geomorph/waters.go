package geomorph

import (
	"context"
	"image"

	"github.com/terrain/terrain/internal/land/hydro"
)

// Waters returns the rivers and the lakes that the model draws at every size.
func (m *Model) Waters(ctx context.Context) (w hydro.Waters, err error) {
	l := m.level(m.first)
	g, err := l.shared(ctx)
	if err != nil || g.drainage == nil {
		return w, err
	}
	d, extent := g.drainage, m.source.Extent
	metres := func(v float32, axis, cells int) float64 { return float64(float64(v) * extent[axis] / float64(cells)) }
	for _, s := range d.streams {
		river := hydro.River{Into: int(s.into)}
		for _, at := range s.stations {
			if at.wet > 0 {
				place := hydro.Place{metres(at.x, 0, l.cells.X), metres(at.y, 1, l.cells.Y)}
				next := hydro.Station{Place: place, Surface: at.level, Width: at.width, Depth: at.depth}
				river.Stations = append(river.Stations, next)
			}
		}
		w.Rivers = append(w.Rivers, river)
	}
	w.Rivers = hydro.Clip(w.Rivers, extent, m.Tileable)
	if d.lake != nil {
		terrain := image.Rectangle{Max: l.cells.Add(image.Pt(1, 1))}
		w.Lakes = hydro.Outline(l.cutGrid(d.shore, terrain), l.cutGrid(d.lake, terrain), extent)
	}
	return w, nil
}
