package scatter

import (
	"context"
	"slices"
	"sort"

	"github.com/terrain/terrain/internal/base/cache"
	"github.com/terrain/terrain/internal/base/plane"
)

// A batch is an entry's candidates in a box within one plot, in the order of the pattern's rows.
type batch struct {
	box        plane.Box
	candidates []Instance
}

// The bounds on the batches that a sower keeps. The least holds about a million candidates.
const (
	leastKeptBytes    = 40 << 20
	keptBytesPerEntry = 8 << 20
)

// instanceBytes is the size of an [Instance].
const instanceBytes = 40

// candidates returns an entry's candidates in a box, which must lie within one of its plots. They come
// with others from around the box, and must not be changed.
//
// Files, previews and every later entry all ask for the same candidates, so the latest batch of each plot is kept.
func (s *Sower) candidates(ctx context.Context, entry int, plot plot) ([]Instance, error) {
	key := cache.KeyOf(entry, plot.at[0], plot.at[1])
	kept, ok := cache.Get[batch](s.kept, key)
	if !ok || kept.box.Union(plot.box) != kept.box {
		earlier := kept.box
		kept = batch{box: plot.box}
		habitat, err := s.land.Habitat(ctx, entry, plot.box)
		if err != nil {
			return nil, err
		}
		if habitat != nil {
			kept.candidates = slices.Clip(s.stands[entry].sow(plot.box, habitat))
		}
		if !ok || area(plot.box) > area(earlier) {
			s.kept.Put(key, kept, instanceBytes*int64(len(kept.candidates)))
		}
	}
	return kept.rowsOf(plot.box, s.stands[entry].Spacing), nil
}

// rowsOf returns the run of candidates that holds all those in a box.
func (b batch) rowsOf(box plane.Box, spacing float64) []Instance {
	// Candidates run from north to south, except within a row of the pattern, which is at most two spacings deep.
	disorder := float64(2*spacing) + 1
	from := func(south float64) int {
		return sort.Search(len(b.candidates), func(i int) bool { return b.candidates[i].South >= south })
	}
	first := from(box.Min[1] - disorder)
	return b.candidates[first:max(first, from(box.Max[1]+disorder))]
}

// isIn is like holds. It copies no arrays, since each entry tests all the candidates of all earlier ones.
func (in *Instance) isIn(box *plane.Box) bool {
	return box.Min[0] <= in.East && in.East < box.Max[0] && box.Min[1] <= in.South && in.South < box.Max[1]
}

// holds reports whether a place is in a box that includes its north and west edges only.
func holds(box plane.Box, at plane.Point) bool {
	return box.Min[0] <= at[0] && at[0] < box.Max[0] && box.Min[1] <= at[1] && at[1] < box.Max[1]
}

func area(b plane.Box) float64 { return (b.Max[0] - b.Min[0]) * (b.Max[1] - b.Min[1]) }
