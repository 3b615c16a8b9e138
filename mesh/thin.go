package mesh

import (
	"cmp"
	"context"
	"iter"
)

// A thinner removes vertices from a measured tin, and never leaves an error above its
// limit. Greedy insertion adds many vertices that later insertions make unnecessary.
type thinner struct {
	editor
	alive  int // triangles
	enough int // removals stop at this many triangles
	due    sampleSet
	plans  plans
}

func newThinner(t *tin, limit float32) *thinner {
	return &thinner{editor: editor{tin: t, limit: limit}, alive: len(t.triangles), due: newSampleSet(t.box)}
}

// A pass is one visit to every vertex.
type pass struct {
	// overdraft is the share by which a removal may exceed the limit, provided
	// that repairs around the hole then make up for it.
	overdraft float64
	// shake moves the vertices that must stay, and flips edges, wherever that keeps to
	// the limit. A random walk frees more vertices than a descent to lower errors.
	shake bool
}

// thin makes passes over the vertices of the given triangles, or of all triangles if that is nil.
// A changed triangle keeps its index, so the list goes on covering the same area.
func (t *thinner) thin(ctx context.Context, triangles []int32, passes ...pass) error {
	for _, pass := range passes {
		for i := range t.living(ctx, triangles) {
			for _, p := range &t.triangles[i].corners {
				t.due.add(p)
			}
		}
		for e := range t.edges(ctx, triangles) {
			if t.alive > t.enough && t.due.take(t.from(e)) && t.gather(t.tin, e) {
				t.visit(e, pass)
			}
		}
		if !pass.shake {
			continue
		}
		for e := range t.edges(ctx, triangles) {
			if t.twin(e) > e { // not from both sides
				t.begin()
				t.tryFlip(e, 0)
			}
		}
	}
	return ctx.Err()
}

// visit removes or shakes the centre of the star, at which e starts.
func (t *thinner) visit(e edge, pass pass) {
	room := float64(pass.overdraft * float64(t.limit))
	if t.open {
		room = 0
	}
	t.begin()
	if alive := t.alive; t.spannable(room) && t.closeHole(room) {
		if t.repairAll() {
			return
		}
		t.undo()
		t.alive = alive
		t.gather(t.tin, e)
	}
	if pass.shake && !t.open {
		t.nudge(0)
	}
}

// living yields the listed triangles that are not dead, or all such if the list is nil. It stops if ctx ends.
func (t *thinner) living(ctx context.Context, triangles []int32) iter.Seq[int] {
	return func(yield func(int) bool) {
		for k := range cmp.Or(len(triangles), len(t.triangles)) {
			i := k
			if triangles != nil {
				i = int(triangles[k])
			}
			if k%pollEvery == 0 && ctx.Err() != nil || t.triangles[i].err != dead && !yield(i) {
				return
			}
		}
	}
}

func (t *thinner) edges(ctx context.Context, triangles []int32) iter.Seq[edge] {
	return func(yield func(edge) bool) {
		for i := range t.living(ctx, triangles) {
			for e := firstEdge(i); e&3 < 3 && t.triangles[i].err != dead; e++ {
				if !yield(e) {
					return
				}
			}
		}
	}
}
