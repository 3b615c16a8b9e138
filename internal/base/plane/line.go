package plane

import (
	"math"
	"slices"

	"github.com/terrain/terrain/internal/base/exact"
)

// Curve returns a smooth line through the points, with the given number of segments from
// each point to the next. It is the centripetal Catmull-Rom spline, which has no loops or
// cusps (Yuksel, Schaefer and Keyser, 2011). If closed, the result is a ring.
func Curve(through []Point, segments int, closed bool) (line []Point) {
	n := len(through)
	at := func(i int) Point {
		switch {
		case closed:
			return through[exact.Mod(i, n)]
		case i < 0:
			return through[0].Toward(through[1], -1)
		case i >= n:
			return through[n-1].Toward(through[n-2], -1)
		}
		return through[i]
	}
	for i := 0; i < n-1 || closed && i < n; i++ {
		p := [4]Point{at(i - 1), at(i), at(i + 1), at(i + 2)}
		var knots [4]float64
		for k := 1; k < len(knots); k++ {
			const leastGap = 1e-6 // for a point that is given twice
			knots[k] = knots[k-1] + max(math.Sqrt(p[k].Distance(p[k-1])), leastGap)
		}
		line = append(line, p[1])
		for step := 1; step < segments; step++ {
			t := exact.Lerp(knots[1], knots[2], float64(step)/float64(segments))
			mix := func(a, b Point, from, to int) Point { return a.Toward(b, (t-knots[from])/(knots[to]-knots[from])) }
			a, b, c := mix(p[0], p[1], 0, 1), mix(p[1], p[2], 1, 2), mix(p[2], p[3], 2, 3)
			line = append(line, mix(mix(a, b, 0, 2), mix(b, c, 1, 3), 1, 2))
		}
	}
	if !closed {
		line = append(line, through[n-1])
	}
	return line
}

// Along returns the distance along a line to each of its points.
func Along(line []Point) []float64 {
	along := make([]float64, len(line))
	for i := 1; i < len(line); i++ {
		along[i] = along[i-1] + line[i].Distance(line[i-1])
	}
	return along
}

// Length returns the length of a line.
func Length(line []Point) float64 { return Along(line)[len(line)-1] }

// Spaced returns the same line with its points evenly spaced, at most a step apart.
func Spaced(line []Point, step float64) []Point {
	along, last := Along(line), len(line)-1
	n := max(int(math.Ceil(along[last]/step)), 1)
	out := []Point{line[0]}
	for k, i := 1, 0; k < n; k++ {
		at := along[last] * float64(k) / float64(n)
		for along[i+1] < at {
			i++
		}
		out = append(out, line[i].Toward(line[i+1], (at-along[i])/max(along[i+1]-along[i], tiny)))
	}
	return append(out, line[last])
}

// Relaxed returns a line with its corners smoothed over about √passes points.
// Its ends do not move.
func Relaxed(line []Point, passes int) []Point {
	line = slices.Clone(line)
	for range passes {
		before := line[0]
		for i := 1; i < len(line)-1; i++ {
			before, line[i] = line[i], line[i].Toward(before.Toward(line[i+1], 0.5), 0.5)
		}
	}
	return line
}

// Heading returns the direction of a line at its i-th point, as a step of length 1.
func Heading(line []Point, i int) Point {
	return line[min(i+1, len(line)-1)].Minus(line[max(i-1, 0)]).Unit()
}
