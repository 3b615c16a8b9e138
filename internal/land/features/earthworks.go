package features

import (
	"math"
	"slices"

	"github.com/terrain/terrain/internal/base/plane"
	"github.com/terrain/terrain/presets"
)

// Earthworks are the ground that one feature digs away and heaps up.
type Earthworks struct {
	Cut, Fill Earth
	// wall is where it steepens the ground most. Its Depth is the gradient that it adds.
	wall Earth
	// nearLimit lists places, some cells apart, where the depth is within a cell of notedDepth.
	nearLimit []plane.Point
}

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

// notedWall is the gradient, about 65°, that a feature may add to the ground without a note.
const notedWall = 2.1

// closer is how many times finer a closer look is. It covers that many coarse cells to each side.
const closer = 4

// measure returns the earthworks of edits that are not yet on the builder's ground.
func (b *builder) measure(site worksite, edits []edit) (total Earthworks, err error) {
	var coarsest float64
	for _, p := range site {
		total.add(p, trueCell, edits)
		coarsest = max(coarsest, p.cell[0])
	}
	// The deepest place is usually an edge, which lies between the samples. Look closer if it matters.
	var suspects []plane.Point
	for _, earth := range []Earth{total.Cut, total.Fill} {
		if earth.Depth+coarsest > notedDepth {
			suspects = append(suspects, earth.At)
		}
	}
	if total.wall.Depth > notedWall/2 {
		suspects = append(suspects, total.wall.At)
	}
	const mostDoubts = 12
	doubts := total.nearLimit[:min(len(total.nearLimit), mostDoubts)]
	for i, at := range slices.Concat(suspects, doubts) {
		if i >= len(suspects) && max(total.Cut.Depth, total.Fill.Depth) > notedDepth {
			break // the note is certain
		}
		p := plot{core: plane.BoxOf(at).Grown(float64(closer * coarsest)).Within(b.footprint())}
		if p.survey, err = b.survey(p.core, coarsest/closer); err != nil {
			return total, err
		}
		var fine Earthworks
		fine.add(p, 2*trueCell, edits) // an output with coarser cells draws level ground a little wider
		total.Cut.deepen(fine.Cut.Depth, fine.Cut.At)
		total.Fill.deepen(fine.Fill.Depth, fine.Fill.At)
		total.wall.deepen(fine.wall.Depth, fine.wall.At)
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
		isBeside := func(other plane.Point) bool { return other.Distance(at) < closer*p.cell[0] }
		if math.Abs(math.Abs(moved)-notedDepth) < p.cell[0] && !slices.ContainsFunc(e.nearLimit, isBeside) {
			e.nearLimit = append(e.nearLimit, at)
		}
		e.wall.deepen(after.steepestAt(i)-p.steepestAt(i), at)
	}
}

// steepestAt returns the gradient at a sample along the steeper axis, over 2 m or a cell if that is more.
func (s *survey) steepestAt(i int) (steepest float64) {
	at, run := s.placeOf(i), max(2*trueCell, s.cell[0])
	for _, step := range []plane.Point{{run, 0}, {-run, 0}, {0, run}, {0, -run}} {
		steepest = max(steepest, math.Abs(s.height(at.Plus(step))-float64(s.Height.Data[i]))/run)
	}
	return steepest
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
	switch {
	case deepest.Depth > max(notedDepth, asked+margin):
		b.notef("%s "+verb+" at %s; %s", b.label, math.Ceil(deepest.Depth), formatPoint(deepest.At), remedy)
	case e.wall.Depth > notedWall && !asksForWalls(f):
		b.notef("%s has no room for a bank at %s, and leaves a wall; move it away from what lies beside it",
			b.label, formatPoint(e.wall.At))
	}
}

// asksForWalls reports whether a feature's keys may be the cause of a wall.
func asksForWalls(f presets.Feature) bool {
	const steepBank = 50 // degrees
	return f.Stamp != nil || f.Pad != nil && f.Pad.Bank > steepBank || f.Road != nil && f.Road.Bank > steepBank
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
