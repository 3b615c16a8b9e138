//go:build !purego

package noise

import "golang.org/x/sys/cpu"

//go:generate go run -C asm . -out ../vector_amd64.s

var avx2 = kernels{
	locate: locateAVX2, perlin: perlinAVX2, value: valueAVX2, simplex: simplexAVX2, cellular: cellularAVX2,
	perlinEdge: perlinEdgeAVX2, valueEdge: valueEdgeAVX2, blend: blendAVX2, fold: foldAVX2,
	simplexEdge: simplexEdgeAVX2, blendBumps: blendBumpsAVX2,
	prefetch: prefetchAMD64,
}

var avx512 = kernels{
	locate: locateAVX512, perlin: perlinAVX512, value: valueAVX512, simplex: simplexAVX512, cellular: cellularAVX512,
	perlinEdge: perlinEdgeAVX512, valueEdge: valueEdgeAVX512, blend: blendAVX512, fold: foldAVX512,
	warpedPerlin: warpedPerlinAVX512, simplexEdge: simplexEdgeAVX512, blendBumps: blendBumpsAVX512,
	prefetch: prefetchAMD64,
}

func init() {
	if cpu.X86.HasAVX2 {
		use, runnable = avx2, append(runnable, avx2)
	}
	if cpu.X86.HasAVX512F && cpu.X86.HasAVX512DQ {
		use, runnable = avx512, append(runnable, avx512)
	}
}

//go:noescape
func locateAVX2(out *axis, l *locator, m *measures, shift *row, cell uint32, fraction float32, n int)

//go:noescape
func perlinAVX2(sum *row, x, y *axis, gain float32, n, yStep int)

//go:noescape
func valueAVX2(sum *row, x, y *axis, gain float32, n, yStep int)

//go:noescape
func simplexAVX2(sum *row, x, y *axis, gain float32, n, yStep int)

//go:noescape
func cellularAVX2(sum *row, x, y *axis, gain float32, n, yStep int, gauge *gauge)

//go:noescape
func perlinEdgeAVX2(out *edge, x *axis, cell, hash uint32, n int)

//go:noescape
func valueEdgeAVX2(out *edge, x *axis, cell, hash uint32, n int)

//go:noescape
func blendAVX2(sum *row, above, below *edge, weights *[4]float32, n int)

//go:noescape
func simplexEdgeAVX2(out *edge, x *axis, cell, hash uint32, n int)

//go:noescape
func blendBumpsAVX2(sum *row, above, below *edge, x *axis, cell uint32, fraction, gain float32, n int)

//go:noescape
func foldAVX2(sum, weight, octave *row, r *rule, n int)

//go:noescape
func locateAVX512(out *axis, l *locator, m *measures, shift *row, cell uint32, fraction float32, n int)

//go:noescape
func perlinAVX512(sum *row, x, y *axis, gain float32, n, yStep int)

//go:noescape
func warpedPerlinAVX512(sum, shiftX, shiftY *row, m *measures, lx, ly *locator, cell uint32, fraction, gain float32, n int)

//go:noescape
func valueAVX512(sum *row, x, y *axis, gain float32, n, yStep int)

//go:noescape
func simplexAVX512(sum *row, x, y *axis, gain float32, n, yStep int)

//go:noescape
func cellularAVX512(sum *row, x, y *axis, gain float32, n, yStep int, gauge *gauge)

//go:noescape
func perlinEdgeAVX512(out *edge, x *axis, cell, hash uint32, n int)

//go:noescape
func valueEdgeAVX512(out *edge, x *axis, cell, hash uint32, n int)

//go:noescape
func blendAVX512(sum *row, above, below *edge, weights *[4]float32, n int)

//go:noescape
func simplexEdgeAVX512(out *edge, x *axis, cell, hash uint32, n int)

//go:noescape
func blendBumpsAVX512(sum *row, above, below *edge, x *axis, cell uint32, fraction, gain float32, n int)

//go:noescape
func foldAVX512(sum, weight, octave *row, r *rule, n int)

//go:noescape
func prefetchAMD64(first *float32)
