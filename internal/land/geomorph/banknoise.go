package geomorph

import (
	"image"
	"math"

	"github.com/terrain/terrain/internal/base/exact"
)

// A bankNoise is value noise on the cells of a result, mostly within ±0.6. It is evaluated
// one sample at a time, because only the few samples on a bank or a plain need it.
type bankNoise struct {
	octaves []bankOctave
	// period is the result's cells if the terrain wraps, and else empty.
	period image.Rectangle
}

type bankOctave struct {
	seed   uint64
	weight float32
	// squares counts the lattice squares across the terrain, and perCell the squares in one cell.
	squares image.Point
	perCell [2]float64
}

// newBankNoise has octaves at the sizes of bars, slumps and tussocks. It leaves out any that the cells cannot show.
func (l level) newBankNoise(cells image.Point, cell float32) (r bankNoise) {
	if l.Tileable {
		r.period.Max = cells
	}
	for k, form := range [...]struct{ metres, weight float32 }{{53, 1}, {19, 0.65}, {7, 0.3}, {2.6, 0.1}} {
		if form.metres < 2*cell {
			break
		}
		squares := l.source.cellsOf(min(l.source.long()/float64(form.metres), maxCells))
		perCell := [2]float64{float64(squares.X) / float64(cells.X), float64(squares.Y) / float64(cells.Y)}
		r.octaves = append(r.octaves, bankOctave{l.seed(bankStream, k), form.weight, squares, perCell})
	}
	return r
}

func (r bankNoise) at(x, y int) (sum float32) {
	p := image.Pt(x, y)
	if !r.period.Empty() {
		p = p.Mod(r.period)
	}
	for i := range r.octaves {
		o := &r.octaves[i]
		west, east, u := latticeLines(p.X, o.perCell[0], o.squares.X)
		north, south, v := latticeLines(p.Y, o.perCell[1], o.squares.Y)
		value := exact.Bilinear(o.tone(west, north), o.tone(east, north), o.tone(west, south), o.tone(east, south), u, v)
		sum += float32(o.weight * value)
	}
	return sum
}

// latticeLines returns the lattice lines on each side of a sample, and the weight of the second. The lattice wraps.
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

// tone returns the random value at a lattice point, from -0.5 to 0.5.
func (o *bankOctave) tone(x, y int) float32 {
	return float32(float32(exact.Scramble(o.seed+uint64(x)+uint64(y)<<32)>>48)/(1<<16)) - 0.5
}
