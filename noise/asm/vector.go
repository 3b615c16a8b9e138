package main

import (
	"fmt"
	"math"
	"slices"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
)

// This file lets kernels be written as expressions, like the Go that they mirror.
// The first operand of each must be a register; the second may be memory.

// A loop may interleave several independent copies of its body, called ways. A vector has
// an operand for each way, or one that all share. Every operation is emitted for all the
// ways before the next, so that the processor has other work while it waits for a result.
type vector []operand.Op

// lanes is the samples in a register: 8 while AVX2 is generated, and 16 for AVX-512.
var lanes int

func wide() bool { return lanes == 16 }

type instruction = func(...operand.Op)

// emit writes an instruction once for each way.
func emit(i instruction, operands ...vector) {
	for way := range ways(operands) {
		var these []operand.Op
		for _, v := range operands {
			these = append(these, v[way%len(v)])
		}
		i(these...)
	}
}

func ways(operands []vector) int {
	return len(slices.MaxFunc(operands, func(a, b vector) int { return len(a) - len(b) }))
}

// result emits an instruction whose last operand is a new register.
func result(register func() operand.Op, i instruction, operands ...vector) vector {
	out := make(vector, ways(operands))
	for way := range out {
		out[way] = register()
	}
	emit(i, append(operands, out)...)
	return out
}

func register() operand.Op {
	if wide() {
		return build.ZMM()
	}
	return build.YMM()
}

// A field is a 32-bit value in memory that is broadcast to every lane, and so occupies no
// register. It can only be the second operand of an arithmetic operation.
type field struct{ operand.Mem }

func fieldAt(address operand.Mem) vector { return vector{field{address}} }

func binary(plain, broadcasting instruction) func(a, b vector) vector {
	return func(a, b vector) vector {
		f, isField := b[0].(field)
		switch {
		case !isField:
			return result(register, plain, b, a)
		case wide():
			return result(register, broadcasting, vector{f.Mem}, a)
		default:
			return result(register, plain, broadcast(f.Mem), a)
		}
	}
}

var (
	add       = binary(build.VADDPS, build.VADDPS_BCST)
	sub       = binary(build.VSUBPS, build.VSUBPS_BCST)
	mul       = binary(build.VMULPS, build.VMULPS_BCST)
	least     = binary(build.VMINPS, build.VMINPS_BCST)
	most      = binary(build.VMAXPS, build.VMAXPS_BCST)
	and       = binary(build.VANDPS, build.VANDPS_BCST)
	xor       = binary(build.VXORPS, build.VXORPS_BCST)
	addInt    = binary(build.VPADDD, build.VPADDD_BCST)
	subInt    = binary(build.VPSUBD, build.VPSUBD_BCST)
	mulInt    = binary(build.VPMULLD, build.VPMULLD_BCST)
	leastUint = binary(build.VPMINUD, build.VPMINUD_BCST)
	permute   = binary(build.VPERMPS, build.VPERMPS_BCST)
)

func unary(i instruction) func(vector) vector {
	return func(a vector) vector { return result(register, i, a) }
}

var (
	load           = unary(build.VMOVUPS)
	toFloat, toInt = unary(build.VCVTDQ2PS), unary(build.VCVTTPS2DQ)
)

func broadcast(from operand.Mem) vector { return unary(build.VBROADCASTSS)(vector{from}) }

func immediate(v uint8) vector { return vector{operand.U8(v)} }

func shiftLeft(a vector, bits uint8) vector {
	return result(register, build.VPSLLD, immediate(bits), a)
}

func shiftRight(a vector, bits uint8) vector {
	return result(register, build.VPSRLD, immediate(bits), a)
}

func floor(a vector) vector {
	const downQuietly = 9
	if wide() {
		return result(register, build.VRNDSCALEPS, immediate(downQuietly), a)
	}
	return result(register, func(o ...operand.Op) { build.VROUNDPS(o[0], o[1], o[2]) }, immediate(downQuietly), a)
}

// A mask picks lanes: by a register of its own in AVX-512, and by signs in AVX2.
type mask = vector

func maskRegister() operand.Op {
	if wide() {
		return build.K()
	}
	return register()
}

func less(a, b vector) mask {
	const lessThan = 1
	return result(maskRegister, build.VCMPPS, immediate(lessThan), b, a)
}

func odd(a vector) mask {
	if !wide() {
		return shiftLeft(a, 31)
	}
	return result(maskRegister, build.VPTESTMD, bits(1), a)
}

// either returns the exclusive or of two masks.
func either(a, b mask) mask {
	if !wide() {
		return xor(a, b)
	}
	return result(maskRegister, func(o ...operand.Op) { build.KXORW(o[0], o[1], o[2]) }, a, b)
}

// chooseInto sets out to yes in the lanes of the mask, and to no in the rest.
func chooseInto(out vector, m mask, yes, no vector) { emit(blendByMask, m, yes, no, out) }

func choose(m mask, yes, no vector) vector { return result(register, blendByMask, m, yes, no) }

func blendByMask(o ...operand.Op) {
	m, yes, no, out := o[0], o[1], o[2], o[3]
	if wide() {
		build.VBLENDMPS(yes, no, m, out)
	} else {
		build.VBLENDVPS(m, yes, no, out)
	}
}

func abs(a vector) vector           { return and(a, bits(1<<31-1)) }
func lerp(a, b, t vector) vector    { return add(a, mul(sub(b, a), t)) }
func clamp(a, lo, hi vector) vector { return least(most(a, lo), hi) }
func store(to, v vector)            { emit(build.VMOVUPS, v, to) }

var constants = map[uint32]operand.Mem{}

// bits returns a constant in memory, the same in every lane.
func bits(v uint32) vector {
	if _, ok := constants[v]; !ok {
		constants[v] = build.GLOBL(fmt.Sprintf("x%08x", v), build.RODATA|build.NOPTR)
		for i := range 8 {
			build.DATA(8*i, operand.U64(uint64(v)<<32|uint64(v)))
		}
	}
	return vector{constants[v]}
}

func number(v float32) vector { return bits(math.Float32bits(v)) }

// asField turns a constant into a broadcast of one lane, since loading all its lanes may span two cache lines.
func asField(constant vector) vector {
	if !wide() {
		return constant
	}
	return fieldAt(constant[0].(operand.Mem))
}

// together joins the ways of two vectors, so that one expression works on both, and apart undoes that.
func together(a, b vector) vector  { return slices.Concat(a, b) }
func apart(v vector) (a, b vector) { return v[:len(v)/2], v[len(v)/2:] }
