package geomorph

import (
	"image"
	"math"

	"github.com/terrain/terrain/internal/base/exact"
)

// A raggedness is noise on the cells of a result, mostly within ±0.6. It is asked
// for one sample at a time, since only the few on a bank or a plain need it.
type raggedness struct {
	octaves []raggedOctave
	// period is the result's cells if the terrain wraps, and else empty.
	period image.Rectangle
}

type raggedOctave struct {
	seed   uint64
	weight float32
	// squares is how many of its lattice span the terrain, and perCell how many one cell.
	squares image.Point
	perCell [2]float64
}

// newRaggedness has the lengths of bars, of slumps in a bank and of tussocks, as far as cells of a size show them.
func (l level) newRaggedness(cells image.Point, cell float32) (r raggedness) {
	if l.Tileable {
		r.period.Max = cells
	}
	for k, form := range [...]struct{ metres, weight float32 }{{53, 1}, {19, 0.65}, {7, 0.3}, {2.6, 0.1}} {
		if form.metres < 2*cell {
			break
		}
		squares := l.source.cellsOf(min(l.source.long()/float64(form.metres), maxCells))
		perCell := [2]float64{float64(squares.X) / float64(cells.X), float64(squares.Y) / float64(cells.Y)}
		r.octaves = append(r.octaves, raggedOctave{l.seed(bankStream, k), form.weight, squares, perCell})
	}
	return r
}

func (r raggedness) at(x, y int) (sum float32) {
	p := image.Pt(x, y)
	if !r.period.Empty() {
		p = p.Mod(r.period)
	}
	for i := range r.octaves {
		o := &r.octaves[i]
		west, east, u := latticeLines(p.X, o.perCell[0], o.squares.X)
		north, south, v := latticeLines(p.Y, o.perCell[1], o.squares.Y)
		top := exact.Lerp(o.tone(west, north), o.tone(east, north), u)
		bottom := exact.Lerp(o.tone(west, south), o.tone(east, south), u)
		sum += float32(o.weight * exact.Lerp(top, bottom, v))
	}
	return sum
}

// latticeLines returns those to each side of a sample, and the share of the second. The last is the first again.
func latticeLines(sample int, perCell float64, squares int) (before, after int, share float32) {
	at := float64(float64(sample) * perCell)
	floor := math.Floor(at)
	before, after = int(floor), int(floor)+1
	if after == squares {
		after = 0
	}
	if before == squares {
		before = 0
	}
	return before, after, exact.Smoothstep(0, 1, float32(at-floor))
}

// tone is from -0.5 to 0.5.
func (o *raggedOctave) tone(x, y int) float32 {
	return float32(float32(exact.Scramble(o.seed+uint64(x)+uint64(y)<<32)>>48)/(1<<16)) - 0.5
}
