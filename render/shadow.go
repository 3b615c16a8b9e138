package render

import (
	"math"

	"github.com/terrain/terrain/internal/base/work"
)

// A shade is the shadow that the land casts, as two heights at each sample of a sheet.
// Below the umbra's all of the sun is hidden, and below the penumbra's some of it. Being
// heights, they serve for the top of a tree as well as for the ground.
type shade struct{ umbra, penumbra []float32 }

// sunlight returns the share of the sun that reaches height z.
func sunlight(z, umbra, penumbra float32) float32 {
	if z >= penumbra {
		return 1
	}
	return smoothstep(umbra, penumbra, z)
}

// sunlightAt returns the share of the sun that the land leaves to p.
func (s *sheet) sunlightAt(p vec) float32 {
	s, x, y := s.under(p)
	return sunlight(p.z, s.interpolate(s.shade.umbra, x, y), s.interpolate(s.shade.penumbra, x, y))
}

func newShade(s *sheet, o Options) *shade {
	tangent := float32(math.Tan(min(o.SunAltitude, 89) * math.Pi / 180))
	blur := min(0.022*(1+tangent*tangent), 0.5*tangent+0.01) // wider than the sun, which hides the samples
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

// sweep sets out to the top of the shadow of light that travels away, falling at a gradient.
// It carries that height along parallel lines, a row or a column at a time. They enter the
// sheet with the height that inherited picks from a coarser one.
func (s *sheet) sweep(out []float32, away vec, gradient float32, inherited func(*shade) []float32) {
	columns, rows := s.size()
	major, minor := away.x*s.perMetre.x, -away.y*s.perMetre.y
	length, breadth, along, across := columns, rows, 1, columns
	if abs(minor) > abs(major) {
		major, minor, length, breadth, along, across = minor, major, rows, columns, columns, 1
	}
	first := 0
	if major < 0 {
		first, along = (length-1)*along, -along
	}
	entering := func(i int) float32 {
		p := s.point(i%columns, i/columns)
		if s.coarser == nil {
			return s.surface.Data[i] - gradient/abs(major)
		}
		under, x, y := s.coarser.under(p)
		// What counts is the depth of the shadow, since the two sheets differ in height.
		return p.z + under.interpolate(inherited(under.shade), x, y) - under.interpolate(under.surface.Data, x, y)
	}
	// At each step, lines[n] is the one that passes between samples n-1 and n.
	tops, fall := make([]float32, breadth+2*length+2), gradient/abs(major)
	for i := range length {
		shift, fraction := split(float32(i) * minor / abs(major))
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
