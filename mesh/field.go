package mesh

import "math"

// A field is the heights that triangles are measured against.
type field struct {
	heights []float32
	width   int
	// free is the samples that may become vertices. It leaves out the borders
	// that are pinned.
	free box
}

func (f *field) at(p point) float64 { return float64(f.heights[int(p.y)*f.width+int(p.x)]) }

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

const unlimited = math.MaxFloat32

// Edges are walked in 32.32 fixed point. Over 2^14 rows they drift by under
// 2^-18 of a column, and an edge that misses a sample does so by at least 2^-14,
// so a slack between the two finds exactly the samples on or inside an edge.
const (
	fractionBits = 32
	slack        = 1 << (fractionBits - 16)
)

const (
	placeBits = 15 // for each of row and column
	placeMask = 1<<(2*placeBits) - 1
	signBit   = 1 << 63
)

// slope returns the columns per row from a down to b.
func slope(a, b point) int64 {
	return int64(b.x-a.x) << fractionBits / int64(max(b.y-a.y, 1))
}

// measure compares a triangle with the free samples under it. It may stop as
// soon as it has found an error above enough.
func (f *field) measure(a, b, c point, enough float32) fit {
	if a.y > b.y {
		a, b = b, a
	}
	if b.y > c.y {
		b, c = c, b
	}
	if a.y > b.y {
		a, b = b, a
	}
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
	plane := float64(za*scale) - float64(perColumn*float64(a.x)) // at column 0
	stop := math.Float64bits(float64(enough) * math.Abs(scale))

	long, short := int64(a.x)<<fractionBits, int64(a.x)<<fractionBits
	longStep, shortStep := slope(a, c), slope(a, b)
	// The bits of positive floats order as they do. With the sample's place in
	// the lowest of them, one comparison without a branch keeps both.
	var worst uint64
	for y := int(a.y); y <= min(int(c.y), int(f.free.hi.y)) && worst&^placeMask <= stop; y++ {
		if y == int(b.y) {
			short, shortStep = int64(b.x)<<fractionBits, slope(b, c)
		}
		from := max(int((min(long, short)-slack)>>fractionBits)+1, int(f.free.lo.x))
		to := min(int((max(long, short)+slack)>>fractionBits), int(f.free.hi.x))
		if from <= to && y >= int(f.free.lo.y) {
			z := plane + float64(perColumn*float64(from))
			place := uint64(y<<placeBits + from)
			for _, h := range f.heights[y*f.width+from : y*f.width+to+1] {
				roundedUp := (math.Float64bits(float64(float64(h)*scale)-z) + placeMask) &^ (signBit | placeMask)
				worst = max(worst, roundedUp|place)
				z, place = z+perColumn, place+1
			}
		}
		long, short, plane = long+longStep, short+shortStep, plane+perRow
	}
	p := point{int16(worst & (1<<placeBits - 1)), int16(worst & placeMask >> placeBits)}
	worst &^= placeMask
	if worst == 0 || p == a || p == b || p == c {
		return fit{} // nothing but rounding
	}
	return fit{p, roundUp(math.Float64frombits(worst) / math.Abs(scale))}
}

// roundUp returns the least float32 that is at least v, a positive number.
func roundUp(v float64) float32 {
	const dropped = 1<<29 - 1
	return float32(math.Float64frombits((math.Float64bits(v) + dropped) &^ dropped))
}

// roundDown returns the greatest float32 that is at most v, a positive number.
func roundDown(v float64) float32 {
	const dropped = 1<<29 - 1
	return float32(math.Float64frombits(math.Float64bits(min(v, math.MaxFloat32)) &^ dropped))
}

// profile simplifies the row or column from a to b by Douglas and Peucker's
// method. It appends to kept the samples between a and b that are needed to
// stay within limit, in order, and returns the error that is left.
func (f *field) profile(kept []point, a, b point, limit float32) ([]point, float32) {
	n, step := box{a, b}.walk()
	za, zb := f.at(a), f.at(b)
	var worst float64
	var split point
	for i := int16(1); i < n; i++ {
		p := a.plus(step, i)
		d := math.Abs(float64((f.at(p)-za)*float64(n)) - float64((zb-za)*float64(i)))
		// Ties go to the middle, which keeps the recursion shallow.
		if d > worst || d == worst && i <= n/2 {
			worst, split = d, p
		}
	}
	if err := roundUp(worst / float64(n)); n == 1 || err <= limit {
		return kept, err
	}
	kept, before := f.profile(kept, a, split, limit)
	kept, after := f.profile(append(kept, split), split, b, limit)
	return kept, max(before, after)
}
