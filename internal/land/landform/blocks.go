package landform

import (
	"image"
	"iter"
	"math"

	"github.com/terrain/terrain/internal/base/exact"
	"github.com/terrain/terrain/internal/base/plane"
	"github.com/terrain/terrain/internal/base/work"
)

// blockSide is small enough that few segments of a line matter to a block, and large
// enough to repay finding them.
const blockSide = 12

// A Block is a few neighbouring samples of a patch.
type Block struct {
	// Box holds their places.
	Box   plane.Box
	patch *Patch
	rect  image.Rectangle
	shift plane.Point
}

// Samples yields each sample's index in the patch's grids, and its place.
func (b Block) Samples() iter.Seq2[int, plane.Point] {
	return func(yield func(int, plane.Point) bool) {
		for y := b.rect.Min.Y; y < b.rect.Max.Y; y++ {
			for x := b.rect.Min.X; x < b.rect.Max.X; x++ {
				if !yield(b.patch.Height.Index(x, y), b.place(x, y)) {
					return
				}
			}
		}
	}
}

func (b Block) place(x, y int) plane.Point {
	return plane.Point{b.patch.place(0, x), b.patch.place(1, y)}.Plus(b.shift)
}

// EachBlock visits the samples in a box, and some beside it, from many goroutines. Where
// the terrain wraps, what passes one edge comes in at the other, so a sample may be
// visited again at another place.
func (p *Patch) EachBlock(box plane.Box, visit func(Block)) {
	r, periods := p.Height.Rect, []float64{0}
	if p.Tileable {
		periods = []float64{0, -1, 1}
	}
	for _, south := range periods {
		for _, east := range periods {
			shift := plane.Point{float64(east * p.Extent[0]), float64(south * p.Extent[1])}
			from, to := box.Min.Minus(shift), box.Max.Minus(shift)
			columns, rows := p.runs(0, r.Min.X, r.Max.X, from[0], to[0]), p.runs(1, r.Min.Y, r.Max.Y, from[1], to[1])
			work.Jobs(len(rows), func(i int) {
				for _, column := range columns {
					b := Block{patch: p, rect: image.Rect(column[0], rows[i][0], column[1], rows[i][1]), shift: shift}
					b.Box = plane.Box{Min: b.place(column[0], rows[i][0]), Max: b.place(column[1]-1, rows[i][1]-1)}
					visit(b)
				}
			})
		}
	}
}

// runs cuts the samples from first up to end into ranges of at most blockSide, and keeps the
// ranges that overlap lo to hi metres. No range crosses an edge at which the terrain wraps.
func (f Frame) runs(axis, first, end int, lo, hi float64) (runs [][2]int) {
	for first < end {
		room := math.MaxInt
		if cells := [2]int{f.Cells.X, f.Cells.Y}[axis]; f.Tileable {
			room = cells - exact.Mod(first, cells)
		}
		next := first + min(blockSide, room, end-first)
		if f.place(axis, next-1) >= lo && f.place(axis, first) <= hi {
			runs = append(runs, [2]int{first, next})
		}
		first = next
	}
	return runs
}
