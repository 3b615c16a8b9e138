package heightmap

import (
	"context"
	"fmt"
	"math"

	"github.com/terrain/terrain/internal/base/exact"
	"github.com/terrain/terrain/internal/base/work"
)

// Horizon returns, for each sample, the tangent of the angle at which the
// skyline stands toward the azimuth (degrees clockwise from north), or -1 if it
// is lower than that. A sun below that angle casts the sample in shadow.
func (g *Grid) Horizon(ctx context.Context, azimuth float64) (*Grid, error) {
	if err := g.Check(); err != nil {
		return nil, err
	}
	if math.IsNaN(azimuth) || math.IsInf(azimuth, 0) {
		return nil, fmt.Errorf("the azimuth is %g, which is not a direction", azimuth)
	}
	out := New(g.Rect, g.Cell)
	if err := g.sweep(ctx, azimuth, out, func([]float32) {}); err != nil {
		return nil, err
	}
	return out, nil
}

// Occlusion returns the share of the sky that each sample sees, from 0 to 1:
// an ambient occlusion map.
func (g *Grid) Occlusion(ctx context.Context) (*Grid, error) {
	const directions = 9 // odd, so that none lies opposite another
	if err := g.Check(); err != nil {
		return nil, err
	}
	out := New(g.Rect, g.Cell)
	openSky := func(tangents []float32) {
		for i, t := range tangents {
			t = exact.Clamp(t, 0, 1e6)
			tangents[i] = (1 - t/exact.Hypot(1, t)) / directions
		}
	}
	for d := range directions {
		if err := g.sweep(ctx, float64(7+d*360/directions), out, openSky); err != nil {
			return nil, err
		}
	}
	return out, nil
}

// sweep finds each sample's horizon tangent, passes it through convert, and adds it to out.
//
// It walks parallel lines away from the azimuth, keeping the convex hull of the
// profile so far, which makes the cost constant for each sample (Timonen and
// Westerholm 2010, "Scalable height field self-shadowing").
func (g *Grid) sweep(ctx context.Context, azimuth float64, out *Grid, convert func(tangents []float32)) error {
	l := newLines(g, azimuth)
	const linesPerJob = 64
	first := -max(0, l.shift[l.length-1]) - 1
	last := l.breadth - min(0, l.shift[l.length-1])
	return work.Each(ctx, (last-first)/linesPerJob+1, func(job int) error {
		hull := make([]hullPoint, 0, l.length)
		near, far := make([]float32, l.length), make([]float32, l.length)
		start := first + job*linesPerJob
		for line := start; line <= start+linesPerJob; line++ {
			near, far = far, near
			from, to := l.span(line)
			l.trace(far, hull, line, from, to)
			convert(far[from:to])
			// Each sample lies between the previous line and this one, and interpolates their results.
			for i := from; i < to && line > start; i++ {
				if across := line + l.shift[i]; across >= 0 && across < l.breadth {
					out.Data[l.origin+i*l.along+across*l.across] += exact.Lerp(far[i], near[i], l.fraction[i])
				}
			}
		}
		return nil
	})
}

// lines are parallel paths over a grid. Step i of line n lies at
// n + shift[i] + fraction[i] across the grid.
type lines struct {
	heights               []float32
	length, breadth       int
	origin, along, across int // the index of the first sample, and strides
	shift                 []int
	fraction              []float32
	step                  float32 // metres
}

type hullPoint struct{ at, height float32 }

func newLines(g *Grid, azimuth float64) *lines {
	east, north := exact.SinCos(azimuth)
	major, minor := -east, north // the direction opposite to the azimuth, in columns and rows
	l := &lines{heights: g.Data, length: g.Rect.Dx(), breadth: g.Rect.Dy(), along: 1, across: g.Rect.Dx()}
	if math.Abs(minor) > math.Abs(major) {
		major, minor = minor, major
		l.length, l.breadth, l.along, l.across = l.breadth, l.length, l.across, l.along
	}
	if major < 0 {
		l.origin, l.along = (l.length-1)*l.along, -l.along
	}
	l.step = float32(g.Cell / math.Abs(major))
	for i := range l.length {
		at := float64(i) * minor / math.Abs(major)
		l.shift = append(l.shift, int(math.Floor(at)))
		l.fraction = append(l.fraction, float32(at-math.Floor(at)))
	}
	return l
}

// span returns the steps at which a line is on the grid or next to it.
func (l *lines) span(line int) (from, to int) {
	outside := func(i int) bool { return line+l.shift[i] < -1 || line+l.shift[i] >= l.breadth }
	for to = l.length; to > 0 && outside(to-1); {
		to--
	}
	for from < to && outside(from) {
		from++
	}
	return from, to
}

func (l *lines) trace(tangents []float32, hull []hullPoint, line, from, to int) {
	for i := from; i < to; i++ {
		row, across := l.origin+i*l.along, line+l.shift[i]
		a, b := l.heights[row+max(across, 0)*l.across], l.heights[row+min(across+1, l.breadth-1)*l.across]
		here := hullPoint{float32(i), exact.Lerp(a, b, l.fraction[i])}
		for n := len(hull); n > 1; n-- {
			near, far := hull[n-1], hull[n-2]
			if (near.height-here.height)*(here.at-far.at) > (far.height-here.height)*(here.at-near.at) {
				break
			}
			hull = hull[:n-1]
		}
		tangents[i] = -1
		if n := len(hull); n > 0 {
			tangents[i] = exact.Clamp((hull[n-1].height-here.height)/((here.at-hull[n-1].at)*l.step), -1, 1e6)
		}
		hull = append(hull, here)
	}
}
