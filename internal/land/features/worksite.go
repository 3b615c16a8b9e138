package features

import (
	"iter"
	"slices"

	"github.com/terrain/terrain/internal/base/plane"
	"github.com/terrain/terrain/internal/land/landform"
)

// A worksite is the ground around one feature, as it was before that feature. It is made of plots,
// so that a long road needs no survey of all the land in its box.
type worksite []plot

// A plot is a part of a worksite.
type plot struct {
	// core is the box that this plot answers for. The survey adds a margin, to see where water runs.
	core plane.Box
	survey
}

// holds reports whether a place belongs to the plot. Of two plots, the southern or eastern has their border.
func (p plot) holds(at plane.Point) bool {
	return p.core.Holds(at) && at[0] < p.core.Max[0] && at[1] < p.core.Max[1]
}

// The number of cells across a worksite.
const (
	compactCells = 60   // for a pad, a lake or a stamp, which then fits in one plot
	roadCells    = 1024 // only the plots along it are surveyed
	riverCells   = 256  // likewise, but its valley is far wider than a road
)

// worksite surveys the ground that edits would change, without them.
func (b *builder) worksite(edits []edit, cells float64) (site worksite, err error) {
	const finestCell, plotCells, margin = 4, 64, 1.5 * usualReach
	box := plane.BoxOf()
	for _, e := range edits {
		box = box.Union(e.box)
	}
	box = box.Grown(usualReach / 2).Within(b.footprint().Grown(1))
	cell := max(box.Span()/cells, finestCell)
	side := float64(plotCells * cell)
	for south := box.Min[1]; south < box.Max[1]; south += side {
		for east := box.Min[0]; east < box.Max[0]; east += side {
			p := plot{core: plane.Box{Min: plane.Point{east, south}, Max: plane.Point{east + side, south + side}}.Within(box)}
			near := p.core.Grown(usualReach / 2)
			if !slices.ContainsFunc(edits, func(e edit) bool { return e.box.Overlaps(near) && e.brush(near, cell) != nil }) {
				continue
			}
			if p.survey, err = b.survey(p.core.Grown(margin).Within(b.footprint()), cell); err != nil {
				return nil, err
			}
			site = append(site, p)
		}
	}
	return site, nil
}

// trueCell is a cell size, in metres, at which edits draw their true widths.
const trueCell = 1

// with returns a copy of the survey with edits drawn on it, as they would be on cells of the given size.
func (s *survey) with(cell float64, edits ...edit) survey {
	out := *s
	out.Patch = s.NewPatch(s.Height.Rect, landform.SetOf(landform.Lake, landform.River))
	copy(out.Height.Data, s.Height.Data)
	for _, c := range []landform.Channel{landform.Lake, landform.River} {
		copy(out.Channels[c].Data, s.Channels[c].Data)
	}
	for _, e := range edits {
		edit{e.box, func(box plane.Box, _ float64) brush { return e.brush(box, cell) }}.draw(out.Patch)
	}
	return out
}

// samples yields the index and the place of each sample.
func (s *survey) samples() iter.Seq2[int, plane.Point] {
	return func(yield func(int, plane.Point) bool) {
		for i := range s.Height.Data {
			if !yield(i, s.placeOf(i)) {
				return
			}
		}
	}
}

// placeOf returns the place of the sample with an index.
func (s *survey) placeOf(i int) plane.Point {
	r := s.Height.Rect
	return s.place(r.Min.X+i%r.Dx(), r.Min.Y+i/r.Dx())
}

// inspect completes the current feature, whose edits begin at index first. It silts up the hollows
// that they closed, and measures their earthworks.
func (b *builder) inspect(first int, cells float64) (Earthworks, error) {
	before := *b
	before.edits = b.edits[:first]
	site, err := before.worksite(b.edits[first:], cells)
	if err != nil {
		return Earthworks{}, err
	}
	if err := b.siltUp(&before, site, first); err != nil {
		return Earthworks{}, err
	}
	return before.measure(site, b.edits[first:])
}
