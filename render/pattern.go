package render

import (
	"context"
	"image"
	"math"

	"github.com/terrain/terrain/internal/base/exact"
	"github.com/terrain/terrain/noise"
)

// A pattern is a square of noise that wraps. It shapes clouds and ripples, and never the land.
type pattern [patternSide * patternSide]float32

const patternSide = 512

func newPattern(ctx context.Context, o noise.Options) (*pattern, error) {
	o.Period = [2]float64{patternSide, patternSide}
	n, err := noise.New(o)
	if err != nil {
		return nil, err
	}
	g := new(pattern)
	return g, n.Fill(ctx, g[:], noise.Window{Step: [2]float64{1, 1}, Rect: image.Rect(0, 0, patternSide, patternSide)})
}

func (g *pattern) at(x, y float32) float32 {
	const wrap = patternSide - 1
	i, u := split(x)
	j, v := split(y)
	top, bottom := j&wrap*patternSide, (j+1)&wrap*patternSide
	return exact.Bilinear(g[top+i&wrap], g[top+(i+1)&wrap], g[bottom+i&wrap], g[bottom+(i+1)&wrap], u, v)
}

// split returns the whole number below v, and the rest.
func split(v float32) (int, float32) {
	whole := int(v)
	whole -= int(math.Float32bits(v-float32(whole)) >> 31)
	return whole, v - float32(whole)
}

// lumps is value noise in space, from -0.5 to 0.5.
func lumps(p vec) float32 {
	i, u := split(p.x)
	j, v := split(p.y)
	k, w := split(p.z)
	u, v, w = u*u*(3-2*u), v*v*(3-2*v), w*w*(3-2*w)
	corners := &lumpCells[(i+lumpRow*j+lumpLayer*k)&(len(lumpCells)-1)]
	near := lerp(corners[0]+u*corners[1], corners[2]+u*corners[3], v)
	return lerp(near, lerp(corners[4]+u*corners[5], corners[6]+u*corners[7], v), w)
}

// flatLumps is lumps on a plane, at half the cost.
func flatLumps(x, y float32) float32 {
	i, u := split(x)
	j, v := split(y)
	u, v = u*u*(3-2*u), v*v*(3-2*v)
	corners := &lumpCells[(i+lumpLayer*j)&(len(lumpCells)-1)]
	return lerp(corners[0]+u*corners[1], corners[4]+u*corners[5], v)
}

// The lattice of lumps is wound into one list. These strides are primes, so that it does not visibly repeat.
const lumpRow, lumpLayer = 31, 541

// lumpCells holds each cell's four edges along x, as a value and a slope, so that one cache line serves a lookup.
var lumpCells = func() (cells [1 << 12][8]float32) {
	var values [len(cells)]float32
	r := rng(1)
	for i := range values {
		values[i] = r.within(0.5)
	}
	for i := range cells {
		for edge, offset := range [4]int{0, lumpRow, lumpLayer, lumpRow + lumpLayer} {
			from, to := values[(i+offset)%len(values)], values[(i+offset+1)%len(values)]
			cells[i][2*edge], cells[i][2*edge+1] = from, to-from
		}
	}
	return cells
}()

// An rng is a sequence of random numbers, which follows from its first value.
type rng uint64

func (d *rng) between(lo, hi float32) float32 {
	*d = rng(exact.Seed(uint64(*d), 1))
	return lerp(lo, hi, float32(*d>>40)/(1<<24))
}

func (d *rng) within(reach float32) float32 { return d.between(-reach, reach) }
