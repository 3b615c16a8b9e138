package noise

import (
	"math"

	"github.com/terrain/terrain/internal/base/exact"
)

// This file defines the noise of one sample. The assembly does the same
// operations in the same order on many at once, and relies on the order of the
// fields here.

// A locator finds where samples lie along one axis of a lattice.
type locator struct {
	// hashes is how many cells a sample reads.
	hashes int
	// period is in cells, and perPeriod is its inverse. Both are 0 for an axis that does not repeat.
	period    uint32
	perPeriod float32
	// perShift is how many cells a warp of 1 moves a sample.
	perShift     float32
	salt, stride uint32
	fade         [5]float32
}

// A place is where a sample lies along one axis.
type place struct {
	fraction, faded float32
	cell            uint32
	hash            [4]uint32 // the hashes of cell and the following cells
}

func (l *locator) locate(cell uint32, fraction, shift float32) (p place) {
	t := fraction + float32(shift*l.perShift)
	whole := floor(t)
	p.fraction = t - whole
	p.faded = l.faded(p.fraction)
	// Whole periods are taken off the move, which leaves it from 0 to one period. The unsigned
	// minimum then wraps the cell without a branch, and does nothing if the period is 0.
	cell += uint32(int32(whole)) - uint32(int32(floor(whole*l.perPeriod)))*l.period
	p.cell = min(cell, cell-l.period)
	for i := range l.hashes {
		cell = min(cell, cell-l.period)
		p.hash[i], cell = l.hash(cell), cell+1
	}
	return p
}

func (l *locator) hash(cell uint32) uint32 {
	h := (cell + l.salt) * l.stride
	return h ^ h>>15
}

// plain reports whether the axis has no period, and has the default fade.
func (l *locator) plain() bool { return l.period == 0 && l.fade == fades[0].terms }

func (l *locator) faded(t float32) (v float32) {
	for _, term := range &l.fade {
		v = float32((v + term) * t)
	}
	return v
}

func floor(v float32) float32 { return float32(math.Floor(float64(v))) }

const cornerMixer = 0x2c1b3c6d

// corner combines the hashes of a column and a row. The result's high bits are the best mixed.
func corner(x, y uint32) uint32 { return (x ^ y) * cornerMixer }

// gradients holds the x and then the y of 16 unit vectors, none of them along an
// axis. The last eight are the first reversed.
var gradients = func() (g [2][16]float32) {
	for i := range 8 {
		y, x := exact.SinCos(float64(22.5 * (float64(i) + 0.5)))
		g[0][i], g[1][i], g[0][i+8], g[1][i+8] = float32(x), float32(y), float32(-x), float32(-y)
	}
	return g
}()

// ramp returns the dot product of a corner's gradient, picked by its hash h, with the offset (dx, dy).
func ramp(h uint32, dx, dy float32) float32 {
	return float32(gradients[0][h>>28]*dx) + float32(gradients[1][h>>28]*dy)
}

func perlin(x, y *place) float32 {
	along := func(row uint32, dy float32) float32 {
		return exact.Lerp(ramp(corner(x.hash[0], row), x.fraction, dy), ramp(corner(x.hash[1], row), x.fraction-1, dy), x.faded)
	}
	return exact.Lerp(along(y.hash[0], y.fraction), along(y.hash[1], y.fraction-1), y.faded)
}

// perlinEdge returns the terms of perlin along one row of the lattice, which is
// level + slope·dy at any distance dy from that row.
func perlinEdge(x *place, row uint32) (level, slope float32) {
	a, b := corner(x.hash[0], row)>>28, corner(x.hash[1], row)>>28
	return exact.Lerp(float32(gradients[0][a]*x.fraction), float32(gradients[0][b]*(x.fraction-1)), x.faded),
		exact.Lerp(gradients[1][a], gradients[1][b], x.faded)
}

func valueEdge(x *place, row uint32) float32 {
	return exact.Lerp(float32(int32(corner(x.hash[0], row))), float32(int32(corner(x.hash[1], row))), x.faded)
}

func value(x, y *place) float32 {
	return exact.Lerp(valueEdge(x, y.hash[0]), valueEdge(x, y.hash[1]), y.faded)
}

