package mesh

import (
	"math/rand/v2"
	"slices"
)

// An editor flips the edges and moves the vertices of a measured tin.
//
// A triangle's excess is how far its error lies above the limit. Each edit takes an
// argument, room: the most excess that the triangles it makes may have in total.
type editor struct {
	*tin
	limit  float32
	random rand.PCG
	star
	guards  [maxDegree]guard
	faulty  []int     // the triangles that edits left with an excess
	journal []version // the triangles that edits overwrote, oldest first
}

// A version is the earlier state of triangle i, for undo.
type version struct {
	i   int
	was triangle
}

// begin forgets earlier edits.
func (ed *editor) begin() { ed.faulty, ed.journal = ed.faulty[:0], ed.journal[:0] }

// save journals triangles for undo. It must be called before an edit changes them.
func (ed *editor) save(triangles ...int) {
	for _, i := range triangles {
		ed.journal = append(ed.journal, version{i, ed.triangles[i]})
	}
}

// undo takes back every edit since begin.
func (ed *editor) undo() {
	for _, v := range slices.Backward(ed.journal) {
		ed.put(v.i, &v.was)
	}
}

// setFit stores a new triangle's error, and lists the triangle as faulty if that is above the limit.
func (ed *editor) setFit(i int, f fit) {
	ed.triangles[i].fit = f
	if f.err > ed.limit {
		ed.faulty = append(ed.faulty, i)
	}
}

func (ed *editor) excess(f fit) float64 { return float64(max(f.err-ed.limit, 0)) }

// A sliver could slip between the samples, and stray far from the ground with no
// error to show for it. So a new triangle's longest side is at most maxAspect
// times its height, unless it is large enough to hold many samples and fits them
// exactly, as on a plane.
const (
	maxAspect     = 10
	minSliverArea = 64 // in half cells
)

// try measures a triangle, and reports whether it is no sliver and its excess is within room.
func (ed *editor) try(a, b, c point, room float64) (fit, bool) {
	size, most := area(a, b, c), ed.limit+float32(room)
	if size <= 0 {
		return fit{}, false
	}
	if max(distanceSquared(a, b), distanceSquared(b, c), distanceSquared(c, a))/maxAspect > size {
		if size < minSliverArea {
			return fit{}, false
		}
		most = 0
	}
	f := ed.measure(a, b, c, most)
	return f, f.err <= most && ed.excess(f) <= room // most may have been rounded up
}

// tryFlip flips e if it has a twin, and the two new triangles pass try.
func (ed *editor) tryFlip(e edge, room float64) bool {
	twin := ed.twin(e)
	if twin == none {
		return false
	}
	a, b, p, q := ed.from(e), ed.from(twin), ed.from(e.prev()), ed.from(twin.prev())
	if min(area(a, q, p), area(q, b, p)) <= 0 {
		return false
	}
	// The sample that is worst now is the likeliest to rule the flip out.
	w, most := ed.triangles[e.triangle()].worst, float64(ed.limit)+room
	if ed.misses(a, q, p, w, most) || ed.misses(q, b, p, w, most) {
		return false
	}
	first, ok := ed.try(a, q, p, room)
	if !ok {
		return false
	}
	second, ok := ed.try(q, b, p, room-ed.excess(first))
	if !ok {
		return false
	}
	ed.save(e.triangle(), twin.triangle())
	aq, qb := ed.flip(e)
	ed.setFit(aq.triangle(), first)
	ed.setFit(qb.triangle(), second)
	return true
}
