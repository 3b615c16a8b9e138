package model

import (
	"math"

	"github.com/terrain/terrain/internal/base/exact"
)

func ease(t float32) float32 { return mul(mul(t, t), 3-mul(2, t)) }

// ramp eases from 0 at v = from to 1 at v = to.
func ramp(from, to, v float32) float32 { return ease(saturate((v - from) / (to - from))) }

// A lattice is value noise from -1 to 1 that repeats over the unit square.
type lattice struct {
	columns, rows int
	values        []float32
}

// newLattice takes powers of two.
func newLattice(r *rng, columns, rows int) *lattice {
	l := &lattice{columns, rows, make([]float32, columns*rows)}
	for i := range l.values {
		l.values[i] = r.within(1)
	}
	return l
}

// at takes u and v above -1.
func (l *lattice) at(u, v float32) float32 {
	x, y := mul(u+1, float32(l.columns)), mul(v+1, float32(l.rows))
	i, j := int(x), int(y)
	s, t := ease(x-float32(i)), ease(y-float32(j))
	left, right := i&(l.columns-1), (i+1)&(l.columns-1)
	upper, lower := l.values[j&(l.rows-1)*l.columns:], l.values[(j+1)&(l.rows-1)*l.columns:]
	return exact.Bilinear(upper[left], upper[right], lower[left], lower[right], s, t)
}

// A mosaic is a pattern of cells around jittered points that repeats over the unit square.
type mosaic struct {
	columns, rows int
	// sites holds each cell's point within its square, and then a number for the cell from -1 to 1.
	sites []vec
}

// newMosaic takes powers of two.
func newMosaic(r *rng, columns, rows int) *mosaic {
	m := &mosaic{columns, rows, make([]vec, columns*rows)}
	for i := range m.sites {
		m.sites[i] = vec{r.between(0.1, 0.9), r.between(0.1, 0.9), r.within(1)}
	}
	return m
}

// at returns how far inside its cell a place is, and the cell's number. It takes u and v above -1.
func (m *mosaic) at(u, v float32) (depth, number float32) {
	x, y := mul(u+1, float32(m.columns)), mul(v+1, float32(m.rows))
	nearest, second := float32(9), float32(9)
	for j := int(y) - 1; j <= int(y)+1; j++ {
		for i := int(x) - 1; i <= int(x)+1; i++ {
			site := &m.sites[j&(m.rows-1)*m.columns+i&(m.columns-1)]
			dx, dy := float32(i)+site[0]-x, float32(j)+site[1]-y
			if d := mul(dx, dx) + mul(dy, dy); d < nearest {
				nearest, second, number = d, nearest, site[2]
			} else if d < second {
				second = d
			}
		}
	}
	return exact.Sqrt(second) - exact.Sqrt(nearest), number
}

// wobble is value noise in space, whose three parts each run from -1 to 1.
func wobble(seed uint64, p vec) (sum vec) {
	var cell [3]uint64
	for axis, v := range p {
		floor := float32(math.Floor(float64(v)))
		cell[axis], p[axis] = uint64(int64(floor)), ease(v-floor)
	}
	for corner := range uint64(8) {
		hash, weight := seed, float32(1)
		for axis := range p {
			far := corner >> axis & 1
			hash = hash*0x9e3779b97f4a7c15 + cell[axis] + far
			weight = mul(weight, lerp(1-p[axis], p[axis], float32(far)))
		}
		hash = exact.Scramble(hash)
		sum = sum.along(vec{fraction(hash), fraction(hash << 20), fraction(hash << 40)}, weight)
	}
	return grey(-1).along(sum, 2)
}
