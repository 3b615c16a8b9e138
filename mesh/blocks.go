package mesh

import (
	"context"
	"errors"
	"slices"
	"sync/atomic"

	"github.com/terrain/terrain/internal/base/work"
)

// blockSide is the cells a side in a block, whose heights and triangles then fit
// in the second-level cache.
const blockSide = 256

// cuts divides a length into pieces of side cells, and returns their boundaries. A short
// remainder joins the last piece. The cuts for 2×side are a subset of the cuts for side.
func cuts(length int16, side int) []int16 {
	at := []int16{0}
	for c := side; c+side/2 <= int(length); c += side {
		at = append(at, int16(c))
	}
	return append(at, length)
}

// divide covers the grid with blocks of two triangles, row by row. A block may not
// choose its own vertices on a seam, because its neighbour must have the same ones.
func (s *simplifier) divide(side int) []tin {
	xs, ys := cuts(s.box.hi.x, side), cuts(s.box.hi.y, side)
	var blocks []tin
	for j := range len(ys) - 1 {
		for i := range len(xs) - 1 {
			b := box{point{xs[i], ys[j]}, point{xs[i+1], ys[j+1]}}
			f := s.field
			inner := b.shrunk()
			if i > 0 {
				f.free.lo.x = inner.lo.x
			}
			if j > 0 {
				f.free.lo.y = inner.lo.y
			}
			if i < len(xs)-2 {
				f.free.hi.x = inner.hi.x
			}
			if j < len(ys)-2 {
				f.free.hi.y = inner.hi.y
			}
			blocks = append(blocks, newTin(f, b))
		}
	}
	return blocks
}

// A worker refines one block at a time, and reuses its memory for the next.
type worker struct {
	refiner
	block  tin
	copied []float32
	pins   []point
	spare  []triangle
}

// rework runs job on a copy of each block, in parallel, and returns the copies.
func rework(ctx context.Context, blocks []tin, job func(w *worker, i int) error) ([]tin, error) {
	done := slices.Clone(blocks)
	return done, work.EachWith(ctx, len(blocks), func() *worker { return new(worker) }, func(w *worker, i int) error {
		b := &blocks[i]
		w.block = tin{b.field, b.box, append(w.block.triangles[:0], b.triangles...)}
		if b.box.hi.y-b.box.lo.y < 2*blockSide { // larger ones would not fit the cache anyway
			w.block.field = b.within(b.box, w.copied)
			w.copied = w.block.heights
		}
		w.tin = &w.block
		err := job(w, i)
		done[i].triangles = slices.Clone(w.triangles)
		return err
	})
}

var errOverBudget = errors.New("over budget")

// grow returns a copy of blocks that is refined to limit, and the error reached.
// It fails with errOverBudget if that takes more than budget triangles.
func (s *simplifier) grow(ctx context.Context, blocks []tin, limit float32, budget int) ([]tin, float32, error) {
	reached := make([]float32, len(blocks))
	var total atomic.Int64
	grown, err := rework(ctx, blocks, func(w *worker, i int) error {
		w.repairs = s.repairsAt(limit)
		onSeams := s.pinSides(w, limit)
		err := w.refine(ctx, limit, noBudget)
		reached[i] = max(onSeams, w.worst())
		if total.Add(int64(len(w.triangles))) > int64(budget) {
			return errOverBudget
		}
		return err
	})
	return grown, slices.Max(reached), err
}

// pinSides inserts a block's part of a tile's border, and the vertices that its seams
// need to stay within limit. It returns the error on the seams. It may be called again
// with a lower limit, since a profile then keeps every vertex that it kept before.
func (s *simplifier) pinSides(w *worker, limit float32) (reached float32) {
	near := 0
	for _, side := range w.box.sides() {
		pins := s.border
		if !s.box.hasOnOneSide(side.lo, side.hi) {
			var err float32
			w.pins, err = w.profile(w.pins[:0], side.lo, side.hi, limit)
			pins, reached = w.pins, max(reached, err)
		}
		for _, p := range pins {
			if side.holds(p) {
				near = w.pin(near, p)
			}
		}
	}
	return reached
}

func count(blocks []tin) int {
	n := 0
	for i := range blocks {
		n += len(blocks[i].triangles)
	}
	return n
}
