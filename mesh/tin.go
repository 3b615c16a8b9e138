package mesh

// An edge is one side of one triangle: four times the triangle's index, plus
// the corner at which the edge starts.
type edge int32

// none is the twin of an edge on the border.
const none edge = -1

func firstEdge(triangle int) edge { return edge(triangle << 2) }

func (e edge) triangle() int { return int(e >> 2) }
func (e edge) next() edge    { return e&^3 | 0b00_10_01>>(e&3*2)&3 }
func (e edge) prev() edge    { return e&^3 | 0b01_00_10>>(e&3*2)&3 }

// A triangle fills half a cache line. It stores its corners as sample positions, so
// there is no table of vertices to look up or maintain.
type triangle struct {
	corners [3]point
	twins   [3]edge
	fit
}

// A tin is a triangulated irregular network over a box of samples, held as
// half-edges.
type tin struct {
	field
	box       box
	triangles []triangle
}

// newTin covers b with two triangles, which are yet to be measured.
func newTin(f field, b box) tin {
	t := tin{f, b, make([]triangle, 2)}
	c := b.corners()
	t.set(0, c[0], c[1], c[2], none, none, none)
	t.set(1, c[2], c[3], c[0], none, none, 2)
	return t
}

// from returns the point at which e starts.
func (t *tin) from(e edge) point { return t.triangles[e>>2].corners[e&3] }

// twin returns the same side as seen from the neighbouring triangle.
func (t *tin) twin(e edge) edge { return t.triangles[e>>2].twins[e&3] }

// join makes e and twin each other's twins.
func (t *tin) join(e, twin edge) {
	t.triangles[e>>2].twins[e&3] = twin
	if twin != none {
		t.triangles[twin>>2].twins[twin&3] = e
	}
}

// set makes triangle i run through a, b and c, next to the given twins, and
// marks it as unmeasured.
func (t *tin) set(i int, a, b, c point, ab, bc, ca edge) {
	tr := &t.triangles[i]
	tr.corners, tr.fit = [3]point{a, b, c}, fit{err: unmeasured}
	e := firstEdge(i)
	t.join(e, ab)
	t.join(e+1, bc)
	t.join(e+2, ca)
}

// put makes triangle i a copy of tr, and updates its neighbours' twins.
func (t *tin) put(i int, tr *triangle) {
	t.triangles[i] = *tr
	for k, twin := range tr.twins {
		t.join(firstEdge(i)+edge(k), twin)
	}
}

// add appends an empty triangle, and returns its index.
func (t *tin) add() int {
	t.triangles = append(t.triangles, triangle{})
	return len(t.triangles) - 1
}

// flip swaps the diagonal e of two triangles for the other. It returns the
// edges aq and qb, which are the first of their triangles.
//
//	  p             p
//	 / \           /|\
//	a-e-b   =>    a | b
//	 \ /           \|/
//	  q             q
func (t *tin) flip(e edge) (aq, qb edge) {
	twin := t.twin(e)
	a, b, p, q := t.from(e), t.from(twin), t.from(e.prev()), t.from(twin.prev())
	outBP, outPA := t.twin(e.next()), t.twin(e.prev())
	outAQ, outQB := t.twin(twin.next()), t.twin(twin.prev())
	aq, qb = e&^3, twin&^3
	t.set(aq.triangle(), a, q, p, outAQ, none, outPA)
	t.set(qb.triangle(), q, b, p, outQB, outBP, aq+1)
	return aq, qb
}

func (t *tin) remeasure(i int, rough float32) {
	tr := &t.triangles[i]
	tr.fit = t.measure(tr.corners[0], tr.corners[1], tr.corners[2], rough)
}

// worst returns the largest error of any triangle.
func (t *tin) worst() float32 {
	var worst float32
	for i := range t.triangles {
		if tr := &t.triangles[i]; tr.err > worst {
			// The stored error may be a little too high, so a candidate for the worst is scanned exactly.
			worst = max(worst, min(tr.err, t.scan(tr.corners[0], tr.corners[1], tr.corners[2]).err))
		}
	}
	return worst
}

// compact fills the places of dead triangles with the last living ones.
func (t *tin) compact() {
	for i := len(t.triangles) - 1; i >= 0; i-- {
		if t.triangles[i].err != dead {
			continue
		}
		last := len(t.triangles) - 1
		if i < last {
			t.put(i, &t.triangles[last])
		}
		t.triangles = t.triangles[:last]
	}
}
