package geomorph

import (
	"context"
	"image"

	"golang.org/x/sync/semaphore"

	"github.com/terrain/terrain/heightmap"
)

// A keptLevel holds the last window that was made of a level finer than the routed one, up to 1024
// cells. Surveys, larger sizes and later steps all ask for these levels again. A masked step may need
// only a part, so the whole level is made only once the parts have cost nearly as much.
type keptLevel struct {
	lock   *semaphore.Weighted
	ground *ground
	// valid is the window in which ground is right, and spent counts the samples made so far.
	valid image.Rectangle
	spent int
}

// keptMargin is the cells kept beyond the edges of a whole level. It covers the halos of finer levels, and of most later steps.
const keptMargin = 24

// keeps reports whether the level keeps window r. One far beyond the terrain is made each time.
func (l level) keeps(r image.Rectangle) bool {
	const farthest = 8 * keptMargin
	return l.wholeLevels > 0 && l.index <= finestWhole && r.In(image.Rectangle{Max: l.cells}.Inset(-farthest))
}

// keptWindow returns ground that is valid within r, and must not be changed.
func (l level) keptWindow(ctx context.Context, r image.Rectangle) (*ground, error) {
	k, whole := &l.finer[l.index], image.Rectangle{Max: l.cells}.Inset(-keptMargin)
	if err := k.lock.Acquire(ctx, 1); err != nil {
		return nil, err
	}
	defer k.lock.Release(1)
	switch {
	case r.In(k.valid):
		return k.ground, nil
	case whole.In(k.valid) && area(r) < area(whole)/2: // a small window past the margin
		return l.process.refine(ctx, l, r)
	}
	if k.spent += area(r); k.spent > area(whole)*3/4 {
		r = r.Union(whole).Union(k.valid)
	}
	g, err := l.process.refine(ctx, l, r)
	if err == nil {
		k.ground, k.valid = g, r
	}
	return g, err
}

func area(r image.Rectangle) int { return r.Dx() * r.Dy() }

// prepare makes the shared levels that window r of a result needs, on all cores. Its blocks would wait for each other.
func (l level) prepare(ctx context.Context, cells image.Point, r image.Rectangle) error {
	if l.wholeLevels == 0 {
		return nil
	}
	shared := l.level(min(l.index, finestWhole))
	need := heightmap.Scale{From: shared.cells, To: cells}.Source(r)
	if shared.index < l.index {
		need = need.Inset(-keptMargin)
	}
	if shared.index < l.wholeLevels || !shared.keeps(need) {
		_, err := l.level(min(shared.index, l.wholeLevels-1)).shared(ctx)
		return err
	}
	_, err := shared.keptWindow(ctx, need)
	return err
}
