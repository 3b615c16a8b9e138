// Asm generates the AVX2 and AVX-512 kernels of package noise. Each mirrors the function of
// the same name there, operation for operation, and none fuses a multiply and an
// add, so that the bits are the same. It is a module of its own, to keep avo out
// of users' builds.
package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
)

func main() {
	build.ConstraintExpr("!purego")
	for _, lanes = range []int{8, 16} {
		for _, generate := range []func(){locate, perlin, value, simplex, cellular, edges, blend, fold} {
			generate()
		}
	}
	build.Generate()
}

// The rows of an axis.
const (
	fraction = iota
	faded
	cell
	hash
)

// Only the size of an argument matters here, so pointers are all *byte.
const (
	noiseSignature = "func(sum, x, y *byte, gain float32, n, yStep int)"
	edgeSignature  = "func(out, x *byte, hash uint32, n int)"
)

func locate() {
	k := newKernel("locate", "func(out, l, m, shift *byte, cell uint32, fraction float32, n int)")
	out, l, m, shift := k.rows("out"), fields("l"), k.rows("m"), k.rows("shift")
	field := func(i int) vector { return broadcast(l.Offset(8 + 4*i)) }
	hashes := build.GP64()
	build.MOVQ(l, hashes)
	period, perPeriod, perShift, salt, stride := field(0), field(1), field(2), field(3), field(4)
	fade := [5]vector{field(5), field(6), field(7), field(8), field(9)}
	moreCells, moreFraction := scalar("cell"), scalar("fraction")
	k.loop(func() {
		t := add(add(moreFraction, m.at(1)), mul(perShift, shift.at(0)))
		whole := floor(t)
		t = sub(t, whole)
		store(out.at(fraction), t)
		eased := mul(fade[0], t)
		for _, term := range fade[1:] {
			eased = mul(add(eased, term), t)
		}
		store(out.at(faded), eased)
		c := addInt(addInt(toInt(whole), moreCells), m.at(0))
		// each stores the hashes, for which next gives the products with the stride.
		each := func(next func(i int) vector) {
			for i := range 4 {
				if i >= 2 {
					build.CMPQ(hashes, operand.U8(i))
					build.JE(operand.LabelRef("hashed"))
				}
				h := next(i)
				store(out.at(hash+i), xor(h, shiftRight(h, 15)))
			}
		}
		build.CMPL(l.Offset(8), operand.U8(0))
		build.JNE(operand.LabelRef("periodic"))
		store(out.at(cell), c)
		h := mulInt(addInt(c, salt), stride)
		each(func(i int) vector {
			if i > 0 {
				h = addInt(h, stride)
			}
			return h
		})
		build.JMP(operand.LabelRef("hashed"))

		build.Label("periodic")
		c = subInt(c, mulInt(toInt(floor(mul(whole, perPeriod))), period))
		each(func(i int) vector {
			if i > 0 {
				c = addInt(c, bits(1))
			}
			if c = leastUint(c, subInt(c, period)); i == 0 {
				store(out.at(cell), c)
			}
			return mulInt(addInt(c, salt), stride)
		})
		build.Label("hashed")
	})
}

const cornerMixer = 0x2c1b3c6d

func corner(x, y vector) vector { return mulInt(xor(x, y), bits(cornerMixer)) }

// gradients holds a vector's worth of each component. In AVX2 that is the first
// eight, and a hash's sign reverses them.
type gradients struct{ x, y vector }

func loadGradients() gradients {
	table := operand.NewDataAddr(operand.Symbol{Name: "·gradients"}, 0)
	return gradients{load(table), load(table.Offset(16 * 4))}
}

// pick returns a hash's gradient, and what must be done to any result from it.
func (g gradients) pick(h vector) (x, y vector, signed func(vector) vector) {
	index := shiftRight(h, 28)
	if x, y = permute(index, g.x), permute(index, g.y); wide() {
		return x, y, func(v vector) vector { return v }
	}
	sign := and(h, bits(1<<31))
	return x, y, func(v vector) vector { return xor(v, sign) }
}

func (g gradients) ramp(h, dx, dy vector) vector {
	x, y, signed := g.pick(h)
	return signed(add(mul(x, dx), mul(y, dy)))
}

