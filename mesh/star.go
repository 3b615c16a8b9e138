package mesh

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
	// For the side of the ring that starts at each neighbour, slots holds the index of
	// the triangle inside it, and outside holds the twin edge beyond it.
	slots   [maxDegree]int
	outside [maxDegree]edge
}

// gather finds the star of the vertex at which e starts, and reports whether
// that vertex may change. A closed star begins with e's triangle.
func (s *star) gather(t *tin, e edge) bool {
	centre := t.from(e)
	s.centre, s.open = centre, !t.box.shrunk().holds(centre)
	if s.open && (!t.free.holds(centre) || t.box.hasCorner(centre)) {
		return false
	}
	for s.open && t.twin(e) != none {
		e = t.twin(e).next()
	}
	first, triangles := e, t.triangles
	for n := range maxDegree - 1 {
		tr, side, back := &triangles[e.triangle()], e.next()&3, e.prev()&3
		s.ring[n], s.slots[n], s.outside[n] = tr.corners[side], e.triangle(), tr.twins[side]
		e = tr.twins[back]
		if e == none {
			n++
			s.ring[n], s.outside[n] = tr.corners[back], none
		}
		if e == none || e == first {
			s.n, s.ring[n+1] = n+1, s.ring[0]
			return true
		}
	}
	return false
}
