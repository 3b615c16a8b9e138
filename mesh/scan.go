package mesh

import (
	"iter"
	"math"
)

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

// A span is the samples of row y from one column to another, both included.
type span struct{ y, from, to int }

// spans yields the samples of a triangle in every stride-th row of a box.
func spans(a, b, c point, in box, stride int) iter.Seq[span] {
	if a.y > b.y {
		a, b = b, a
	}
	if b.y > c.y {
		b, c = c, b
	}
	if a.y > b.y {
		a, b = b, a
	}
	return func(yield func(span) bool) {
		ac, ab, bc := slope(a, c), slope(a, b), slope(b, c)
		for y := int(in.lo.y); y <= int(in.hi.y); y += stride {
			pastA, pastB := int64(y-int(a.y)), int64(y-int(b.y))
			long := int64(a.x)<<fractionBits + pastA*ac
			short := int64(b.x)<<fractionBits + min(pastB, 0)*ab + max(pastB, 0)*bc
			from := max(int((min(long, short)-slack)>>fractionBits)+1, int(in.lo.x))
			to := min(int((max(long, short)+slack)>>fractionBits), int(in.hi.x))
			if from <= to && !yield(span{y, from, to}) {
				return
			}
		}
	}
}

// scan measures a triangle exactly.
func (f *field) scan(a, b, c point) fit {
	// The plane's equation is multiplied by the area. That leaves only products of heights
	// and integers, so samples on the plane have an error of exactly 0.
	scale, za := float64(area(a, b, c)), f.at(a)
	perColumn, perRow := tilt(a, b, c, f.at(b)-za, f.at(c)-za)
	var worst record
	for s := range spans(a, b, c, f.free.around(a, b, c), 1) {
		z := float64(za*scale) + float64(perRow*float64(s.y-int(a.y))) + float64(perColumn*float64(s.from-int(a.x)))
		worst = worst.over(f.row(s), record(s.y<<placeBits+s.from), scale, z, perColumn)
	}
	if p := worst.place(); worst > placeMask && p != a && p != b && p != c { // a corner's error is only rounding
		return fit{p, roundUp(math.Float64frombits(uint64(worst&^placeMask)) / scale)}
	}
	return fit{}
}

// tilt returns the slopes of a triangle, times its area, given how far b and c lie above a.
func tilt(a, b, c point, zb, zc float64) (perColumn, perRow float64) {
	return float64(zc*float64(b.y-a.y)) - float64(zb*float64(c.y-a.y)),
		float64(zb*float64(c.x-a.x)) - float64(zc*float64(b.x-a.x))
}

// A record packs an error and its sample into one integer. The high bits are the error as a
// positive float64, rounded up, and the low bits are the sample's row and column. One
// branchless comparison then finds both the largest error and its place.
type record uint64

const (
	placeBits = 15
	placeMask = 1<<(2*placeBits) - 1
	signBit   = 1 << 63
)

func (r record) place() point {
	return point{int16(r & (1<<placeBits - 1)), int16(r & placeMask >> placeBits)}
}

// over returns the largest of r and the records for a run of heights that starts at place.
// Each height is multiplied by scale, and compared with the plane: z, z+step and so on.
// If it were inlined, its loop would run out of registers.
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
