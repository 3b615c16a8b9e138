package mesh

import "math"

// plans[i][j] is how to triangulate the part of a star's ring from neighbour i to neighbour j.
type plans [maxDegree][maxDegree]plan

type plan struct {
	apex int8 // of the triangle on the chord; 0 if not yet known, -1 if there is none
	fit  fit
}

// closeHole removes the centre of the star and retriangulates the hole, if that can
// be done with no triangle's excess above room.
func (t *thinner) closeHole(room float64) bool {
	for i := range t.n {
		clear(t.plans[i][:t.n])
	}
	if !t.plan(0, t.n-1, room) {
		return false
	}
	if room > 0 {
		t.save(t.slots[:t.n]...)
	}
	t.join(t.fill(0, t.n-1), t.outside[t.n-1])
	t.markDead(t.slots[0])
	if !t.open {
		t.markDead(t.slots[t.n-1])
	}
	return true
}

// spannable is a quick test before closeHole. It reports whether any triangle of neighbours covers
// the centre with an error there of at most limit + room. Most vertices fail it.
func (t *thinner) spannable(room float64) bool {
	var rise [maxDegree]float64
	var wedges [maxDegree][maxDegree]int32
	z := t.at(t.centre)
	for i := range t.n {
		rise[i] = t.at(t.ring[i]) - z
		for j := range i {
			wedges[j][i] = int32(area(t.centre, t.ring[j], t.ring[i]))
		}
	}
	for k := 2; k < t.n; k++ {
		for i := range k - 1 {
			if wedges[i][k] > 0 {
				continue
			}
			for j := i + 1; j < k; j++ {
				if wedges[i][j]|wedges[j][k] < 0 {
					continue
				}
				wi, wj, wk := float64(wedges[j][k]), float64(-wedges[i][k]), float64(wedges[i][j])
				d := float64(wi*rise[i]) + float64(wj*rise[j]) + float64(wk*rise[k])
				if math.Abs(d) <= (float64(t.limit)+room)*(wi+wj+wk) {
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
func (t *thinner) plan(i, j int, room float64) bool {
	if j == i+1 {
		return true
	}
	p := &t.plans[i][j]
	for k := i + 1; k < j && p.apex == 0; k++ {
		if t.plans[i][k].apex < 0 || t.plans[k][j].apex < 0 {
			continue
		}
		if f, ok := t.try(t.ring[i], t.ring[k], t.ring[j], room); ok && t.plan(i, k, room) && t.plan(k, j, room) {
			*p = plan{int8(k), f}
		}
	}
	if p.apex == 0 {
		p.apex = -1
	}
	return p.apex > 0
}

// fill builds the triangles that plan found, and returns the inner edge of the chord from i to j.
// Each neighbour but the first and last is the apex of one new triangle, which reuses that neighbour's slot.
func (t *thinner) fill(i, j int) edge {
	if j == i+1 {
		return t.outside[i]
	}
	p := t.plans[i][j]
	k := int(p.apex)
	slot := t.slots[k]
	t.set(slot, t.ring[i], t.ring[k], t.ring[j], t.fill(i, k), t.fill(k, j), none)
	t.setFit(slot, p.fit)
	return firstEdge(slot) + 2
}

func (t *thinner) markDead(i int) {
	t.triangles[i].err = dead
	t.alive--
}
