package mesh

import (
	"math"

	"github.com/terrain/terrain/internal/base/exact"
)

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

// tolerance is the share by which a measured error may be too high.
const tolerance = 0x1p-9

// measure compares a counter-clockwise triangle with the free samples under it.
// The error is above limit only if the true one is. It may then be that of a sample
// which is nearly the worst: most tall triangles are so far off that a few rows tell.
// Otherwise it is the true error, or a little more.
func (f *field) measure(a, b, c point, limit float32) fit {
	var s sweep
	if !s.aim(f, a, b, c) {
		return fit{}
	}
	if stride := int(s.box.hi.y-s.box.lo.y) / glanceRows; stride > 2 && limit != unlimited {
		s.box.lo.y += int16(stride / 2)
		if glance := f.sweep(&s, stride); glance.err-s.doubt(glance.err) > limit {
			return glance
		}
		s.box.lo.y -= int16(stride / 2)
	}
	found := f.sweep(&s, 1)
	switch doubt := s.doubt(found.err); {
	case 2*doubt < found.err*tolerance && exact.Abs(found.err-limit) > doubt:
		return fit{found.worst, found.err + doubt}
	case found.err == 0 && f.at(a) == f.at(b) && f.at(a) == f.at(c): // level ground is not rounded
		return fit{}
	}
	return f.scan(a, b, c)
}

// misses reports whether a triangle covers the sample w, and passes it by more than limit.
func (f *field) misses(a, b, c, w point, limit float64) bool {
	wa, wb, wc := area(w, b, c), area(a, w, c), area(a, b, w)
	if wa|wb|wc < 0 {
		return false
	}
	z := f.at(w)
	off := float64(float64(wa)*(f.at(a)-z)) + float64(float64(wb)*(f.at(b)-z)) + float64(float64(wc)*(f.at(c)-z))
	return math.Abs(off) > limit*float64(wa+wb+wc)
}
