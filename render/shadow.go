package render

import (
	"math"

	"github.com/terrain/terrain/internal/base/exact"
	"github.com/terrain/terrain/internal/base/work"
)

// A shade is the shadow that the land casts, as two heights at each sample of a sheet.
// Below umbra the whole sun is hidden, and below penumbra part of it is. Heights serve
// for the top of a tree as well as for the ground.
type shade struct{ umbra, penumbra []float32 }

// sunlight returns the share of the sun that reaches height z.
func sunlight(z, umbra, penumbra float32) float32 {
	if z >= penumbra {
		return 1
	}
	return smoothstep(umbra, penumbra, z)
}

// sunlightAt returns the share of the sun that the land leaves to height z, above a place on the sheet.
func (s *sheet) sunlightAt(x, y, z float32) float32 {
	i, u, v := s.cellAt(x, y)
	stride := s.surface.Rect.Dx()
	return sunlight(z, exact.BilinearAt(s.shade.umbra, i, stride, u, v), exact.BilinearAt(s.shade.penumbra, i, stride, u, v))
}

const (
	// halfPenumbra, in radians, is wider than the real sun, which hides the grid in the edges of shadows.
	halfPenumbra = 0.022
	// Under a very low sun the penumbra narrows, down to this gradient.
	leastPenumbra = 0.01
	highestSun    = 89 // degrees; its tangent must be finite
)

func newShade(s *sheet, o Options) *shade {
	tangent := float32(math.Tan(min(o.SunAltitude, highestSun) * math.Pi / 180))
	blur := min(halfPenumbra*(1+tangent*tangent), tangent/2+leastPenumbra)
	out := &shade{make([]float32, len(s.surface.Data)), make([]float32, len(s.surface.Data))}
	away := direction(o.SunAzimuth, 0).scale(-1)
	work.Jobs(2, func(job int) {
		if job == 0 {
			s.sweep(out.umbra, away, tangent+blur, func(of *shade) []float32 { return of.umbra })
		} else {
			s.sweep(out.penumbra, away, tangent-blur, func(of *shade) []float32 { return of.penumbra })
		}
	})
	return out
}

// sweep sets out to the height of the shadow's top, for light that travels in the direction away and
// falls at a gradient. It carries that height along parallel lines, a row or a column at a time.
// A line enters the sheet with the coarser sheet's shadow, from the grid that inherited picks.
func (s *sheet) sweep(out []float32, away vec, gradient float32, inherited func(*shade) []float32) {
	columns, rows := s.size()
	major, minor := away.x*s.perMetre.x, -away.y*s.perMetre.y
	length, breadth, along, across := columns, rows, 1, columns
	if exact.Abs(minor) > exact.Abs(major) {
		major, minor, length, breadth, along, across = minor, major, rows, columns, columns, 1
	}
	first := 0
	if major < 0 {
		first, along = (length-1)*along, -along
	}
	entering := func(i int) float32 {
		p := s.point(i%columns, i/columns)
		if s.coarser == nil {
			return s.surface.Data[i] - gradient/exact.Abs(major)
		}
		under, x, y := s.coarser.under(p)
		// What counts is the depth of the shadow, since the two sheets differ in height.
		return p.z + under.interpolate(inherited(under.shade), x, y) - under.interpolate(under.surface.Data, x, y)
	}
	// At each step, lines[n] passes between samples n-1 and n.
	tops, fall := make([]float32, breadth+2*length+2), gradient/exact.Abs(major)
	for i := range length {
		shift, fraction := split(float32(i) * minor / exact.Abs(major))
		lines, start := tops[length-shift:][:breadth+1], first+i*along
		for n := range lines {
			if i == 0 || n == 0 && minor > 0 || n == breadth && minor < 0 {
				lines[n] = entering(start + min(n, breadth-1)*across)
			}
		}
		for n := range breadth {
			out[start+n*across] = lerp(lines[n+1], lines[n], fraction)
		}
		for n := range lines {
			before, after := s.surface.Data[start+max(n-1, 0)*across], s.surface.Data[start+min(n, breadth-1)*across]
			lines[n] = max(lines[n], lerp(before, after, fraction)) - fall
		}
	}
}
