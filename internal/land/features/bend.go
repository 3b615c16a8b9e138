package features

import (
	"math"
	"slices"

	"github.com/terrain/terrain/internal/base/exact"
	"github.com/terrain/terrain/internal/base/plane"
)

// roadStep returns the distance between the points of a road along a line.
func roadStep(line []plane.Point, width float64) float64 {
	const finest, mostPoints = 2, 1 << 16
	return max(min(finest, width), plane.Length(line)/mostPoints)
}

// exactRoute returns a smooth curve through a road's points, with no bend tighter than its radius.
// If the points leave no room for that, it returns the curve with the widest bends that they allow.
func (b *builder) exactRoute(spec roadSpec) ([]plane.Point, error) {
	drawn := bendingLine{points: spec.through, pins: make([]int, len(spec.through)), bounds: b.footprint()}
	for i := range drawn.pins {
		drawn.pins[i] = i
	}
	const tighter = 0.85
	step := roadStep(spec.through, spec.Width)
	for radius := spec.radius; ; radius *= tighter {
		if line, ok := drawn.faired(radius, step).widened(radius, step); ok || radius < step || b.ctx.Err() != nil {
			return line, b.ctx.Err()
		}
	}
}

// A bendingLine is a line that is bent like a spring until none of its bends is too tight.
type bendingLine struct {
	points []plane.Point
	// pins are the indices of the points that stay in place. They include both ends.
	pins []int
	// isHeld, unless nil, reports other places at which the line stays.
	isHeld func(plane.Point) bool
	bounds plane.Box
}

// faired returns the line with its bends spread out. Widening a bend that is far too tight would
// leave a small opposite bend on each side of it.
func (l bendingLine) faired(radius, step float64) bendingLine {
	const rounds, sweeps, springs, margin = 12, 40, 4, 1.15
	spacing := max(l.coarsest(radius), step)
	for range rounds {
		l = l.respaced(spacing)
		for range sweeps {
			l.ease()
			l.spring(float64(margin*radius), springs)
		}
	}
	return l
}

// ease moves each free point toward the cubic through the four around it, which evens out the curvature.
func (l bendingLine) ease() {
	const share = 0.3
	last, closed := len(l.points)-1, isClosed(l.points)
	at := func(i int) plane.Point { return l.points[exact.Mod(i, last)] }
	for i := 1; i < last; i++ {
		if _, isPinned := slices.BinarySearch(l.pins, i); isPinned || !closed && (i < 2 || i >= last-2) {
			continue
		}
		near, far := at(i-1).Toward(at(i+1), 0.5), at(i-2).Toward(at(i+2), 0.5)
		l.points[i] = l.bounds.Nearest(l.points[i].Toward(far.Toward(near, 4.0/3), share))
	}
}

// coarsest returns the widest spacing of points that can follow bends of a radius.
func (l bendingLine) coarsest(radius float64) float64 {
	const pointsInRadius, fewestPoints = 2, 12
	return min(radius/pointsInRadius, plane.Length(l.points)/fewestPoints)
}

// widened returns the line with evenly spaced points and no bend tighter than radius. It reports
// false, with its best try, if the pins do not allow that.
func (l bendingLine) widened(radius, step float64) (_ []plane.Point, ok bool) {
	// A correction spreads by one point in each sweep, so the broad shape is settled on few points first.
	const rounds, sweeps = 12, 40
	spacing := max(l.coarsest(radius), step)
	for {
		// Coarse passes aim wider, since the curve through their points ripples a little.
		const ripple = 0.2
		aim := radius + float64(ripple*(spacing-step))
		ok = false
		for round := 0; round < rounds && !ok; round++ {
			l = l.respaced(spacing)
			ok = l.spring(aim, sweeps)
		}
		if spacing == step {
			return plane.Spaced(l.points, step), ok
		}
		spacing = max(spacing/2, step)
	}
}

// respaced returns a smooth curve through the points, with new ones evenly spaced between the pins.
func (l bendingLine) respaced(spacing float64) bendingLine {
	const mostSegments = 64
	var longest float64
	for i, at := range l.points[1:] {
		longest = max(longest, at.Distance(l.points[i]))
	}
	segments := min(4*int(math.Ceil(longest/spacing)), mostSegments)
	curve := plane.Curve(l.points, segments, false)
	if isClosed(l.points) {
		curve = plane.Closed(plane.Curve(l.points[:len(l.points)-1], segments, true))
	}
	out := l
	out.points, out.pins = []plane.Point{curve[0]}, []int{0}
	for i, pin := range l.pins[1:] {
		out.points = append(out.points, plane.Spaced(curve[segments*l.pins[i]:segments*pin+1], spacing)[1:]...)
		out.pins = append(out.pins, len(out.points)-1)
	}
	for i, at := range out.points {
		out.points[i] = l.bounds.Nearest(at)
	}
	return out
}

// spring sweeps along the line, and eases each bend that is too tight by moving its point inward and
// the two neighbours outward. It reports whether a sweep found none. This is the bending constraint
// of position-based dynamics (Müller, Heidelberger, Hennix and Ratcliff, 2007).
func (l bendingLine) spring(radius float64, sweeps int) (isSettled bool) {
	const overshoot = 1.04 // without it the radius would only be approached
	points, last, first := l.points, len(l.points)-1, 1
	if isClosed(points) {
		first = 0
	}
	mobility := make([]float64, len(points))
	for i, at := range points {
		if _, isPinned := slices.BinarySearch(l.pins, i); !isPinned && (l.isHeld == nil || !l.isHeld(at)) {
			mobility[i] = 1
		}
	}
	for sweep := 0; sweep < sweeps && !isSettled; sweep++ {
		isSettled = true
		for i := first; i < last; i++ {
			three := [3]int{(i + last - 1) % last, i, i + 1}
			back, ahead := points[i].Distance(points[three[0]]), points[i].Distance(points[i+1])
			share := back / (back + ahead)
			bulge := points[i].Minus(points[three[0]].Toward(points[i+1], share))
			allowed, weights := back*ahead/(2*radius), [3]float64{1 - share, -1, share}
			var give float64
			for k, j := range three {
				give += float64(mobility[j] * weights[k] * weights[k])
			}
			if !(bulge.Length() > allowed && give > 0) {
				continue
			}
			isSettled = false
			excess := bulge.Times((1 - allowed/overshoot/bulge.Length()) / give)
			for k, j := range three {
				points[j] = l.bounds.Nearest(points[j].Plus(excess.Times(mobility[j] * weights[k])))
			}
		}
	}
	return isSettled
}

// noteTightBend gives a note if the road's points force a bend tighter than the `radius` that it was given.
func (b *builder) noteTightBend(road *builtRoad, spec roadSpec) {
	const tolerance = 0.9
	points, tightest, at := road.Points, math.Inf(1), 0
	for i := 1; i < len(points)-1; i++ {
		turn := points[i+1].Minus(points[i]).Unit().Distance(points[i].Minus(points[i-1]).Unit())
		if radius := points[0].Distance(points[1]) / turn; radius < tightest {
			tightest, at = radius, i
		}
	}
	if (spec.Radius != nil || isExact(spec.Road)) && tightest < tolerance*spec.radius {
		b.notef("%s bends with a radius of %.0f m at %s, since its points leave no room for %g m; "+
			"move them apart, or give it a smaller `radius`", b.label, tightest, formatPoint(points[at]), spec.radius)
	}
}
