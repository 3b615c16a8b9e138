package features

import (
	"math"

	"github.com/terrain/terrain/internal/base/plane"
	"github.com/terrain/terrain/presets"
)

// Earthworks are the ground that one feature digs away and heaps up.
type Earthworks struct{ Cut, Fill Earth }

// Earth is a cut or a fill.
type Earth struct {
	// Depth is the largest change of height in metres, and At is where.
	Depth float64
	At    plane.Point
	// Volume is in cubic metres.
	Volume float64
}

// notedDepth is the cut or fill, in metres, above which a feature gets a note.
const notedDepth = 15

// measure returns the earthworks of edits that are not yet on the builder's ground.
func (b *builder) measure(site worksite, edits []edit) (total Earthworks, err error) {
	var coarsest float64
	for _, p := range site {
		total.add(p, trueCell, edits)
		coarsest = max(coarsest, p.cell[0])
	}
	// The deepest place is usually an edge, which lies between the samples. Look closer if it matters.
	for _, earth := range []Earth{total.Cut, total.Fill} {
		const closer = 4 // times
		if earth.Depth+coarsest < notedDepth {
			continue
		}
		p := plot{core: plane.BoxOf(earth.At).Grown(float64(closer * coarsest)).Within(b.footprint())}
		if p.survey, err = b.survey(p.core, coarsest/closer); err != nil {
			return total, err
		}
		var fine Earthworks
		fine.add(p, 2*trueCell, edits) // an output with coarser cells draws level ground a little wider
		total.Cut.deepen(fine.Cut.Depth, fine.Cut.At)
		total.Fill.deepen(fine.Fill.Depth, fine.Fill.At)
	}
	return total, nil
}

// add counts what edits move within a plot, if they are drawn for cells of the given size.
func (e *Earthworks) add(p plot, cell float64, edits []edit) {
	after, area := p.with(cell, edits...), float64(p.cell[0]*p.cell[1])
	for i, at := range p.samples() {
		moved := float64(after.Height.Data[i] - p.Height.Data[i])
		if moved == 0 || !p.holds(at) {
			continue
		}
		earth := &e.Fill
		if moved < 0 {
			earth = &e.Cut
		}
		earth.Volume += float64(math.Abs(moved) * area)
		earth.deepen(math.Abs(moved), at)
	}
}

func (e *Earth) deepen(depth float64, at plane.Point) {
	if depth > e.Depth {
		e.Depth, e.At = depth, at
	}
}

// noteDeep gives a note if the current feature cuts or fills more than a designer would expect.
func (b *builder) noteDeep(f presets.Feature, e Earthworks) {
	const margin = 5 // metres beyond the depth that the preset asks for
	asked, remedy := b.expectation(f)
	deepest, verb := e.Cut, "cuts %.0f m into the ground"
	if e.Fill.Depth > e.Cut.Depth {
		deepest, verb = e.Fill, "fills %.0f m above the ground"
	}
	if deepest.Depth > max(notedDepth, asked+margin) {
		b.notef("%s "+verb+" at %s; %s", b.label, math.Ceil(deepest.Depth), formatPoint(deepest.At), remedy)
	}
}

// expectation returns the depth of earthworks that a feature's keys ask for, and the remedy for deeper ones.
func (b *builder) expectation(f presets.Feature) (asked float64, remedy string) {
	const flatter = "move it to flatter ground, or make it smaller"
	switch {
	case f.Pad != nil && f.Pad.Height != nil:
		return 0, "remove its `height`, or " + flatter
	case f.Pad != nil:
		return 0, flatter
	case f.Road != nil && isExact(f.Road):
		return 0, "allow a steeper `grade`, move its points to follow the ground, or remove `route: exact`"
	case f.Road != nil:
		return 0, "allow a steeper `grade`, or add a point that leads it round the steep ground"
	case f.River != nil:
		return f.River.Depth, "add points that lead it round the high ground"
	case f.Lake != nil && f.Lake.Level != nil:
		return f.Lake.Depth, "remove its `level`, or " + flatter
	case f.Lake != nil:
		return f.Lake.Depth, flatter
	}
	return math.Abs(b.placeStamp(f.Stamp).relief()), "remove `replace`, or " + flatter
}
