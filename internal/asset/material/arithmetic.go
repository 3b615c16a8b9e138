package material

import (
	"math"

	"github.com/terrain/terrain/internal/base/exact"
)

// Lengths are in metres.
const (
	mm = 0.001
	cm = 0.01
)

// mad returns a*b + c. It and the helpers below convert their arguments too, so that a product which
// a caller passes is not fused with the sum once they are inlined.
func mad(a, b, c float32) float32 { return float32(a*b) + float32(c) }

// lerp returns a at t = 0 and b at t = 1.
func lerp(a, b, t float32) float32 { return mad(float32(b)-float32(a), t, a) }

// brightness is about 1+v, but falls towards black more slowly, as natural colours do.
func brightness(v float32) float32 {
	root := mad(v, 0.5, 1)
	return float32(root * root)
}

// positive returns v, or 0 if v is negative. It compares bits, since a branch on noise is mispredicted.
func positive(v float32) float32 {
	return math.Float32frombits(uint32(max(int32(math.Float32bits(v)), 0)))
}

// unit limits v to [0, 1], also without a branch.
func unit(v float32) float32 {
	const one = 0x3f800000
	return math.Float32frombits(uint32(min(max(int32(math.Float32bits(v)), 0), one)))
}

// ease rises smoothly from 0 at v = from to 1 at v = to. Either may be the larger.
func ease(from, to, v float32) float32 {
	t := unit((float32(v) - from) * (1 / (to - from)))
	return float32(t * t * (3 - float32(2*t)))
}

func floor(v float32) int { return int(math.Floor(float64(v))) }

// A vec is a place or a direction on the canvas: x runs right, and y down.
type vec struct{ x, y float32 }

func (a vec) plus(b vec) vec      { return vec{a.x + b.x, a.y + b.y} }
func (a vec) minus(b vec) vec     { return vec{a.x - b.x, a.y - b.y} }
func (a vec) times(k float32) vec { return vec{float32(a.x * k), float32(a.y * k)} }
func (a vec) dot(b vec) float32   { return float32(a.x*b.x) + float32(a.y*b.y) }
func (a vec) length() float32     { return sqrt(a.dot(a)) }
func (a vec) across() vec         { return vec{-a.y, a.x} }
func (a vec) unit() vec           { return a.times(1 / a.length()) }

// veered turns a direction by the angle whose tangent is t.
func (a vec) veered(t float32) vec { return a.plus(a.across().times(t)).unit() }

// A span is the least and the greatest of a quantity.
type span struct{ least, most float32 }

// An rng is a SplitMix64 stream.
type rng uint64

func (r *rng) bits() uint64 {
	const goldenGamma = 0x9e3779b97f4a7c15
	*r += goldenGamma
	return exact.Scramble(uint64(*r))
}

// float is uniform in [0, 1).
func (r *rng) float() float32 { return float32(float32(int32(r.bits()>>40)) / (1 << 24)) }

func (r *rng) between(least, most float32) float32 { return lerp(least, most, r.float()) }
func (r *rng) in(s span) float32                   { return r.between(s.least, s.most) }
func (r *rng) chance(p float32) bool               { return r.float() < p }

// spread is within ±most, and likeliest at 0.
func (r *rng) spread(most float32) float32 { return float32((r.float() - r.float()) * most) }

// graded draws a size from a power law, as of broken stone: each doubling is a quarter as common,
// so all sizes cover equal areas.
func (r *rng) graded(s span) float32 {
	return 1 / sqrt(r.between(1/(s.most*s.most), 1/(s.least*s.least)))
}

func (r *rng) direction() vec {
	for {
		v := vec{r.between(-1, 1), r.between(-1, 1)}
		if d := v.dot(v); d <= 1 && d > 0 {
			return v.unit()
		}
	}
}

// shade picks a colour along a ramp, lighter or darker by at most a share.
func (r *rng) shade(colors ramp, share float32) rgb {
	return colors.at(r.float()).times(1 + r.spread(share))
}

func sqrt(v float32) float32 { return float32(math.Sqrt(float64(v))) }

// lesser and greater are quicker than min and max, but are right only to the rounding of a-b.
func lesser(a, b float32) float32  { return float32(a) - positive(float32(a)-float32(b)) }
func greater(a, b float32) float32 { return float32(a) + positive(float32(b)-float32(a)) }
