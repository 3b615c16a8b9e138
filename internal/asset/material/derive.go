package material

import (
	"github.com/terrain/terrain/internal/base/exact"
	"github.com/terrain/terrain/internal/base/work"
)

// leastOutward keeps a normal that lies flat, or points inwards, from giving an endless slope.
const leastOutward = 0.1

// heightsFromLight guesses that what is darker than its surroundings lies deeper.
func heightsFromLight(light *field) *field {
	const broadest = 16 // samples a side; broader changes are stains, not hollows
	level := light.like(light.size, func(x, y int) float32 { return sqrt(light.get(x, y)) })
	broad := level
	for broad.size > broadest {
		broad = broad.resized(broad.size / 2)
	}
	broad, smooth := broad.resized(light.size), level.resized(light.size/2).resized(light.size)
	return light.like(light.size, func(x, y int) float32 { return smooth.get(x, y) - broad.get(x, y) })
}

// withSlope scales heights in place, so that their root mean square gradient is the given one.
func (f *field) withSlope(slope float32) *field {
	const level = 1e-3 // a gradient of mere rounding, which must not be magnified
	found := sqrt(f.like(f.size, func(x, y int) float32 {
		rise := f.gradient(f.row(y-1), f.row(y), f.row(y+1), x)
		return rise.dot(rise)
	}).mean())
	if found < level {
		return f.blank(f.size)
	}
	return f.scaled(slope / found)
}

// slopes are the rise per metre to the right, and down the picture.
type slopes struct{ right, down *field }

func slopesOf(normals *channels) slopes {
	out := normals[2]
	return slopes{
		out.like(out.size, func(x, y int) float32 { return -normals[0].get(x, y) / max(out.get(x, y), leastOutward) }),
		out.like(out.size, func(x, y int) float32 { return normals[1].get(x, y) / max(out.get(x, y), leastOutward) }),
	}
}

func (s slopes) rootMeanSquare() float32 {
	return sqrt(s.right.like(s.right.size, func(x, y int) float32 {
		rise := vec{s.right.get(x, y), s.down.get(x, y)}
		return rise.dot(rise)
	}).mean())
}

// upsideDown reports whether the slopes fit a surface far better with down negated. On a surface,
// the two mixed derivatives are equal.
func (s slopes) upsideDown() bool {
	misfit := func(sign float32) float32 {
		return s.right.like(s.right.size, func(x, y int) float32 {
			return exact.Abs(mad(-sign, s.down.get(x+1, y)-s.down.get(x-1, y), s.right.get(x, y+1)-s.right.get(x, y-1)))
		}).mean()
	}
	const clearly = 1.25
	return misfit(1) > clearly*misfit(-1)
}

// integrate returns the heights that fit the slopes best, by multigrid on Poisson's equation.
func (s slopes) integrate() *field {
	const cycles = 3
	bulge := s.right.like(s.right.size, func(x, y int) float32 {
		return (s.right.get(x-1, y) - s.right.get(x+1, y) + s.down.get(x, y-1) - s.down.get(x, y+1)) / (2 * s.right.perMetre)
	})
	z := bulge.blank(bulge.size)
	for range cycles {
		z.approach(bulge)
	}
	return z
}

// approach is one multigrid V-cycle. It moves the heights towards a field whose negative Laplacian is bulge.
func (f *field) approach(bulge *field) {
	const coarsest, sweeps = 4, 2
	shortfall := f.blank(f.size)
	measure := func() {
		work.Rows(0, f.size, func(y int) {
			above, row, below, want, out := f.row(y-1), f.row(y), f.row(y+1), bulge.row(y), shortfall.row(y)
			for x := range out {
				out[x] = mad(row[x], -4, want[x]+row[wrap(x-1, f.size)]+row[wrap(x+1, f.size)]+above[x]+below[x])
			}
		})
	}
	relax := func() {
		for range sweeps {
			measure()
			f.add(shortfall, 0.2) // less than Jacobi's quarter, which would never lose a chequer
		}
	}
	relax()
	if half := f.size / 2; f.size > coarsest {
		measure()
		correction := f.blank(half)
		correction.approach(shortfall.resized(half).scaled(float32(f.size*f.size) / float32(half*half)))
		f.add(correction.resized(f.size), 1)
	}
	relax()
}