const (
	// rowHeight is the height of an equilateral triangle with sides of 1.
	rowHeight = 0.8660254037844386
	// simplexGain is the inverse of the largest sum of three corners' bumps, and so scales the noise to ±1.
	simplexGain = 16
)

// simplex uses rows of triangles, which can wrap where a skewed grid cannot
// (Gustavson and McEwan 2022, "Tiling simplex noise and flow noise"). Its cells
// are half a triangle wide, with a side running up or down across each:
//
//	-1    0    1    2
//	 ·    a────·────c     the row of a
//	    ╱   ╲     ╱
//	 c────·────b    ·     the row of b
func simplex(x, y *place) float32 {
	rowA, rowB := y.hash[0], y.hash[1]
	toA, toB := float32(y.fraction*rowHeight), float32((y.fraction-1)*rowHeight)
	depth := y.fraction
	if (x.cell^y.cell)&1 != 0 {
		rowA, rowB, toA, toB, depth = rowB, rowA, toB, toA, 1-depth
	}
	dx := float32(x.fraction * 0.5)
	column, row, dxC, toC := x.hash[0], rowB, dx+0.5, toB
	if depth < x.fraction {
		column, row, dxC, toC = x.hash[3], rowA, dx-1, toA
	}
	return bump(corner(x.hash[1], rowA), dx, toA) + bump(corner(x.hash[2], rowB), dx-0.5, toB) + bump(corner(column, row), dxC, toC)
}

// bump fades a corner's ramp to nothing at the far side of its triangles.
func bump(h uint32, dx, dy float32) float32 { return float32(falloff(reach(dx), dy) * ramp(h, dx, dy)) }

// reach is the square of how far up and down a bump extends, at dx from its corner.
func reach(dx float32) float32 { return 0.75 - float32(dx*dx) }

func falloff(reach, dy float32) float32 {
	t := exact.Clamp(reach-float32(dy*dy), 0, 1)
	t = float32(t * t)
	return float32(t * t)
}

// farthest caps distances, in cells. No point outside the nine nearest cells can be closer
// than this, so searching only those nine leaves no discontinuities.
const farthest = 1

// A gauge holds the feature and the metric of cellular noise, in the form that the kernels read.
type gauge struct {
	terms    [4]float32 // of a feature
	distance int        // an index into Distances
}

// scatter returns the offset of a cell's point from the cell's middle.
func scatter(h uint32) (x, y float32) {
	const k = 1.0 / (1 << 32)
	return float32(float32(int32(h)) * k), float32(float32(int32(h<<16)) * k)
}

// cellular finds the two nearest points in the 3×3 cells around a sample, and returns the gauge's
// feature. point gives each cell's hash, which is its value, and the offset of its point.
func (g *gauge) cellular(x, y *place, point func(column, row int) (h uint32, x, y float32)) float32 {
	nearest, second, id := float32(9), float32(9), uint32(0)
	dy := -0.5 - y.fraction
	for row := range 3 {
		dx := -0.5 - x.fraction
		for column := range 3 {
			h, px, py := point(column, row)
			d := g.between(px+dx, py+dy)
			if d < nearest {
				nearest, second, id = d, nearest, h
			} else if d < second {
				second = d
			}
			dx++
		}
		dy++
	}
	if g.distance == 0 {
		nearest, second = exact.Sqrt(nearest), exact.Sqrt(second)
	}
	return float32(g.terms[0]*min(nearest, farthest)) + float32(g.terms[1]*min(second, farthest)) +
		float32(g.terms[2]*float32(int32(id*cornerMixer))) + g.terms[3]
}

// between returns a distance, which is squared if it is Euclidean.
func (g *gauge) between(dx, dy float32) float32 {
	switch g.distance {
	case 0:
		return float32(dx*dx) + float32(dy*dy)
	case 1:
		return exact.Abs(dx) + exact.Abs(dy)
	default:
		return max(exact.Abs(dx), exact.Abs(dy))
	}
}

func (g *gauge) still(x, y *place) float32 {
	return g.cellular(x, y, func(column, row int) (uint32, float32, float32) {
		h := corner(x.hash[column], y.hash[row])
		px, py := scatter(h)
		return h, px, py
	})
}
