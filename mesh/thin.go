package mesh

import (
	"cmp"
	"context"
	"iter"
	"math"
	"math/rand/v2"
	"slices"
)

// A thinner takes vertices out of a measured tin, and never lets an error rise
// above its limit.
//
// Greedy insertion leaves many vertices that later ones made needless. More
// become so as the mesh is shaken: any move or flip that keeps to the limit is
// taken, for a random walk frees more vertices than a descent to lower errors.
type thinner struct {
	*tin
	limit  float32
	alive  int // triangles
	enough int // removals stop at this many triangles
	due    sampleSet
	random *rand.PCG
	star
}

func newThinner(t *tin, limit float32) *thinner {
	return &thinner{tin: t, limit: limit, alive: len(t.triangles), due: newSampleSet(t.box), random: rand.NewPCG(1, 1)}
}

// thin visits the vertices of the given triangles, or of all for nil, and
// removes those it can. Before that it does the same shakes times, and moves
// those that must stay. A changed triangle keeps its index, so the list stays in
// the same area.
func (t *thinner) thin(ctx context.Context, triangles []int32, shakes int) error {
	for pass := range shakes + 1 {
		shake := pass < shakes
		for i := range t.living(ctx, triangles) {
			for _, p := range t.triangles[i].corners {
				t.due.add(p)
			}
		}
		for e := range t.edges(ctx, triangles) {
			if t.alive > t.enough && t.due.take(t.from(e)) && t.gather(e) && !t.remove() && shake {
				t.move()
			}
		}
		if shake {
			for e := range t.edges(ctx, triangles) {
				t.tryFlip(e)
			}
		}
	}
	return ctx.Err()
}

// living yields the triangles of a list, or all for nil, until ctx ends.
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

// A sliver could slip between the samples, and stray far from the ground with no
// error to show for it. So a new triangle's longest side is at most maxAspect
// times its height, unless it is large enough to hold many samples and fits them
// exactly, as on a plane.
const (
	maxAspect     = 10
	minSliverArea = 64 // in half cells
)

// try measures a triangle, and reports whether it may be used.
func (t *thinner) try(a, b, c point) (fit, bool) {
	size, limit := area(a, b, c), t.limit
	if size <= 0 {
		return fit{}, false
	}
	if max(distanceSquared(a, b), distanceSquared(b, c), distanceSquared(c, a))/maxAspect > size {
		if size < minSliverArea {
			return fit{}, false
		}
		limit = 0
	}
	f := t.measure(a, b, c, limit, limit)
	return f, f.err <= limit
}

func (t *thinner) tryFlip(e edge) {
	twin := t.twin(e)
	if twin < e { // on the border, or tried from the other side
		return
	}
	a, b, p, q := t.from(e), t.from(twin), t.from(e.prev()), t.from(twin.prev())
	if area(q, b, p) <= 0 {
		return
	}
	if first, ok := t.try(a, q, p); ok {
		if second, ok := t.try(q, b, p); ok {
			aq, qb := t.flip(e)
			t.triangles[aq.triangle()].fit, t.triangles[qb.triangle()].fit = first, second
		}
	}
}

// directions are so ordered that any few in a row point well apart.
var directions = [8]point{{1, 0}, {-1, 1}, {0, -1}, {1, 1}, {-1, 0}, {1, -1}, {0, 1}, {-1, -1}}

// move tries a few nearby samples for the centre of the star.
func (t *thinner) move() {
	if t.open {
		return
	}
	size := 0
	for k := range t.n {
		size += area(t.ring[k], t.ring[k+1], t.centre)
	}
	reach := 1 + uint64(math.Sqrt(float64(size))/24) // about a tenth of the way to the ring
	first := t.random.Uint64() % 8
	for k := range uint64(4) {
		if t.moveTo(t.centre.plus(directions[(first+k)%8], int16(1+t.random.Uint64()%reach))) {
			return
		}
	}
}

func (t *thinner) moveTo(p point) bool {
	for k := range t.n {
		if area(t.ring[k], t.ring[k+1], p) <= 0 {
			return false
		}
	}
	var fits [maxDegree]fit
	for k := range t.n {
		var ok bool
		fits[k], ok = t.try(t.ring[k], t.ring[k+1], p)
		if !ok {
			return false
		}
	}
	for k, i := range t.slots[:t.n] {
		tr := &t.triangles[i]
		tr.corners[slices.Index(tr.corners[:], t.centre)], tr.fit = p, fits[k]
	}
	return true
}
