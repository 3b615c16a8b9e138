package mesh

import (
	"math"
	"slices"
)

// A field is the heights that triangles are measured against.
type field struct {
	heights []float32
	width   int // of a row in heights
	origin  int // where in heights the sample (0, 0) is, or would be
	// free is the samples that may become vertices. It leaves out the borders
	// that are pinned.
	free box
}

func (f *field) index(x, y int) int { return f.origin + y*f.width + x }

func (f *field) at(p point) float64 { return float64(f.heights[f.index(int(p.x), int(p.y))]) }

func (f *field) row(s span) []float32 { return f.heights[f.index(s.from, s.y):f.index(s.to+1, s.y)] }

// within returns the part of f in b, copied into buffer. Without the copy, the rows of a
// large grid lie far apart and evict each other from the cache.
func (f *field) within(b box, buffer []float32) field {
	width := int(b.hi.x-b.lo.x) + 1
	buffer = slices.Grow(buffer[:0], width*(int(b.hi.y-b.lo.y)+1))
	for y := int(b.lo.y); y <= int(b.hi.y); y++ {
		buffer = append(buffer, f.heights[f.index(int(b.lo.x), y):][:width]...)
	}
	return field{buffer, width, -int(b.lo.y)*width - int(b.lo.x), f.free}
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
