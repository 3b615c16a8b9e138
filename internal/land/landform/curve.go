package landform

import (
	"sort"

	"github.com/terrain/terrain/internal/base/exact"
	"github.com/terrain/terrain/presets"
)

func init() { registerStep(curve) }

func curve(_ Setting, keys *presets.Curve, s Stage) (Step, error) {
	return Curve(s.Lo, s.Hi, keys.Points), nil
}

// A spline is a cubic through knots that never overshoots them (Fritsch and
// Butland 1984), and goes on straight beyond its ends.
type spline []knot

type knot struct{ x, y, slope float32 }

func newSpline(points []presets.Point) spline {
	s := make(spline, len(points))
	secant := func(i int) float64 {
		i = min(max(i, 0), len(points)-2)
		return (points[i+1][1] - points[i][1]) / (points[i+1][0] - points[i][0])
	}
	for i, p := range points {
		s[i] = knot{x: float32(p[0]), y: float32(p[1])}
		if before, after := secant(i-1), secant(i); before*after > 0 {
			s[i].slope = float32(exact.Clamp(2*before*after/(before+after), -1e9, 1e9))
		}
	}
	return s
}

func (s spline) at(x float32) float32 {
	next := sort.Search(len(s), func(i int) bool { return s[i].x > x })
	if next == 0 || next == len(s) {
		end := s[max(next-1, 0)]
		return end.y + float32(end.slope*(x-end.x))
	}
	a, b := s[next-1], s[next]
	width, rise := b.x-a.x, b.y-a.y
	t := (x - a.x) / width
	bulge := exact.Lerp(float32(a.slope*width)-rise, rise-float32(b.slope*width), t)
	return a.y + float32(t*(rise+float32((1-t)*bulge)))
}

// Curve returns a step that maps heights through points, in which 0 stands for
// lo and 1 for hi. Where the points stop short of 0 or 1, the curve goes on level.
func Curve(lo, hi float32, points []presets.Point) Step {
	if first := points[0]; first[0] > 0 {
		points = append([]presets.Point{{0, first[1]}}, points...)
	}
	if last := points[len(points)-1]; last[0] < 1 {
		points = append(points[:len(points):len(points)], presets.Point{1, last[1]})
	}
	s, relief := newSpline(points), max(hi-lo, 1e-20)
	return eachSample(func(z float32) float32 { return lo + float32(relief*s.at((z-lo)/relief)) })
}