// sampled makes a kernel that adds noise to a sum. Prepare runs before the loop.
func sampled(name, signature string, prepare func(x, y rows) (noise func() vector)) {
	k := newKernel(name, signature)
	sum, gain := k.rows("sum"), scalar("gain")
	y, yStep := fields("y"), build.Load(build.Param("yStep"), build.GP64())
	build.IMUL3Q(operand.U8(4*lanes), yStep, yStep)
	noise := prepare(k.rows("x"), rows(y))
	k.loop(func() {
		store(sum.at(0), add(mul(noise(), gain), sum.at(0)))
		build.ADDQ(yStep, y.Base)
	})
}

func perlin() {
	sampled("perlin", noiseSignature, func(x, y rows) func() vector {
		g := loadGradients()
		return func() vector {
			dx, dy := load(x.at(fraction)), load(y.at(fraction))
			beyond := sub(dx, number(1))
			along := func(row, dy vector) vector {
				return lerp(g.ramp(corner(row, x.at(hash)), dx, dy), g.ramp(corner(row, x.at(hash+1)), beyond, dy), x.at(faded))
			}
			return lerp(along(load(y.at(hash)), dy), along(load(y.at(hash+1)), sub(dy, number(1))), y.at(faded))
		}
	})
}

func valueEdge(x rows, row vector) vector {
	return lerp(toFloat(corner(row, x.at(hash))), toFloat(corner(row, x.at(hash+1))), x.at(faded))
}

func value() {
	sampled("value", noiseSignature, func(x, y rows) func() vector {
		return func() vector {
			return lerp(valueEdge(x, load(y.at(hash))), valueEdge(x, load(y.at(hash+1))), y.at(faded))
		}
	})
}

func simplex() {
	const rowHeight = 0.8660254037844386
	sampled("simplex", noiseSignature, func(x, y rows) func() vector {
		g := loadGradients()
		bump := func(h, dx, dy vector) vector {
			t := most(sub(sub(load(number(0.75)), mul(dx, dx)), mul(dy, dy)), number(0))
			t = mul(t, t)
			return mul(mul(t, t), g.ramp(h, dx, dy))
		}
		return func() vector {
			flipped := odd(xor(load(x.at(cell)), y.at(cell)))
			fy, upper, lower := load(y.at(fraction)), load(y.at(hash)), load(y.at(hash+1))
			rowA, rowB := choose(flipped, lower, upper), choose(flipped, upper, lower)
			toUpper, toLower := mul(fy, number(rowHeight)), mul(sub(fy, number(1)), number(rowHeight))
			toA, toB := choose(flipped, toLower, toUpper), choose(flipped, toUpper, toLower)
			east := less(choose(flipped, sub(load(number(1)), fy), fy), x.at(fraction))
			dx := mul(load(x.at(fraction)), number(0.5))
			c := bump(corner(choose(east, x.at(hash+3), load(x.at(hash))), choose(east, rowA, rowB)),
				add(dx, choose(east, number(-1), load(number(0.5)))), choose(east, toA, toB))
			return add(add(bump(corner(rowA, x.at(hash+1)), dx, toA), bump(corner(rowB, x.at(hash+2)), sub(dx, number(0.5)), toB)), c)
		}
	})
}

