//go:build !purego

package mesh

import "golang.org/x/sys/cpu"

// A long diagonal sliver covers so little of its bounding box that the plain Go sweep is faster.
const (
	largeBox  = 128 * 128
	sparseBox = 8 // cells for each half cell of the triangle
)

func (f *field) sweep(s *sweep, stride int) fit {
	if cells := s.box.cells(); !cpu.X86.HasAVX2 || cells > largeBox && cells > sparseBox*area(s.a, s.b, s.c) {
		return f.sweepSpans(s, stride)
	}
	return sweepAVX2(s, &f.heights[f.index(int(s.box.lo.x), int(s.box.lo.y))], f.width, stride)
}

// sweepAVX2 returns the same bits as sweepSpans. It goes down the whole box, eight columns at a time.
//
//go:noescape
func sweepAVX2(s *sweep, first *float32, width, stride int) fit
