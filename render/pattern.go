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
	return lerp(lerp(g[top+i&wrap], g[top+(i+1)&wrap], u), lerp(g[bottom+i&wrap], g[bottom+(i+1)&wrap], u), v)
}

// split returns the whole number below v, and the rest.
func split(v float32) (int, float32) {
	whole := float32(math.Floor(float64(v)))
	return int(whole), v - whole
}

// lumps is value noise in space, from -0.5 to 0.5.
func lumps(p vec) float32 {
	i, u := split(p.x)
	j, v := split(p.y)
	k, w := split(p.z)
	u, v, w = u*u*(3-2*u), v*v*(3-2*v), w*w*(3-2*w)
	row := func(j, k int) float32 {
		at := i + 31*j + 541*k
		return lerp(lumpValues[at&(len(lumpValues)-1)], lumpValues[(at+1)&(len(lumpValues)-1)], u)
	}
	return lerp(lerp(row(j, k), row(j+1, k), v), lerp(row(j, k+1), row(j+1, k+1), v), w)
}

var lumpValues = func() (values [1 << 12]float32) {
	d := dice(1)
	for i := range values {
		values[i] = d.within(0.5)
	}
	return values
}()

// dice are a sequence of random numbers, which follows from their first value.
type dice uint64

func (d *dice) between(lo, hi float32) float32 {
	*d = dice(exact.Seed(uint64(*d), 1))
	return lerp(lo, hi, float32(*d>>40)/(1<<24))
}

func (d *dice) within(reach float32) float32 { return d.between(-reach, reach) }

// direction returns a unit vector, any as likely as another.
func (d *dice) direction() vec {
	z := d.within(1)
	return compass(d.between(0, 1)).scale(sqrt(1 - z*z)).add(vec{0, 0, z})
}
