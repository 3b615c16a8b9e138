package scatter

import (
	"math"

	"github.com/terrain/terrain/internal/exact"
	"github.com/terrain/terrain/internal/plane"
)

const (
	// patternSide is how many spacings a pattern spans. Each copy is thinned, turned and
	// sized in its own way, so the eye finds no repeat.
	patternSide = 96
	// packing is the least distance between darts, as a share of the mean. Darts jam at 0.83.
	packing = 0.7
)

// A pattern is blue noise on a torus, which covers the plane with copies of itself. Its darts
// are thrown with a shrinking radius, so any first share of them is evenly spread too (McCool
// and Fiume, "Hierarchical Poisson disk sampling distributions", 1992).
type pattern struct {
	period plane.Point
	cells  [2]int
	// darts holds those of each cell, by rows.
	darts [][]dart
}

type dart struct {
	place plane.Point
	// rank is the share of the darts that were thrown before it.
	rank float64
}

// newPattern returns one that fits a whole number of times into wrap, unless that is 0.
func newPattern(seed uint64, spacing float64, wrap [2]float64) *pattern {
	p := new(pattern)
	for axis, length := range wrap {
		p.period[axis] = patternSide * spacing
		if length > 0 {
			p.period[axis] = length / math.Ceil(length/p.period[axis])
		}
		p.cells[axis] = max(int(p.period[axis]/spacing), 1)
	}
	p.darts = make([][]dart, p.cells[0]*p.cells[1])
	area, luck := p.period[0]*p.period[1], chance(seed)
	n := math.Round(area / (spacing * spacing))
	for i := range int(n) {
		place := p.throw(&luck, packing*math.Sqrt(area/float64(i+1)))
		cell := p.cell(1, place[1])*p.cells[0] + p.cell(0, place[0])
		p.darts[cell] = append(p.darts[cell], dart{place, float64(i) / n})
	}
	return p
}

// throw returns a place with no dart within the radius.
func (p *pattern) throw(luck *chance, radius float64) plane.Point {
	// Only a torus of a few darts can be full, and then the radius gives way.
	const patience, yielding = 1000, 0.99
	for misses := 0; ; misses++ {
		place, free := plane.Point{float64(luck.next() * p.period[0]), float64(luck.next() * p.period[1])}, true
		p.each(plane.Box{Min: place, Max: place}.Grown(radius), func(d dart, repeat [2]int) bool {
			away := p.placeOf(d, repeat).Minus(place)
			free = away.Dot(away) >= radius*radius
			return free
		})
		if free {
			return place
		}
		if misses > patience {
			radius *= yielding
		}
	}
}

// cell returns the column (axis 0) or the row (axis 1) of the plane in which a coordinate lies.
func (p *pattern) cell(axis int, at float64) int {
	return int(math.Floor(at / p.period[axis] * float64(p.cells[axis])))
}

// each visits the darts in a box and some beside it, for as long as visit returns true.
func (p *pattern) each(box plane.Box, visit func(d dart, repeat [2]int) bool) {
	west, east, south := p.cell(0, box.Min[0]), p.cell(0, box.Max[0]), p.cell(1, box.Max[1])
	for y := p.cell(1, box.Min[1]); y <= south; y++ {
		row := exact.Mod(y, p.cells[1])
		for x := west; x <= east; x++ {
			column := exact.Mod(x, p.cells[0])
			for _, d := range p.darts[row*p.cells[0]+column] {
				if !visit(d, [2]int{(x - column) / p.cells[0], (y - row) / p.cells[1]}) {
					return
				}
			}
		}
	}
}

// placeOf returns where a dart lies in one copy of the pattern.
func (p *pattern) placeOf(d dart, repeat [2]int) plane.Point {
	return d.place.Plus(plane.Point{float64(float64(repeat[0]) * p.period[0]), float64(float64(repeat[1]) * p.period[1])})
}

// chance is a stream of random numbers: SplitMix64.
type chance uint64

// next returns one from 0 up to 1.
func (c *chance) next() float64 {
	const golden, mantissa = 0x9e3779b97f4a7c15, 53
	*c += golden
	return float64(float64(exact.Scramble(uint64(*c))>>(64-mantissa)) / (1 << mantissa))
}
