package model

import "github.com/terrain/terrain/internal/base/exact"

// A vec is a point, a direction, or a colour in linear light. Its methods round every product,
// so that no processor fuses one with a sum.
type vec [3]float32

var (
	up    = vec{0, 1, 0}
	white = vec{1, 1, 1}
)

func grey(v float32) vec { return vec{v, v, v} }

func (a vec) add(b vec) vec { return vec{a[0] + b[0], a[1] + b[1], a[2] + b[2]} }
func (a vec) sub(b vec) vec { return vec{a[0] - b[0], a[1] - b[1], a[2] - b[2]} }

func (a vec) scale(s float32) vec {
	return vec{float32(a[0] * s), float32(a[1] * s), float32(a[2] * s)}
}

func (a vec) times(b vec) vec {
	return vec{float32(a[0] * b[0]), float32(a[1] * b[1]), float32(a[2] * b[2])}
}

// along returns the point that is s steps of b from a.
func (a vec) along(b vec, s float32) vec {
	return vec{a[0] + float32(b[0]*s), a[1] + float32(b[1]*s), a[2] + float32(b[2]*s)}
}

func (a vec) mix(b vec, t float32) vec { return a.along(b.sub(a), t) }

func (a vec) dot(b vec) float32 { return float32(a[0]*b[0]) + float32(a[1]*b[1]) + float32(a[2]*b[2]) }

func (a vec) cross(b vec) vec {
	return vec{
		float32(a[1]*b[2]) - float32(a[2]*b[1]),
		float32(a[2]*b[0]) - float32(a[0]*b[2]),
		float32(a[0]*b[1]) - float32(a[1]*b[0]),
	}
}

func (a vec) length() float32 { return exact.Sqrt(a.dot(a)) }

// unit returns the direction of a, and up if it has none.
func (a vec) unit() vec {
	const shortest = 1e-15 // its square is still a normal float32
	if length := a.length(); length > shortest {
		return a.scale(1 / length)
	}
	return up
}

// isWild reports whether any part is too large for products to be safe, or is not a number.
func (a vec) isWild() bool {
	const greatest = 1e9
	return !(max(exact.Abs(a[0]), exact.Abs(a[1]), exact.Abs(a[2])) <= greatest)
}

// level drops the height.
func (a vec) level() vec { return vec{a[0], 0, a[2]} }

// squareTo returns the direction nearest to a that is at right angles to a unit axis.
func (a vec) squareTo(axis vec) vec {
	const parallel = 1e-8
	rest := a.along(axis, -a.dot(axis))
	if rest.dot(rest) < parallel {
		rest = axis.cross(vec{axis[1], -axis[2], axis[0]})
	}
	return rest.unit()
}

// turned rotates a about a unit axis that is at right angles to it.
func (a vec) turned(axis vec, degrees float32) vec {
	sin, cos := sinCos(degrees)
	return a.scale(cos).along(axis.cross(a), sin)
}

// heading returns the direction at a bearing from the x axis, and an elevation above the level.
func heading(bearing, elevation float32) vec {
	sin, cos := sinCos(bearing)
	rise, run := sinCos(elevation)
	return vec{float32(cos * run), rise, float32(sin * run)}
}

func sinCos(degrees float32) (sin, cos float32) {
	s, c := exact.SinCos(float64(degrees))
	return float32(s), float32(c)
}

// mul returns a product that is rounded before it joins any sum.
func mul(a, b float32) float32 { return float32(a * b) }

func lerp(a, b, t float32) float32 { return a + float32((b-a)*t) }

// share returns i/n.
func share(i, n int) float32 { return float32(float32(i) / float32(n)) }

func saturate(v float32) float32 { return min(max(v, 0), 1) }

// A curve is a function from 0 to 1, given by evenly spaced values.
type curve []float32

func (c curve) at(t float32) float32 {
	x := mul(saturate(t), float32(len(c)-1))
	i := min(int(x), len(c)-2)
	return lerp(c[i], c[i+1], x-float32(i))
}
