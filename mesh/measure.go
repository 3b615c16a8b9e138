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

// These values of fit.err mark a triangle that is not yet measured, or that has been removed.
const (
	unmeasured = -1
	dead       = -2
)

// unlimited is above every error.
const unlimited = math.MaxFloat32

// glanceRows is about how many rows of a tall triangle are sampled first, to reject it early.
const glanceRows = 8

// tolerance is the share by which a measured error may be too high.
const tolerance = 0x1p-9

// measure returns the error of a counter-clockwise triangle over the free samples under it.
// The result is above limit only if the true error is. In that case it may be too low,
// because a few rows are enough to reject most tall triangles. Otherwise it is the
// true error, or a little more.
func (f *field) measure(a, b, c point, limit float32) fit {
	var s sweep
	if !s.prepare(f, a, b, c) {
		return fit{}
	}
	if stride := int(s.box.hi.y-s.box.lo.y) / glanceRows; stride > 2 && limit != unlimited {
		s.box.lo.y += int16(stride / 2)
		if glance := f.sweep(&s, stride); glance.err-s.uncertainty(glance.err) > limit {
			return glance
		}
		s.box.lo.y -= int16(stride / 2)
	}
	found := f.sweep(&s, 1)
	switch uncertainty := s.uncertainty(found.err); {
	case 2*uncertainty < found.err*tolerance && exact.Abs(found.err-limit) > uncertainty:
		return fit{found.worst, found.err + uncertainty}
	case found.err == 0 && f.at(a) == f.at(b) && f.at(a) == f.at(c): // a level triangle has no rounding error
		return fit{}
	}
	return f.scan(a, b, c)
}

// misses reports whether a triangle covers the sample w, and has an error above limit there.
func (f *field) misses(a, b, c, w point, limit float64) bool {
	wa, wb, wc := area(w, b, c), area(a, w, c), area(a, b, w)
	if wa|wb|wc < 0 {
		return false
	}
	z := f.at(w)
	off := float64(float64(wa)*(f.at(a)-z)) + float64(float64(wb)*(f.at(b)-z)) + float64(float64(wc)*(f.at(c)-z))
	return math.Abs(off) > limit*float64(wa+wb+wc)
}
