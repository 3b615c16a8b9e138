package mesh

import (
	"math"

	"github.com/terrain/terrain/internal/base/exact"
)

// A sweep is a triangle made ready to be compared with the samples of a box. It
// is quicker than a scan because it rounds to float32, which suits vector instructions.
type sweep struct {
	a, b, c point
	box     box
	// The plane's height at a, and its slopes.
	base, perColumn, perRow float32
	rise                    float32 // the most that the plane differs from base within the box
}

// prepare sets up a sweep of a counter-clockwise triangle. It returns false if the triangle clearly holds no free sample.
func (s *sweep) prepare(f *field, a, b, c point) bool {
	size := area(a, b, c)
	if size == 1 {
		return false // by Pick's theorem it holds only its corners
	}
	perArea := 1 / float64(size)
	za, in := f.at(a), f.free.around(a, b, c)
	perColumn, perRow := tilt(a, b, c, f.at(b)-za, f.at(c)-za)
	s.a, s.b, s.c, s.box = a, b, c, in
	s.base, s.perColumn, s.perRow = float32(za), float32(perColumn*perArea), float32(perRow*perArea)
	wide, tall := in.hi.x-in.lo.x, in.hi.y-in.lo.y
	// The box may leave out a corner, one sample away.
	s.rise = float32(exact.Abs(s.perColumn)*float32(wide+1)) + float32(exact.Abs(s.perRow)*float32(tall+1))
	return wide|tall >= 0
}

const (
	// A sweep rounds seven times, each by at most about 2^-24 of the error plus the rise.
	sweepRounding = 0x1p-21
	// underflow bounds the absolute error that a sweep can make with subnormal numbers.
	underflow = 0x1p-120
)

// uncertainty returns how far an error that the sweep found may be from the true error.
func (s *sweep) uncertainty(err float32) float32 {
	return float32((err+s.rise)*sweepRounding) + underflow
}

// sweepSpans returns the worst sample in every stride-th row. Ties go to the westernmost,
// and then the northernmost. If the error is 0, the sample returned is arbitrary.
func (f *field) sweepSpans(s *sweep, stride int) fit {
	var worst uint64
	for span := range spans(s.a, s.b, s.c, s.box, stride) {
		worst = s.over(worst, f.row(span), span)
	}
	place := ^uint32(worst)
	return fit{point{int16(place >> 16), int16(place)}, math.Float32frombits(uint32(worst >> 32))}
}

// over is like record.over, in float32. The error's bits are the high half of the result.
// The low half is the sample's position, inverted so that the lowest position wins a tie.
//
//go:noinline
func (s *sweep) over(worst uint64, heights []float32, in span) uint64 {
	base, perColumn := s.base, s.perColumn
	across, down := float32(in.from-int(s.a.x)), float32(s.perRow*float32(in.y-int(s.a.y)))
	place := uint64(^uint32(in.from<<16 | in.y))
	for _, h := range heights {
		err := h - base - float32(perColumn*across) - down
		worst = max(worst, uint64(math.Float32bits(err)<<1)<<31|place)
		across, place = across+1, place-1<<16
	}
	return worst
}
