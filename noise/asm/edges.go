package main

const edgeSignature = "func(out, x *byte, cell, hash uint32, n int)"

// The indices of an edge's rows. The same three follow for its far corners, from index far.
const (
	level = iota
	slope
	reaches
	far
)

func edges() {
	k := newKernel("perlinEdge", edgeSignature)
	out, x, row, g := k.rows("out"), k.rows("x"), scalar("hash"), loadGradients()
	k.loop(func() {
		ax, ay, aSigned := g.pick(corner(row, x.at(hash)))
		bx, by, bSigned := g.pick(corner(row, x.at(hash+1)))
		dx := load(x.at(fraction))
		store(out.at(level), lerp(mul(aSigned(ax), dx), mul(bSigned(bx), sub(dx, number(1))), x.at(faded)))
		store(out.at(slope), lerp(aSigned(ay), bSigned(by), x.at(faded)))
	})

	k = newKernel("valueEdge", edgeSignature)
	out, x, row = k.rows("out"), k.rows("x"), scalar("hash")
	k.loop(func() { store(out.at(level), valueEdge(x, row)) })
}

func blend() {
	k := newKernel("blend", "func(sum, above, below, weights *byte, n int)")
	sum, above, below, weights := k.rows("sum"), k.rows("above"), k.rows("below"), fields("weights")
	var w [4]vector
	for i := range w {
		w[i] = broadcast(weights.Offset(4 * i))
	}
	weighted := func(e rows, w []vector) vector { return add(mul(w[0], e.at(level)), mul(w[1], e.at(slope))) }
	k.loop(func() { store(sum.at(0), add(add(weighted(above, w[:2]), weighted(below, w[2:])), sum.at(0))) })
}

func simplexEdge() {
	k := newKernel("simplexEdge", edgeSignature)
	out, x, rowCell, row, g := k.rows("out"), k.rows("x"), scalar("cell"), scalar("hash"), loadGradients()
	k.loop(func() {
		ofB, dx := odd(xor(rowCell, x.at(cell))), mul(load(x.at(fraction)), number(0.5))
		keep := func(first int, column, dx vector) {
			gx, gy, signed := g.pick(corner(row, column))
			store(out.at(first+level), mul(signed(gx), dx))
			store(out.at(first+slope), signed(gy))
			store(out.at(first+reaches), reach(dx))
		}
		keep(0, choose(ofB, x.at(hash+2), load(x.at(hash+1))), choose(ofB, sub(dx, number(0.5)), dx))
		keep(far, choose(ofB, x.at(hash), load(x.at(hash+3))), add(dx, choose(ofB, number(0.5), load(number(-1)))))
	})
}

func blendBumps() {
	k := newKernel("blendBumps", "func(sum, above, below, x *byte, cell uint32, fraction, gain float32, n int)")
	sum, above, below, x := k.rows("sum"), k.rows("above"), k.rows("below"), k.rows("x")
	rowCell, fy, gain := scalar("cell"), scalar("fraction"), scalar("gain")
	rest := sub(load(number(1)), fy)
	toAbove, toBelow := mul(fy, number(rowHeight)), mul(sub(fy, number(1)), number(rowHeight))
	bump := func(at func(row int) vector, dy vector) vector {
		return mul(falloff(load(at(reaches)), dy), add(mul(dy, at(slope)), at(level)))
	}
	k.loop(func() {
		flipped := odd(xor(rowCell, x.at(cell)))
		isAbove := either(flipped, less(choose(flipped, rest, fy), x.at(fraction)))
		third := func(row int) vector { return choose(isAbove, above.at(far+row), load(below.at(far+row))) }
		noise := add(add(bump(above.at, toAbove), bump(below.at, toBelow)), bump(third, choose(isAbove, toAbove, toBelow)))
		store(sum.at(0), add(mul(noise, gain), sum.at(0)))
	})
}
