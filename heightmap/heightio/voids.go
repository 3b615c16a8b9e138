package heightio

import (
	"encoding/binary"
	"image"
	"math"
	"slices"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/internal/base/work"
)

// void stands for a sample with no data.
var void = float32(math.NaN())

// A sample is void if it is NaN, or its magnitude is at least voidSize: GIS programs mark
// nodata with the largest float, rounded in various ways. voidBits is the bits of voidSize.
const voidSize, voidBits = 0x1p100, (127 + 100) << 23

func isVoid(v float32) bool { return math.Float32bits(v)&^(1<<31) >= voidBits }

// firstVoid returns the index of the first void sample, or -1. It tests eight samples at a
// time, because every grid that is read or written passes through it.
func firstVoid(samples []float32) int {
	const (
		pair  = 1<<32 + 1
		signs = 1 << 31 * pair
		lift  = (1<<31 - voidBits) * pair // carries a void into its sign bit
	)
	lifted := func(b []byte) uint64 { return binary.NativeEndian.Uint64(b)&^signs + lift }
	rest := memoryOf(samples)
	for ; len(rest) >= 32; rest = rest[32:] {
		if (lifted(rest[:8])|lifted(rest[8:16])|lifted(rest[16:24])|lifted(rest[24:32]))&signs != 0 {
			break
		}
	}
	done := len(samples) - len(rest)/4
	if i := slices.IndexFunc(samples[done:], isVoid); i >= 0 {
		return done + i
	}
	return -1
}

// fillVoids fills each hole in g with a smooth membrane, and returns how many
// samples were void. The fill meets the hole's rim without a step, and stays within
// the range of the data.
//
// It is cascadic multigrid on Laplace's equation: fill a grid of half the size,
// take that as the first guess, and relax.
func fillVoids(g *heightmap.Grid) int { return fillLevel(g, firstSweeps) }

// Each coarser level has a quarter of the samples, so it can afford twice the
// sweeps, and it needs them to settle the shape of wide holes.
const (
	firstSweeps = 16
	maxSweeps   = 256
)

// A run is the void samples [from, to) of a row.
type run struct{ from, to int32 }

func fillLevel(g *heightmap.Grid, sweeps int) (count int) {
	holes := make([][]run, g.Rect.Dy())
	for y := range holes {
		holes[y] = voidRuns(g.Row(y))
		for _, r := range holes[y] {
			count += int(r.to - r.from)
		}
	}
	if count == 0 || count == len(g.Data) {
		return count
	}

	coarse := halve(g)
	fillLevel(coarse, min(2*sweeps, maxSweeps))
	work.Rows(0, len(holes), func(y int) {
		for _, r := range holes[y] {
			for x := int(r.from); x < int(r.to); x++ {
				g.Set(x, y, coarse.At(x/2, y/2))
			}
		}
	})
	// Red-black ordering: the two colours of a chequerboard take turns, so the result does not depend on the order of rows.
	for turn := range 2 * sweeps {
		work.Rows(0, len(holes), func(y int) { relax(g, y, holes[y], turn) })
	}
	return count
}

func voidRuns(row []float32) (runs []run) {
	for x := 0; ; {
		skip := firstVoid(row[x:])
		if skip < 0 {
			return runs
		}
		from := x + skip
		for x = from; x < len(row) && isVoid(row[x]); {
			x++
		}
		runs = append(runs, run{int32(from), int32(x)})
	}
}

// halve averages the data in each 2×2 block.
func halve(g *heightmap.Grid) *heightmap.Grid {
	width, height := g.Rect.Dx(), g.Rect.Dy()
	coarse := heightmap.New(image.Rect(0, 0, (width+1)/2, (height+1)/2), 1)
	work.Rows(0, coarse.Rect.Dy(), func(y int) {
		upper, lower, out := g.Row(2*y), g.Row(min(2*y+1, height-1)), coarse.Row(y)
		for x := range out {
			west, east := 2*x, min(2*x+1, width-1)
			var sum, n float64
			for _, v := range [...]float32{upper[west], upper[east], lower[west], lower[east]} {
				if !isVoid(v) {
					sum, n = sum+float64(v), n+1
				}
			}
			out[x] = float32(sum / n) // NaN if all four are void
		}
	})
	return coarse
}

// relax sets the filled samples of one colour in row y to the mean of their neighbours.
func relax(g *heightmap.Grid, y int, holes []run, color int) {
	row, north, south := g.Row(y), g.Row(max(y-1, 0)), g.Row(min(y+1, g.Rect.Dy()-1))
	for _, r := range holes {
		for x := int(r.from) + (int(r.from)+y+color)&1; x < int(r.to); x += 2 {
			row[x] = ((north[x] + south[x]) + (row[max(x-1, 0)] + row[min(x+1, len(row)-1)])) / 4
		}
	}
}
