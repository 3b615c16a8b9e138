package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
)

// The offsets of a locator's fields.
const (
	atPeriod = 8 + 4*iota
	atPerPeriod
	atPerShift
	atSalt
	atStride
	atFade
)

func mixed(h vector) vector { return xor(h, shiftRight(h, 15)) }

func locate() {
	k := newKernel("locate", "func(out, l, m, shift *byte, cell uint32, fraction float32, n int)")
	out, l, m, shift := k.rows("out"), fields("l"), k.rows("m"), k.rows("shift")
	setting := func(offset int) vector { return broadcast(l.Offset(offset)) }
	hashes := build.GP64()
	build.MOVQ(l, hashes)
	period, perPeriod, perShift := setting(atPeriod), setting(atPerPeriod), setting(atPerShift)
	salt, stride := setting(atSalt), setting(atStride)
	var fade [5]vector
	for i := range fade {
		fade[i] = setting(atFade + 4*i)
	}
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
		// each stores the hashes of a sample's cells. next returns cell i, salted and multiplied by the stride.
		each := func(next func(i int) vector) {
			for i := range 4 {
				if i >= 2 {
					build.CMPQ(hashes, operand.U8(i))
					build.JE(operand.LabelRef("hashed"))
				}
				h := next(i)
				store(out.at(hash+i), mixed(h))
			}
		}
		build.CMPL(l.Offset(atPeriod), operand.U8(0))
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

// warpedPerlin runs locate for both axes and then perlin, all in registers, for a
// lattice with no period and the quintic fade.
func warpedPerlin() {
	if !wide() {
		return // it is faster only with two ways interleaved, and AVX2 has too few registers for that
	}
	k := newKernel("warpedPerlin", "func(sum, shiftX, shiftY, m, lx, ly *byte, cell uint32, fraction, gain float32, n int)")
	k.ways = 2
	sum, shiftX, shiftY, m := k.rows("sum"), k.rows("shiftX"), k.rows("shiftY"), k.rows("m")
	lx, ly, g := fields("lx"), fields("ly"), loadGradients()
	x := func(offset int) vector { return fieldAt(lx.Offset(offset)) }
	y := func(offset int) vector { return fieldAt(ly.Offset(offset)) }
	constant := func(v float32) vector { return asField(number(v)) }
	saltedRow := addInt(scalar("cell"), y(atSalt))
	k.loop(func() {
		t := together(
			add(mul(load(shiftX.at(0)), x(atPerShift)), m.at(1)),
			add(mul(load(shiftY.at(0)), y(atPerShift)), fieldAt(argument("fraction"))))
		whole := floor(t)
		t = sub(t, whole)
		columns, rows := apart(toInt(whole))
		hx := mulInt(addInt(addInt(columns, m.at(0)), x(atSalt)), x(atStride))
		hy := mulInt(addInt(rows, saltedRow), y(atStride))
		// The fade's last two terms are 0, and adding them to a sum that is never -0 would change nothing.
		cubic := mul(add(mul(add(mul(t, constant(6)), constant(-15)), t), constant(10)), t)
		fadedX, fadedY := apart(mul(mul(cubic, t), t))

		west, north := apart(mixed(together(hx, hy)))
		east, south := apart(mixed(together(addInt(hx, x(atStride)), addInt(hy, y(atStride)))))
		dx, dy := apart(t)
		beyondX, beyondY := apart(sub(t, constant(1)))
		along := func(row, dy vector) vector {
			return lerp(g.ramp(corner(west, row), dx, dy), g.ramp(corner(east, row), beyondX, dy), fadedX)
		}
		noise := lerp(along(north, dy), along(south, beyondY), fadedY)
		store(sum.at(0), add(mul(noise, fieldAt(argument("gain"))), sum.at(0)))
	})
}
