package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
)

const cornerMixer = 0x2c1b3c6d

func corner(x, y vector) vector { return mulInt(xor(x, y), asField(bits(cornerMixer))) }

// gradients holds the table of gradients in one register for each component. An AVX2
// register holds only the first eight, and the hash's sign bit negates them to give the rest.
type gradients struct{ x, y vector }

func loadGradients() gradients {
	table := operand.NewDataAddr(operand.Symbol{Name: "·gradients"}, 0)
	return gradients{load(vector{table}), load(vector{table.Offset(16 * 4)})}
}

// pick returns a hash's gradient, and a function that applies the gradient's sign to a result.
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

const noiseSignature = "func(sum, x, y *byte, gain float32, n, yStep int)"

// sampled makes a kernel that adds noise to a sum. Prepare runs before the loop.
func sampled(name, signature string, prepare func(x, y rows) (noise func() vector)) {
	k := newKernel(name, signature)
	sum, gain := k.rows("sum"), scalar("gain")
	y, yStep := fields("y"), build.Load(build.Param("yStep"), build.GP64())
	build.IMUL3Q(operand.U8(4*lanes), yStep, yStep)
	noise := prepare(k.rows("x"), rows{y, k.ways})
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

const rowHeight = 0.8660254037844386

func reach(dx vector) vector { return sub(load(number(0.75)), mul(dx, dx)) }

func falloff(reach, dy vector) vector {
	t := most(sub(reach, mul(dy, dy)), asField(number(0)))
	t = mul(t, t)
	return mul(t, t)
}

func simplex() {
	sampled("simplex", noiseSignature, func(x, y rows) func() vector {
		g := loadGradients()
		bump := func(h, dx, dy vector) vector {
			return mul(falloff(reach(dx), dy), g.ramp(h, dx, dy))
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
				rowHash, dx := load(vector{operand.Mem{Base: row}}), west
				for column := range 3 {
					if column > 0 {
						dx = add(dx, number(1))
					}
					h := corner(rowHash, x.at(hash+column))
					scattered := func(h, d vector) vector { return add(mul(toFloat(h), number(1.0/(1<<32))), d) }
					d := between(scattered(h, dx), scattered(shiftLeft(h, 16), dy))
					chooseInto(id, less(d, nearest), h, id)
					emit(build.VMINPS, most(d, nearest), second, second)
					emit(build.VMINPS, d, nearest, nearest)
				}
				emit(build.VADDPS, number(1), dy, dy)
				build.ADDQ(operand.U32(rowBytes), row)
				end := build.GP64()
				build.LEAQ(y.at(hash + 3)[0], end)
				build.CMPQ(row, end)
				build.JB(operand.LabelRef(label))
			}
			build.LEAQ(y.at(hash)[0], row)
			build.CMPQ(distance, operand.U8(1))
			build.JE(operand.LabelRef("manhattan"))
			build.JA(operand.LabelRef("chebyshev"))
			search("euclidean", func(dx, dy vector) vector { return add(mul(dx, dx), mul(dy, dy)) })
			emit(build.VSQRTPS, nearest, nearest)
			emit(build.VSQRTPS, second, second)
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
