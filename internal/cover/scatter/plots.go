package scatter

import (
	"math"

	"github.com/terrain/terrain/internal/base/plane"
)

// plotSide is the side, in spacings, of the square that is sown at once. It holds 16,000 candidates, in under a megabyte.
const plotSide = 128

// A plot is the part of a box that lies in one square of an entry's grid.
type plot struct {
	at  [2]int // the square's column and row
	box plane.Box
}

// plots are the squares of a fixed grid that a box touches, each cut down to the box.
type plots struct {
	within       plane.Box
	side         float64
	first, along [2]int
}

func newPlots(box plane.Box, side float64) plots {
	p := plots{within: box, side: side}
	for axis := range p.first {
		p.first[axis] = int(math.Floor(box.Min[axis] / side))
		p.along[axis] = max(int(math.Ceil(box.Max[axis]/side))-p.first[axis], 1)
	}
	return p
}

func (p plots) count() int { return p.along[0] * p.along[1] }

func (p plots) plot(i int) plot {
	b := p.within // the outer plots keep the box's own edges, whatever the rounding
	for axis, k := range [2]int{i % p.along[0], i / p.along[0]} {
		if k > 0 {
			b.Min[axis] = max(b.Min[axis], float64(p.first[axis]+k)*p.side)
		}
		if k < p.along[axis]-1 {
			b.Max[axis] = min(b.Max[axis], float64(p.first[axis]+k+1)*p.side)
		}
	}
	return plot{[2]int{p.first[0] + i%p.along[0], p.first[1] + i/p.along[0]}, b}
}
