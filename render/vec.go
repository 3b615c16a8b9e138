package render

import (
	"math"

	"github.com/terrain/terrain/internal/base/exact"
)

// A vec is a position, a direction (x east, y north, z up) or a linear colour.
type vec struct{ x, y, z float32 }

func vecOf(p [3]float32) vec { return vec{p[0], p[1], p[2]} }

func gray(v float32) vec { return vec{v, v, v} }

func (a vec) add(b vec) vec       { return vec{a.x + b.x, a.y + b.y, a.z + b.z} }
func (a vec) sub(b vec) vec       { return vec{a.x - b.x, a.y - b.y, a.z - b.z} }
func (a vec) mul(b vec) vec       { return vec{a.x * b.x, a.y * b.y, a.z * b.z} }
func (a vec) over(b vec) vec      { return vec{a.x / b.x, a.y / b.y, a.z / b.z} }
func (a vec) scale(k float32) vec { return vec{a.x * k, a.y * k, a.z * k} }
func (a vec) dot(b vec) float32   { return a.x*b.x + a.y*b.y + a.z*b.z }
func (a vec) length() float32     { return sqrt(a.dot(a)) }
func (a vec) unit() vec           { return a.scale(1 / a.length()) }
func (a vec) mix(b vec, t float32) vec {
	return vec{a.x + t*(b.x-a.x), a.y + t*(b.y-a.y), a.z + t*(b.z-a.z)}
}

func (a vec) cross(b vec) vec {
	return vec{a.y*b.z - a.z*b.y, a.z*b.x - a.x*b.z, a.x*b.y - a.y*b.x}
}

// direction returns the unit vector toward an azimuth and altitude in degrees.
func direction(azimuth, altitude float64) vec {
	east, north := math.Sincos(azimuth * math.Pi / 180)
	up, level := math.Sincos(altitude * math.Pi / 180)
	return vec{float32(east * level), float32(north * level), float32(up)}
}

func sqrt(v float32) float32 { return float32(math.Sqrt(float64(v))) }

// positive is max(v, 0) without a branch.
func positive(v float32) float32 { return (v + exact.Abs(v)) / 2 }

func saturate(v float32) float32 {
	if v > 1 {
		return 1
	}
	if v > 0 {
		return v
	}
	return 0 // NaN too
}

func smoothstep(from, to, v float32) float32 {
	t := saturate((v - from) / (to - from))
	return t * t * (3 - 2*t)
}

// decay is close to exp(-v) for v ≥ 0, and much cheaper.
func decay(v float32) float32 { return 1 / (1 + v*(1+v*(0.5+v*0.25))) }

func (a vec) decay() vec { return vec{decay(a.x), decay(a.y), decay(a.z)} }

func lerp(a, b, t float32) float32 { return a + t*(b-a) }

// tiny keeps a divisor from being 0.
const tiny = 1e-3

var zenith = vec{0, 0, 1}

// compass returns the level unit vector at a bearing, in whole turns clockwise from north.
func compass(turns float32) vec { return direction(360*float64(turns), 0) }

// level returns a without its height.
func (a vec) level() vec { return vec{a.x, a.y, 0} }

// least and most return the corners of the box that holds a and b.
func (a vec) least(b vec) vec { return vec{min(a.x, b.x), min(a.y, b.y), min(a.z, b.z)} }
func (a vec) most(b vec) vec  { return vec{max(a.x, b.x), max(a.y, b.y), max(a.z, b.z)} }
