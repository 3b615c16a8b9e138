package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// A kernel is a function that loops over rows of float32, n samples long.
type kernel struct {
	index reg.GPVirtual
	ways  int
}

// newKernel starts a function. Only the size of an argument matters, so signatures call all pointers *byte.
func newKernel(name, signature string) kernel {
	build.TEXT(name+map[int]string{8: "AVX2", 16: "AVX512"}[lanes], build.NOSPLIT, signature)
	return kernel{index: build.GP64(), ways: 1}
}

// fields returns the address that an argument points to.
func fields(name string) operand.Mem {
	return operand.Mem{Base: build.Load(build.Param(name), build.GP64())}
}

// argument returns the address of an argument.
func argument(name string) operand.Mem {
	resolved, err := build.Param(name).Resolve()
	if err != nil {
		panic(err)
	}
	return resolved.Addr
}

// scalar returns a 32-bit argument in every lane.
func scalar(name string) vector { return broadcast(argument(name)) }

const rowBytes = 4 * 256

// rows addresses the current samples in a struct whose fields are all rows.
type rows struct {
	first operand.Mem
	ways  int
}

func (k kernel) rows(name string) rows { return rows{fields(name).Idx(k.index, 4), k.ways} }

func (r rows) at(row int) (v vector) {
	for way := range r.ways {
		v = append(v, r.first.Offset(row*rowBytes+way*lanes*4))
	}
	return v
}

// loop ends the function with a loop whose body handles one vector of samples for each way.
func (k kernel) loop(body func()) {
	n := build.Load(build.Param("n"), build.GP64())
	build.XORQ(k.index, k.index)
	build.Label("next")
	body()
	build.ADDQ(operand.U8(lanes*k.ways), k.index)
	build.CMPQ(k.index, n)
	build.JB(operand.LabelRef("next"))
	build.VZEROUPPER()
	build.RET()
}