func cellular() {
	const farthest = 1
	sampled("cellular", "func(sum, x, y *byte, gain float32, n, yStep int, gauge *byte)", func(x, y rows) func() vector {
		gauge, distance, row := fields("gauge"), build.GP64(), build.GP64()
		build.MOVQ(gauge.Offset(16), distance)
		return func() vector {
			nearest, second, id := load(number(9)), load(number(9)), load(number(0))
			west, dy := sub(load(number(-0.5)), x.at(fraction)), sub(load(number(-0.5)), y.at(fraction))
			// search looks at nine cells, a row at a time.
			search := func(label string, between func(dx, dy vector) vector) {
				build.Label(label)
				rowHash, dx := load(operand.Mem{Base: row}), west
				for column := range 3 {
					if column > 0 {
						dx = add(dx, number(1))
					}
					h := corner(rowHash, x.at(hash+column))
					scattered := func(h, d vector) vector { return add(mul(toFloat(h), number(1.0/(1<<32))), d) }
					d := between(scattered(h, dx), scattered(shiftLeft(h, 16), dy))
					chooseInto(id, less(d, nearest), h, id)
					build.VMINPS(most(d, nearest), second, second)
					build.VMINPS(d, nearest, nearest)
				}
				build.VADDPS(number(1), dy, dy)
				build.ADDQ(operand.U32(rowBytes), row)
				end := build.GP64()
				build.LEAQ(y.at(hash+3), end)
				build.CMPQ(row, end)
				build.JB(operand.LabelRef(label))
			}
			build.LEAQ(y.at(hash), row)
			build.CMPQ(distance, operand.U8(1))
			build.JE(operand.LabelRef("manhattan"))
			build.JA(operand.LabelRef("chebyshev"))
			search("euclidean", func(dx, dy vector) vector { return add(mul(dx, dx), mul(dy, dy)) })
			build.VSQRTPS(nearest, nearest)
			build.VSQRTPS(second, second)
			build.JMP(operand.LabelRef("found"))
			search("manhattan", func(dx, dy vector) vector { return add(abs(dx), abs(dy)) })
			build.JMP(operand.LabelRef("found"))
			search("chebyshev", func(dx, dy vector) vector { return most(abs(dx), abs(dy)) })
			build.Label("found")
			term := func(i int) vector { return broadcast(gauge.Offset(4 * i)) }
			distances := add(mul(term(0), least(nearest, number(farthest))), mul(term(1), least(second, number(farthest))))
			return add(add(distances, mul(term(2), toFloat(mulInt(id, bits(cornerMixer))))), term(3))
		}
	})
}

func edges() {
	k := newKernel("perlinEdge", edgeSignature)
	out, x, row, g := k.rows("out"), k.rows("x"), scalar("hash"), loadGradients()
	k.loop(func() {
		ax, ay, aSigned := g.pick(corner(row, x.at(hash)))
		bx, by, bSigned := g.pick(corner(row, x.at(hash+1)))
		dx := load(x.at(fraction))
		store(out.at(0), lerp(mul(aSigned(ax), dx), mul(bSigned(bx), sub(dx, number(1))), x.at(faded)))
		store(out.at(1), lerp(aSigned(ay), bSigned(by), x.at(faded)))
	})

	k = newKernel("valueEdge", edgeSignature)
	out, x, row = k.rows("out"), k.rows("x"), scalar("hash")
	k.loop(func() { store(out.at(0), valueEdge(x, row)) })
}

func blend() {
	k := newKernel("blend", "func(sum, above, below, weights *byte, n int)")
	sum, above, below, weights := k.rows("sum"), k.rows("above"), k.rows("below"), fields("weights")
	var w [4]vector
	for i := range w {
		w[i] = broadcast(weights.Offset(4 * i))
	}
	weighted := func(e rows, w []vector) vector { return add(mul(w[0], e.at(0)), mul(w[1], e.at(1))) }
	k.loop(func() { store(sum.at(0), add(add(weighted(above, w[:2]), weighted(below, w[2:])), sum.at(0))) })
}

func fold() {
	k := newKernel("fold", "func(sum, weight, octave, r *byte, n int)")
	sum, weights, octave, r := k.rows("sum"), k.rows("weight"), k.rows("octave"), fields("r")
	field := func(i int) vector { return broadcast(r.Offset(4 * i)) }
	shape, keep, feed, amplitude := [4]vector{field(0), field(1), field(2), field(3)}, field(4), field(5), field(6)
	k.loop(func() {
		v, weight := clamp(load(octave.at(0)), number(-1), number(1)), load(weights.at(0))
		weighted := mul(add(add(add(shape[0], mul(shape[1], v)), mul(shape[2], abs(v))), mul(shape[3], mul(v, v))), weight)
		store(sum.at(0), add(mul(amplitude, weighted), sum.at(0)))
		store(weights.at(0), clamp(add(mul(keep, weight), mul(feed, weighted)), number(0), number(1)))
	})
}
