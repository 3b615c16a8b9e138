package model

import "slices"

// A facet is one flat face of a block. Its corners run counter-clockwise.
type facet struct {
	normal  vec
	corners []vec
}

func (f facet) middle() (sum vec) {
	for _, corner := range f.corners {
		sum = sum.add(corner)
	}
	return sum.scale(share(1, len(f.corners)))
}

// A block is a convex solid.
type block []facet

// newBlock returns a box with the given half edges, which are right-handed.
func newBlock(middle vec, edges [3]vec) (b block) {
	for axis := range edges {
		for _, sign := range [2]float32{1, -1} {
			// Faces that share a corner must get the same bits for it, so the sum has one order.
			corner := func(u, v float32) vec {
				var steps vec
				steps[axis], steps[(axis+1)%3], steps[(axis+2)%3] = sign, mul(u, sign), v
				return middle.along(edges[0], steps[0]).along(edges[1], steps[1]).along(edges[2], steps[2])
			}
			b = append(b, facet{edges[axis].scale(sign).unit(), []vec{corner(1, 1), corner(-1, 1), corner(-1, -1), corner(1, -1)}})
		}
	}
	return b
}

// cut returns what is left when a slice of some depth is taken off in a direction.
func (b block) cut(normal vec, depth float32) (rest block) {
	level := b[0].corners[0].dot(normal)
	for _, f := range b {
		for _, corner := range f.corners {
			level = max(level, corner.dot(normal))
		}
	}
	level -= depth
	var rim [][2]vec // the new face's edges
	for _, f := range b {
		var kept []vec
		var edge [2]vec
		crossed := false
		for i, from := range f.corners {
			to := f.corners[(i+1)%len(f.corners)]
			fromOut, toOut := from.dot(normal)-level, to.dot(normal)-level
			// A crossing is found from its inner end, so that both faces of an edge get the same bits.
			switch {
			case fromOut <= 0 && toOut > 0:
				edge[1], crossed = from.mix(to, fromOut/(fromOut-toOut)), true
				kept = append(kept, from, edge[1])
			case fromOut <= 0:
				kept = append(kept, from)
			case toOut <= 0:
				edge[0] = to.mix(from, toOut/(toOut-fromOut))
				kept = append(kept, edge[0])
			}
		}
		if kept != nil {
			rest = append(rest, facet{f.normal, kept})
		}
		if crossed {
			rim = append(rim, edge)
		}
	}
	face := facet{normal: normal}
	for i := 0; len(face.corners) < len(rim); {
		face.corners = append(face.corners, rim[i][0])
		if i = slices.IndexFunc(rim, func(next [2]vec) bool { return next[0] == rim[i][1] }); i < 0 {
			return b // the plane grazed a corner
		}
	}
	return append(rest, face)
}

// normalAt returns the mean normal of the faces that meet at a point.
func (b block) normalAt(p vec) (sum vec) {
	const touching = 1e-4
	for _, f := range b {
		if p.sub(f.corners[0]).dot(f.normal) > -touching {
			sum = sum.add(f.normal)
		}
	}
	return sum.unit()
}

// chipped returns a block with a piece broken off one of its longer edges.
func (b block) chipped(r *rng, depth float32) block {
	var from, to vec
	for range 4 {
		f := b[r.below(len(b))]
		i := r.below(len(f.corners))
		if p, q := f.corners[i], f.corners[(i+1)%len(f.corners)]; q.sub(p).length() > to.sub(from).length() {
			from, to = p, q
		}
	}
	return b.cut(b.normalAt(from.mix(to, 0.5)).along(r.inBall(), 0.3).unit(), depth)
}
