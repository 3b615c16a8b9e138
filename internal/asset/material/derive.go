package material

import "github.com/terrain/terrain/internal/base/work"

// leastOutward keeps a normal that lies flat, or points inwards, from giving an endless slope.
const leastOutward = 0.1

func (f *field) mean() float32 {
	sum := 0.0
	for _, v := range f.values {
		sum += float64(v)
	}
	return float32(sum / float64(len(f.values)))
}

// like returns a field of the same tile with size samples a side, each set by value.
func (f *field) like(size int, value func(x, y int) float32) *field {
	out := newField(size, float32(f.size)/f.perMetre)
	work.Rows(0, size, func(y int) {
		for x, row := 0, out.row(y); x < size; x++ {
			row[x] = value(x, y)
		}
	})
	return out
}

func (f *field) get(x, y int) float32 { return f.row(y)[wrap(x, f.size)] }

// resized interpolates the field, which is also a fair filter for sizes down to a half.
func (f *field) resized(size int) *field {
	step := float32(f.size) / f.perMetre / float32(size)
	return f.like(size, func(x, y int) float32 { return f.at(vec{float32(x) + 0.5, float32(y) + 0.5}.times(step)) })
}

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

// withSlope scales heights so that their root mean square gradient is the given one.
func (f *field) withSlope(slope float32) *field {
	const level = 1e-3 // a gradient of mere rounding, which must not be magnified
	found := sqrt(f.like(f.size, func(x, y int) float32 {
		rise := f.gradient(f.row(y-1), f.row(y), f.row(y+1), x)
		return rise.dot(rise)
	}).mean())
	if found < level {
		return f.like(f.size, func(int, int) float32 { return 0 })
	}
	return f.like(f.size, func(x, y int) float32 { return f.get(x, y) * slope / found })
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
			return abs(mad(-sign, s.down.get(x+1, y)-s.down.get(x-1, y), s.right.get(x, y+1)-s.right.get(x, y-1)))
		}).mean()
	}
	const clearly = 1.25
	return misfit(1) > clearly*misfit(-1)
}

// integrate returns the heights that fit the slopes best. It solves Poisson's equation by Jacobi's
// method, starting from the answer at half the size.
func (s slopes) integrate() *field {
	const coarsest, sweeps = 4, 8
	size := s.right.size
	z := s.right.like(size, func(int, int) float32 { return 0 })
	if size > coarsest {
		z = slopes{s.right.resized(size / 2), s.down.resized(size / 2)}.integrate().resized(size)
	}
	bulge := z.like(size, func(x, y int) float32 {
		return (s.right.get(x-1, y) - s.right.get(x+1, y) + s.down.get(x, y-1) - s.down.get(x, y+1)) / (2 * z.perMetre)
	})
	next := z.like(size, z.get)
	for range sweeps {
		work.Rows(0, size, func(y int) {
			above, row, below, source, out := z.row(y-1), z.row(y), z.row(y+1), bulge.row(y), next.row(y)
			for x := range out {
				// The sample's own share damps the chequer that plain Jacobi never loses.
				out[x] = (row[x] + row[wrap(x-1, size)] + row[wrap(x+1, size)] + above[x] + below[x] + source[x]) / 5
			}
		})
		z, next = next, z
	}
	return z
}
