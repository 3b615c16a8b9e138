package main

import (
	"fmt"
	"math"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// This file lets kernels be written as expressions, like the Go that they mirror.
// The first operand of each must be a register; the second may be memory.

type vector = operand.Op

// lanes is the samples in a vector: 8 while AVX2 is generated, and 16 for AVX-512.
var lanes int

func wide() bool { return lanes == 16 }

func register() vector {
	if wide() {
		return build.ZMM()
	}
	return build.YMM()
}

func binary(instruction func(...operand.Op)) func(a, b vector) vector {
	return func(a, b vector) vector {
		out := register()
		instruction(b, a, out)
		return out
	}
}

var (
	add, sub, mul     = binary(build.VADDPS), binary(build.VSUBPS), binary(build.VMULPS)
	least, most       = binary(build.VMINPS), binary(build.VMAXPS)
	and, xor          = binary(build.VANDPS), binary(build.VXORPS)
	addInt, subInt    = binary(build.VPADDD), binary(build.VPSUBD)
	mulInt, leastUint = binary(build.VPMULLD), binary(build.VPMINUD)
	permute           = binary(build.VPERMPS)
)

func unary(instruction func(...operand.Op), immediate ...operand.Op) func(vector) vector {
	return func(a vector) vector {
		out := register()
		instruction(append(immediate[:len(immediate):len(immediate)], a, out)...)
		return out
	}
}

var (
	load, broadcast = unary(build.VMOVUPS), unary(build.VBROADCASTSS)
	toFloat, toInt  = unary(build.VCVTDQ2PS), unary(build.VCVTTPS2DQ)
)

func shiftLeft(a vector, bits uint8) vector  { return unary(build.VPSLLD, operand.U8(bits))(a) }
func shiftRight(a vector, bits uint8) vector { return unary(build.VPSRLD, operand.U8(bits))(a) }

func floor(a vector) vector {
	const downQuietly = operand.U8(9)
	if wide() {
		return unary(build.VRNDSCALEPS, downQuietly)(a)
	}
	out := register()
	build.VROUNDPS(downQuietly, a, out)
	return out
}

// A mask picks lanes: by a register of its own in AVX-512, and by signs in AVX2.
type mask = operand.Op

func less(a, b vector) mask {
	out := register()
	if wide() {
		out = build.K()
	}
	build.VCMPPS(operand.U8(1), b, a, out)
	return out
}

func odd(a vector) mask {
	if !wide() {
		return shiftLeft(a, 31)
	}
	out := build.K()
	build.VPTESTMD(bits(1), a, out)
	return out
}

// chooseInto sets out to yes in the lanes of the mask, and to no in the rest.
func chooseInto(out vector, m mask, yes, no vector) vector {
	if wide() {
		build.VBLENDMPS(yes, no, m, out)
	} else {
		build.VBLENDVPS(m, yes, no, out)
	}
	return out
}

func choose(m mask, yes, no vector) vector { return chooseInto(register(), m, yes, no) }

func abs(a vector) vector           { return and(a, bits(1<<31-1)) }
func lerp(a, b, t vector) vector    { return add(a, mul(sub(b, a), t)) }
func clamp(a, lo, hi vector) vector { return least(most(a, lo), hi) }
func store(to, v vector)            { build.VMOVUPS(v, to) }

var constants = map[uint32]operand.Mem{}

// bits returns a constant in memory, the same in every lane.
func bits(v uint32) vector {
	if _, ok := constants[v]; !ok {
		constants[v] = build.GLOBL(fmt.Sprintf("x%08x", v), build.RODATA|build.NOPTR)
		for i := range 8 {
			build.DATA(8*i, operand.U64(uint64(v)<<32|uint64(v)))
		}
	}
	return constants[v]
}

func number(v float32) vector { return bits(math.Float32bits(v)) }

// A kernel is a function that loops over rows of float32, n samples long.
type kernel struct{ index reg.GPVirtual }

func newKernel(name, signature string) kernel {
	build.TEXT(name+map[int]string{8: "AVX2", 16: "AVX512"}[lanes], build.NOSPLIT, signature)
	return kernel{build.GP64()}
}

// fields returns the address that an argument points to.
func fields(name string) operand.Mem {
	return operand.Mem{Base: build.Load(build.Param(name), build.GP64())}
}

// scalar returns a 32-bit argument in every lane.
func scalar(name string) vector {
	argument, err := build.Param(name).Resolve()
	if err != nil {
		panic(err)
	}
	return broadcast(argument.Addr)
}

const rowBytes = 4 * 256

// rows addresses the samples at hand, in a struct that consists of rows.
type rows operand.Mem

func (k kernel) rows(name string) rows { return rows(fields(name).Idx(k.index, 4)) }

func (r rows) at(row int) operand.Mem { return operand.Mem(r).Offset(row * rowBytes) }

// loop ends the function with a loop that does a vector of samples a turn.
func (k kernel) loop(body func()) {
	n := build.Load(build.Param("n"), build.GP64())
	build.XORQ(k.index, k.index)
	build.Label("next")
	body()
	build.ADDQ(operand.U8(lanes), k.index)
	build.CMPQ(k.index, n)
	build.JB(operand.LabelRef("next"))
	build.VZEROUPPER()
	build.RET()
}
