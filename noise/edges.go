package noise

// An edge caches one row of the lattice, evaluated at each column of an unwarped grid. Every
// row of samples between two lattice rows is then a blend of their edges, with no hashing.
type edge struct {
	// near is the lattice row interpolated along x. For simplex, it is the corner that each column always reads.
	near ramps
	// far is the simplex corner that a column reads only where it is close enough to this row.
	far ramps
}

// ramps hold a linear function for each column: level + slope·dy, at a distance dy from the lattice row.
// reach is used only by simplex.
type ramps struct{ level, slope, reach row }

// An edgePair holds the lattice rows above and below the current row of samples, and their hashes.
type edgePair struct {
	edges [2]*edge
	held  [2]uint32
	valid bool
}

// advance loads the two lattice rows around r. Usually the old lower row is the new upper one, and is reused.
func (p *edgePair) advance(kind Kind, x *axis, r *gridRow, n int) {
	compute := use.perlinEdge
	switch kind {
	case Value:
		compute = use.valueEdge
	case Simplex:
		compute = use.simplexEdge
	}
	if p.valid && r.hashes[0] == p.held[1] {
		p.edges[0], p.edges[1] = p.edges[1], p.edges[0]
	} else {
		compute(p.edges[0], x, r.cell, r.hashes[0], n)
	}
	compute(p.edges[1], x, r.cell+1, r.hashes[1], n)
	p.held, p.valid = r.hashes, true
}

func perlinEdges(out *edge, x *axis, _, hash uint32, n int) {
	for i := range n {
		p := x.at(i)
		out.near.level[i], out.near.slope[i] = perlinEdge(&p, hash)
	}
}

func valueEdges(out *edge, x *axis, _, hash uint32, n int) {
	for i := range n {
		p := x.at(i)
		out.near.level[i] = valueEdge(&p, hash)
	}
}

func blend(sum *row, above, below *edge, weights *[4]float32, n int) {
	w0, w1, w2, w3 := weights[0], weights[1], weights[2], weights[3]
	a, b := &above.near, &below.near
	for i := range sum[:n] {
		sum[i] += (float32(w0*a.level[i]) + float32(w1*a.slope[i])) + (float32(w2*b.level[i]) + float32(w3*b.slope[i]))
	}
}

// simplexEdges caches the corners of a lattice row. Depending on the column, they act as the
// row of a or the row of b in the diagram at simplex.
func simplexEdges(out *edge, x *axis, cell, hash uint32, n int) {
	for i := range n {
		dx := float32(x.fraction[i] * 0.5)
		if (x.cell[i]^cell)&1 == 0 {
			out.near.set(i, corner(x.hash[1][i], hash), dx)
			out.far.set(i, corner(x.hash[3][i], hash), dx-1)
		} else {
			out.near.set(i, corner(x.hash[2][i], hash), dx-0.5)
			out.far.set(i, corner(x.hash[0][i], hash), dx+0.5)
		}
	}
}

func (r *ramps) set(i int, h uint32, dx float32) {
	r.level[i], r.slope[i], r.reach[i] = gradients[0][h>>28]*dx, gradients[1][h>>28], reach(dx)
}

func (r *ramps) bump(i int, dy float32) float32 {
	return float32(falloff(r.reach[i], dy) * (r.level[i] + float32(r.slope[i]*dy)))
}

// blendBumps adds a row of simplex noise, times gain, to sum.
func blendBumps(sum *row, above, below *edge, x *axis, cell uint32, fraction, gain float32, n int) {
	toAbove, toBelow := float32(fraction*rowHeight), float32((fraction-1)*rowHeight)
	for i := range sum[:n] {
		flipped, depth := (x.cell[i]^cell)&1 != 0, fraction
		if flipped {
			depth = 1 - fraction
		}
		third, toThird := &below.far, toBelow
		if flipped != (depth < x.fraction[i]) {
			third, toThird = &above.far, toAbove
		}
		sum[i] += float32((above.near.bump(i, toAbove) + below.near.bump(i, toBelow) + third.bump(i, toThird)) * gain)
	}
}
