package scatter

import (
	"math"

	"github.com/terrain/terrain/internal/base/cache"
	"github.com/terrain/terrain/internal/base/exact"
	"github.com/terrain/terrain/internal/base/plane"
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
	// darts lists the darts in each cell, row by row.
	darts [][]dart
}

type dart struct {
	place plane.Point
	// rank is the share of the darts that were thrown before it.
	rank float64
}

// patterns keeps recent patterns, since each takes longer to throw than a small terrain takes to build.
var patterns = cache.New(16 << 20)

// sharedPattern is like newPattern, through the cache. The result must not be changed.
func sharedPattern(seed uint64, spacing float64, wrap [2]float64) *pattern {
	p, _ := cache.Memo(patterns, cache.Key{}.With(seed, spacing, wrap), func() (*pattern, int64, error) {
		const cellBytes = 64 // a slice, and a dart or two
		p := newPattern(seed, spacing, wrap)
		return p, cellBytes * int64(len(p.darts)), nil
	})
	return p
}

// newPattern returns a pattern that fits a whole number of times into wrap, unless that is 0.
func newPattern(seed uint64, spacing float64, wrap [2]float64) *pattern {
	p := new(pattern)
	for axis, length := range wrap {
		p.period[axis] = patternSide * spacing
		if length > 0 {
			p.period[axis] = length / math.Ceil(length/p.period[axis])
		}
	}
	area, rng := p.period[0]*p.period[1], splitMix(seed)
	n := math.Round(area / (spacing * spacing))
	thrown := make([]dart, 0, int(n))
	for i := range int(n) {
		apart := math.Sqrt(area / float64(i+1))
		if i&(i+1) == 0 { // cells shrink with the radius, so that a throw looks in only a few
			p.divide(apart/math.Sqrt2, thrown)
		}
		thrown = append(thrown, dart{p.throw(&rng, packing*apart), float64(i) / n})
		p.add(thrown[i])
	}
	p.divide(spacing, thrown)
	return p
}

// divide sorts darts into new cells, of about the given side.
func (p *pattern) divide(side float64, darts []dart) {
	p.cells = [2]int{max(int(p.period[0]/side), 1), max(int(p.period[1]/side), 1)}
	p.darts = make([][]dart, p.cells[0]*p.cells[1])
	firsts := make([]dart, len(p.darts)) // few cells hold more than one
	for i := range p.darts {
		p.darts[i] = firsts[i : i : i+1]
	}
	for _, d := range darts {
		p.add(d)
	}
}

func (p *pattern) add(d dart) {
	cell := p.cell(1, d.place[1])*p.cells[0] + p.cell(0, d.place[0])
	p.darts[cell] = append(p.darts[cell], d)
}

// throw returns a place with no dart within the radius.
func (p *pattern) throw(rng *splitMix, radius float64) plane.Point {
	// A torus with only a few darts can have no free place left. The radius then shrinks until one fits.
	const patience, yielding = 1000, 0.99
	for misses := 0; ; misses++ {
		place := plane.Point{float64(rng.next() * p.period[0]), float64(rng.next() * p.period[1])}
		if p.isFree(place, radius) {
			return place
		}
		if misses > patience {
			radius *= yielding
		}
	}
}

func (p *pattern) isFree(place plane.Point, radius float64) bool {
	east, south := place[0], place[1]
	isClear := func(east, south float64) bool { return float64(east*east)+float64(south*south) >= radius*radius }
	x0, x1, y0, y1 := p.cell(0, east-radius), p.cell(0, east+radius), p.cell(1, south-radius), p.cell(1, south+radius)
	free := true
	if x0 < 0 || y0 < 0 || x1 >= p.cells[0] || y1 >= p.cells[1] {
		p.each(plane.Box{Min: place, Max: place}.Grown(radius), func(d dart, repeat [2]int) bool {
			at := p.placeOf(d, repeat)
			free = isClear(at[0]-east, at[1]-south)
			return free
		})
		return free
	}
	// Nearly all throws miss, and stay within one copy. This loop is most of a pattern's cost.
	for y := y0; y <= y1; y++ {
		for _, darts := range p.darts[y*p.cells[0]:][x0 : x1+1] {
			for i := range darts {
				if !isClear(darts[i].place[0]-east, darts[i].place[1]-south) {
					return false
				}
			}
		}
	}
	return true
}

// cell returns the column (axis 0) or the row (axis 1) of the plane in which a coordinate lies.
func (p *pattern) cell(axis int, at float64) int {
	return int(math.Floor(at / p.period[axis] * float64(p.cells[axis])))
}

// each visits the darts in a box and some beside it, for as long as visit returns true.
func (p *pattern) each(box plane.Box, visit func(d dart, repeat [2]int) bool) {
	west, east, south := p.cell(0, box.Min[0]), p.cell(0, box.Max[0]), p.cell(1, box.Max[1])
	for y := p.cell(1, box.Min[1]); y <= south; y++ {
		column, row := exact.Mod(west, p.cells[0]), exact.Mod(y, p.cells[1])
		repeat := [2]int{(west - column) / p.cells[0], (y - row) / p.cells[1]}
		for range east - west + 1 {
			for _, d := range p.darts[row*p.cells[0]+column] {
				if !visit(d, repeat) {
					return
				}
			}
			column++
			if column == p.cells[0] {
				column, repeat[0] = 0, repeat[0]+1
			}
		}
	}
}

// placeOf returns where a dart lies in one copy of the pattern.
func (p *pattern) placeOf(d dart, repeat [2]int) plane.Point {
	return d.place.Plus(plane.Point{float64(float64(repeat[0]) * p.period[0]), float64(float64(repeat[1]) * p.period[1])})
}

// splitMix is the random number generator SplitMix64.
type splitMix uint64

// next returns a number from 0 up to 1.
func (c *splitMix) next() float64 {
	const golden, mantissa = 0x9e3779b97f4a7c15, 53
	*c += golden
	return float64(float64(exact.Scramble(uint64(*c))>>(64-mantissa)) / (1 << mantissa))
}
