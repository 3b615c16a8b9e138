package mesh

import "math"

// A fit is a triangle's largest vertical error, and the sample that has it.
type fit struct {
	worst point
	err   float32
}

// These errors mark triangles that have none.
const (
	unmeasured = -1
	dead       = -2
)

// unlimited is above every error.
const unlimited = math.MaxFloat32

// glanceRows is about how many rows of a tall triangle are tried first.
const glanceRows = 8

// measure compares a triangle with the free samples under it. If the error is
// above rough, it may settle for a sample that is nearly the worst: most tall
// triangles are so far off that a few rows tell. If it is above hopeless, any
// sample that shows it will do.
func (f *field) measure(a, b, c point, rough, hopeless float32) fit {
	if a.y > b.y {
		a, b = b, a
	}
	if b.y > c.y {
		b, c = c, b
	}
	if a.y > b.y {
		a, b = b, a
	}
	if stride := int(c.y-a.y) / glanceRows; stride > 2 && rough != unlimited {
		if glance := f.scan(a, b, c, stride, hopeless); glance.err > rough {
			return glance
		}
	}
	return f.scan(a, b, c, 1, hopeless)
}

// Edges are walked in 32.32 fixed point. Over 2^14 rows they drift by under
// 2^-18 of a column, and an edge that misses a sample does so by at least 2^-14,
// so a slack between the two finds exactly the samples on or inside an edge.
const (
	fractionBits = 32
	slack        = 1 << (fractionBits - 16)
)

// slope returns the columns per row from a down to b.
func slope(a, b point) int64 {
	return int64(b.x-a.x) << fractionBits / int64(max(b.y-a.y, 1))
}

// scan measures every stride-th row of a triangle whose corners run from north
// to south, and stops after one with an error above hopeless.
func (f *field) scan(a, b, c point, stride int, hopeless float32) fit {
	signed := area(a, b, c)
	if signed == 1 || signed == -1 {
		return fit{} // by Pick's theorem it holds no sample but its corners
	}
	// The plane is scaled by the area. That leaves products of heights and
	// integers, so samples on the plane have an error of exactly 0.
	scale, za := float64(signed), f.at(a)
	zb, zc := f.at(b)-za, f.at(c)-za
	perColumn := float64(zc*float64(b.y-a.y)) - float64(zb*float64(c.y-a.y))
	perRow := float64(zb*float64(c.x-a.x)) - float64(zc*float64(b.x-a.x))
	stop := record(math.Float64bits(float64(hopeless)*math.Abs(scale)) | placeMask)

	// A row that holds only a corner is skipped.
	first := max(int(min(a.y+1, b.y)), int(f.free.lo.y)) + stride/2
	last := min(int(max(c.y-1, b.y)), int(f.free.hi.y))
	ac, ab, bc := slope(a, c), slope(a, b), slope(b, c)
	var worst record
	for y := first; y <= last; y += stride {
		down, pastB := int64(y-int(a.y)), int64(y-int(b.y))
		long := int64(a.x)<<fractionBits + down*ac
		short := int64(b.x)<<fractionBits + min(pastB, 0)*ab + max(pastB, 0)*bc
		from := max(int((min(long, short)-slack)>>fractionBits)+1, int(f.free.lo.x))
		to := min(int((max(long, short)+slack)>>fractionBits), int(f.free.hi.x))
		if from > to {
			continue
		}
		z := float64(za*scale) + float64(perRow*float64(down)) + float64(perColumn*float64(from-int(a.x)))
		worst = worst.over(f.heights[f.index(from, y):f.index(to+1, y)], record(y<<placeBits+from), scale, z, perColumn)
		if worst > stop && worst.place() != b && worst.place() != a {
			break
		}
	}
	if p := worst.place(); worst > placeMask && p != a && p != b && p != c { // a corner's error is only rounding
		return fit{p, roundUp(math.Float64frombits(uint64(worst&^placeMask)) / math.Abs(scale))}
	}
	return fit{}
}

// A record is the bits of a positive float64, which order as the numbers do,
// rounded up to make room for a sample's row and column in the lowest. One
// comparison without a branch then finds both the largest error and its place.
type record uint64

const (
	placeBits = 15
	placeMask = 1<<(2*placeBits) - 1
	signBit   = 1 << 63
)

func (r record) place() point {
	return point{int16(r & (1<<placeBits - 1)), int16(r & placeMask >> placeBits)}
}

// over returns the larger of r and the records for a run of heights, which starts
// at place and is scaled to be compared with z, z+step and so on. Inlined, its
// loop would run out of registers.
//
//go:noinline
func (r record) over(heights []float32, place record, scale, z, step float64) record {
	for _, h := range heights {
		err := record(math.Float64bits(float64(float64(h)*scale) - z))
		r = max(r, (err+placeMask)&^(signBit|placeMask)|place)
		z, place = z+step, place+1
	}
	return r
}
