package mesh

import (
	"context"
	"math"
	"slices"
)

// A refiner adds vertices to a tin by greedy insertion: Garland and Heckbert,
// "Fast Polygonal Approximation of Terrains and Height Fields", 1995. It keeps
// its memory from one tin to the next.
type refiner struct {
	*tin
	repairs repairs
	queue   queue
	suspect []edge // edges opposite the new vertex that may need a flip
	changed []int  // the triangles around the new vertex
	best    int    // the number of triangles at which refine last saw its lowest error
}

// repairs say when a refiner tries to flip edges or move vertices instead of inserting a vertex.
type repairs struct {
	below   float32 // a triangle is repaired only if its error is under this multiple of the limit
	corners int     // how many of its corners may be moved, if no flip helps
}

// repairsAt allows repairs only at the final limit. They leave a tin that is not
// Delaunay, and pin's search would not work in it.
func (s *simplifier) repairsAt(limit float32) repairs {
	if limit > s.limit {
		return repairs{}
	}
	return s.repairs
}

// pollEvery is the number of steps between checks for cancellation.
const pollEvery = 256

// A refinement counts as stalled when its triangles have grown by a quarter, plus
// stallAfter, without lowering the error.
const stallAfter = 64

// spend refines t until no error is above limit, or the budget is about used up.
// The error does not fall steadily: an insertion's flips can double it for a few steps.
// So it stops at the point in the budget's last twentieth where the error was lowest.
func (s *simplifier) spend(ctx context.Context, t *tin, limit float32, budget int) error {
	r := &refiner{tin: t, repairs: s.repairsAt(limit)}
	if budget == noBudget {
		return r.refine(ctx, limit, budget)
	}
	if err := r.refine(ctx, limit, budget-budget/20); err != nil {
		return err
	}
	saved := slices.Clone(t.triangles)
	if err := r.refine(ctx, limit, budget); err != nil || r.best == len(t.triangles) {
		return err
	}
	t.triangles = saved
	return r.refine(ctx, limit, r.best+1)
}

// refine inserts the worst sample until no error is above limit, or the next
// would make more than budget triangles.
func (r *refiner) refine(ctx context.Context, limit float32, budget int) error {
	defer r.queue.clear()
	// A triangle whose error is above rough is sure to be split, so it need not be measured exactly.
	rough := limit
	if budget != noBudget {
		rough = unlimited
	}
	for i := range r.triangles {
		r.enqueue(i, limit, rough)
	}
	ed := &editor{tin: r.tin, limit: limit}
	lowest, gained := math.MaxInt, 0 // the lowest bucket so far, and the triangles that it took
	for step := 0; r.queue.size > 0; step++ {
		if step%pollEvery == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		i, bucket := r.queue.pop()
		tr := &r.triangles[i]
		if tr.err <= limit || bucketOf(tr.err) != bucket {
			continue
		}
		ed.begin()
		if tr.err < r.repairs.below*limit && (ed.repairByFlip(i) || ed.repairByMove(i, r.repairs.corners)) {
			for _, i := range ed.faulty {
				r.enqueue(i, limit, rough)
			}
			continue
		}
		if bucket < lowest {
			lowest, gained = bucket, len(r.triangles)
		}
		if bucket == lowest {
			r.best = len(r.triangles)
		}
		if budget != noBudget && len(r.triangles) > gained+gained/4+stallAfter {
			// Along a cliff the worst sample is always next to the last one inserted, so large triangles are
			// scanned over and over. A rough measure picks a sample further away, which ends the stall.
			rough = min(rough, max(floorOf(lowest), limit))
		}
		if len(r.triangles)+2 > budget {
			r.measureExactly(rough)
			return nil
		}
		r.insert(i, tr.worst)
		for _, i := range r.changed {
			r.enqueue(i, limit, rough)
		}
	}
	r.best = len(r.triangles)
	return nil
}

// measureExactly measures again every triangle whose error may be only a rough one.
func (r *refiner) measureExactly(rough float32) {
	for i := range r.triangles {
		if r.triangles[i].err > rough {
			r.remeasure(i, unlimited)
		}
	}
}

func (r *refiner) enqueue(i int, limit, rough float32) {
	tr := &r.triangles[i]
	if tr.err == unmeasured {
		r.remeasure(i, rough)
	}
	if tr.err > limit {
		r.queue.push(i, tr.err)
	}
}

// insert makes a vertex of p, which lies in triangle i or on one of its edges,
// and restores the Delaunay property around it.
func (r *refiner) insert(i int, p point) {
	r.split(i, p)
	r.changed = r.changed[:0]
	for len(r.suspect) > 0 {
		e := r.suspect[len(r.suspect)-1]
		r.suspect = r.suspect[:len(r.suspect)-1]
		tr := &r.triangles[e.triangle()]
		if twin := tr.twins[0]; twin != none && inCircle(tr.corners[0], tr.corners[1], p, r.from(twin.prev())) {
			aq, qb := r.flip(e)
			r.suspect = append(r.suspect, aq, qb)
		} else {
			r.changed = append(r.changed, e.triangle())
		}
	}
}

// split replaces the triangles that touch p with a fan around it. It lists the fan's outer
// edges, the first edge of each triangle, as suspect: they may need a flip.
func (r *refiner) split(i int, p point) {
	e := firstEdge(i)
	for range 3 {
		if area(r.from(e), r.from(e.next()), p) == 0 {
			r.splitEdge(e, p)
			return
		}
		e++
	}
	old, j, k := r.triangles[i], r.add(), r.add()
	r.set(i, old.corners[0], old.corners[1], p, old.twins[0], none, none)
	r.set(j, old.corners[1], old.corners[2], p, old.twins[1], none, firstEdge(i)+1)
	r.set(k, old.corners[2], old.corners[0], p, old.twins[2], firstEdge(i)+2, firstEdge(j)+1)
	r.suspect = append(r.suspect, firstEdge(i), firstEdge(j), firstEdge(k))
}

func (r *refiner) splitEdge(e edge, p point) {
	twin := r.twin(e)
	toP, fromP := r.halve(e, p)
	if twin != none {
		twinToP, twinFromP := r.halve(twin, p)
		r.join(toP, twinFromP)
		r.join(fromP, twinToP)
	}
}

// halve cuts e's triangle in two at p, and returns the halves of e.
func (r *refiner) halve(e edge, p point) (toP, fromP edge) {
	a, b, c := r.from(e), r.from(e.next()), r.from(e.prev())
	outBC, outCA := r.twin(e.next()), r.twin(e.prev())
	ca, bc := e&^3, firstEdge(r.add())
	r.set(ca.triangle(), c, a, p, outCA, none, none)
	r.set(bc.triangle(), b, c, p, outBC, ca+2, none)
	r.suspect = append(r.suspect, ca, bc)
	return ca + 1, bc + 2
}

// pin makes a vertex of p, a sample on the tin's border, unless it is one already. The search
// for p starts at triangle near. pin returns a triangle near p, to start the next search from.
func (r *refiner) pin(near int, p point) int {
	// A walk towards p cannot circle in a Delaunay triangulation.
	for e, tried := firstEdge(near), 0; tried < 3; e, tried = e.next(), tried+1 {
		if area(r.from(e), r.from(e.next()), p) < 0 {
			e, tried = r.twin(e), 0
			near = e.triangle()
		}
	}
	if c := r.triangles[near].corners; p != c[0] && p != c[1] && p != c[2] {
		r.insert(near, p)
	}
	return near
}
