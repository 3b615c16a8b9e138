// Package raster has helpers for grids of samples and pixels, such as finding the samples that a triangle covers.
package raster

import (
	"image"
	"math"
)

// slack, as a share of a triangle's size, keeps rounding from losing a sample on its edge.
const slack = 1e-6

// Triangle visits the samples within r that lie in a triangle or on its edge, with their
// barycentric weights. Sample (x, y) lies at exactly (x, y), not at a pixel's centre.
func Triangle(corners [3][2]float64, r image.Rectangle, visit func(x, y int, weights [3]float64)) {
	a, b, c := corners[0], corners[1], corners[2]
	area := float64((b[0]-a[0])*(c[1]-a[1])) - float64((b[1]-a[1])*(c[0]-a[0]))
	if area == 0 {
		return
	}
	top, bottom := within(min(a[1], b[1], c[1])-0.5, max(a[1], b[1], c[1])+0.5, r.Min.Y, r.Max.Y)
	for y := top; y <= bottom; y++ {
		// Along a row, each weight is start + x·rise.
		var start, rise [3]float64
		west, east := min(a[0], b[0], c[0])-0.5, max(a[0], b[0], c[0])+0.5
		for k := range corners {
			p, q := corners[(k+1)%3], corners[(k+2)%3]
			rise[k] = (p[1] - q[1]) / area
			start[k] = float64((q[0]-p[0])*(float64(y)-p[1]))/area - float64(rise[k]*p[0])
			switch edge := -(start[k] + slack) / rise[k]; {
			case rise[k] > 0:
				west = max(west, edge)
			case rise[k] < 0:
				east = min(east, edge)
			case start[k] < -slack:
				east = west - 1
			}
		}
		first, last := within(west, east, r.Min.X, r.Max.X)
		for x := first; x <= last; x++ {
			var weights [3]float64
			for k := range weights {
				weights[k] = start[k] + float64(rise[k]*float64(x))
			}
			visit(x, y, weights)
		}
	}
}

// within returns the first and the last integer that lie both in [lo, hi] and in [from, to).
func within(lo, hi float64, from, to int) (first, last int) {
	return int(min(math.Ceil(max(lo, float64(from))), float64(to))),
		int(max(math.Floor(min(hi, float64(to-1))), float64(from-1)))
}
