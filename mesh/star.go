package mesh

import "math"

// maxDegree bounds the search for a way to close a hole, which is cubic.
// Vertices with more neighbours are left alone.
const maxDegree = 14

// A star is the triangles around one vertex.
type star struct {
	centre point
	open   bool // the vertex is on the border
	// ring is the n neighbours, counter-clockwise, and then the first again.
	ring [maxDegree + 1]point
	n    int
	// For the side of the ring that starts at each neighbour, slots has the
	// triangle within and outside has its twin.
	slots   [maxDegree]int
	outside [maxDegree]edge

	// plans[i][j] is how to fill the part of the ring from i to j.
	plans [maxDegree][maxDegree]plan
}

type plan struct {
	apex int8 // of the triangle on the chord; 0 if not yet known, -1 if there is none
	fit  fit
}

// gather finds the star of the vertex at which e starts, and reports whether
// that vertex may change.
func (t *thinner) gather(e edge) bool {
	t.centre, t.n, t.open = t.from(e), 0, !t.box.shrunk().holds(t.from(e))
	if !t.free.holds(t.centre) || t.box.hasCorner(t.centre) {
		return false
	}
	for t.open && t.twin(e) != none {
		e = t.twin(e).next()
	}
	for first := e; ; {
		if t.n >= maxDegree-1 {
			return false
		}
		t.ring[t.n], t.slots[t.n], t.outside[t.n] = t.from(e.next()), e.triangle(), t.twin(e.next())
		t.n++
		back := e.prev()
		e = t.twin(back)
		if e == none {
			t.ring[t.n], t.outside[t.n] = t.from(back), none
			t.n++
		}
		if e == none || e == first {
			t.ring[t.n] = t.ring[0]
			return true
		}
	}
}

// remove takes out the centre of the star, if any triangulation of the hole
// stays within the limit.
func (t *thinner) remove() bool {
	if !t.spannable() {
		return false
	}
	for i := range t.n {
		clear(t.plans[i][:t.n])
	}
	if !t.plan(0, t.n-1) {
		return false
	}
	t.join(t.fill(0, t.n-1), t.outside[t.n-1])
	t.bury(t.slots[0])
	if !t.open {
		t.bury(t.slots[t.n-1])
	}
	return true
}

// spannable reports whether any triangle between neighbours passes close enough
// to the centre. Most vertices fail this, and it needs no scan.
func (t *thinner) spannable() bool {
	var rise [maxDegree]float64
	var wedge [maxDegree][maxDegree]int32
	z := t.at(t.centre)
	for i := range t.n {
		rise[i] = t.at(t.ring[i]) - z
		for j := range i {
			wedge[j][i] = int32(area(t.centre, t.ring[j], t.ring[i]))
		}
	}
	for k := 2; k < t.n; k++ {
		for i := range k - 1 {
			if wedge[i][k] > 0 {
				continue
			}
			for j := i + 1; j < k; j++ {
				if wedge[i][j]|wedge[j][k] < 0 {
					continue
				}
				wi, wj, wk := float64(wedge[j][k]), float64(-wedge[i][k]), float64(wedge[i][j])
				d := float64(wi*rise[i]) + float64(wj*rise[j]) + float64(wk*rise[k])
				if math.Abs(d) <= float64(t.limit)*(wi+wj+wk) {
					return true
				}
			}
		}
	}
	return false
}

// plan searches for a triangulation of the ring from i to j, closed by a chord.
// Triangles that all run counter-clockwise cannot overlap, so nothing else needs
// checking.
func (t *thinner) plan(i, j int) bool {
	if j == i+1 {
		return true
	}
	p := &t.plans[i][j]
	for k := i + 1; k < j && p.apex == 0; k++ {
		if t.plans[i][k].apex < 0 || t.plans[k][j].apex < 0 {
			continue
		}
		if f, ok := t.try(t.ring[i], t.ring[k], t.ring[j]); ok && t.plan(i, k) && t.plan(k, j) {
			*p = plan{int8(k), f}
		}
	}
	if p.apex == 0 {
		p.apex = -1
	}
	return p.apex > 0
}

// fill builds what plan found, and returns the chord's edge within it. Each
// neighbour but the first and last is the apex of one triangle, and lends it a slot.
func (t *thinner) fill(i, j int) edge {
	if j == i+1 {
		return t.outside[i]
	}
	p := t.plans[i][j]
	k := int(p.apex)
	slot := t.slots[k]
	t.set(slot, t.ring[i], t.ring[k], t.ring[j], t.fill(i, k), t.fill(k, j), none)
	t.triangles[slot].fit = p.fit
	return firstEdge(slot) + 2
}

func (t *thinner) bury(i int) {
	t.triangles[i].err = dead
	t.alive--
}
