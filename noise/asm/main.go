// Asm generates the AVX2 and AVX-512 kernels of package noise. Each mirrors the function of
// the same name there, operation for operation, and none fuses a multiply and an
// add, so that the bits are the same. It is a module of its own, to keep avo out
// of users' builds.
package main

import "github.com/mmcloughlin/avo/build"

func main() {
	build.ConstraintExpr("!purego")
	for _, lanes = range []int{8, 16} {
		for _, generate := range []func(){
			locate, perlin, warpedPerlin, value, simplex, cellular, edges, blend, simplexEdge, blendBumps, fold,
		} {
			generate()
		}
	}
	prefetch()
	build.Generate()
}

// The rows of an axis.
const (
	fraction = iota
	faded
	cell
	hash
)

func fold() {
	k := newKernel("fold", "func(sum, weight, octave, r *byte, n int)")
	sum, weights, octave, r := k.rows("sum"), k.rows("weight"), k.rows("octave"), fields("r")
	term := func(i int) vector { return broadcast(r.Offset(4 * i)) }
	shape, keep, feed, amplitude := [4]vector{term(0), term(1), term(2), term(3)}, term(4), term(5), term(6)
	k.loop(func() {
		v, weight := clamp(load(octave.at(0)), number(-1), number(1)), load(weights.at(0))
		weighted := mul(add(add(add(shape[0], mul(shape[1], v)), mul(shape[2], abs(v))), mul(shape[3], mul(v, v))), weight)
		store(sum.at(0), add(mul(amplitude, weighted), sum.at(0)))
		store(weights.at(0), clamp(add(mul(keep, weight), mul(feed, weighted)), number(0), number(1)))
	})
}

func prefetch() {
	const cacheLine = 64
	build.TEXT("prefetchAMD64", build.NOSPLIT, "func(first *byte)")
	first := fields("first")
	for offset := 0; offset < rowBytes; offset += cacheLine {
		build.PREFETCHT0(first.Offset(offset))
	}
	build.RET()
}
