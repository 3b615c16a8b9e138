package features

import (
	"math"

	"github.com/terrain/terrain/internal/base/exact"
)

// A band is the range of heights that the ground may have at some distance from a feature. Ground
// above the band is cut, and ground below it is filled.
type band struct {
	lowest, highest float64
}

// slopes returns the band between a cut and an embankment that start at a level, gap metres away.
func slopes(level, gradient, gap float64) band {
	rise := float64(gradient * gap)
	return band{level - rise, level + rise}
}

// opened widens the band as share goes from 0, at the feature's edge, to 1, at the end of its reach.
// There the band is unbounded, so a bank steepens at the last and always meets the ground.
func (b band) opened(share float64) band {
	squared := float64(share * share)
	eighth := float64(float64(squared*squared) * float64(squared*squared))
	const leastWidth = 0.5 // metres
	more := float64(max(b.highest-b.lowest, leastWidth) * eighth / max(1-eighth, 1e-9))
	return band{b.lowest - more, b.highest + more}
}

// fit clamps z to the band, with soft corners that round the crest and the toe of a bank.
func (b band) fit(z float64) float64 {
	const mostRounding = 2 // metres of height
	rounding := min(float64((b.highest-b.lowest)/4), mostRounding)
	return -softMin(-softMin(z, b.highest, rounding), -b.lowest, rounding)
}

// softMin is a smooth minimum. It equals min(a, b) once they differ by rounding or more.
func softMin(a, b, rounding float64) float64 {
	if within := rounding - math.Abs(a-b); within > 0 {
		return min(a, b) - within*within/(4*rounding)
	}
	return min(a, b)
}

// varied returns value, changed by up to a share of itself as noise goes from −1 to 1.
func varied(value, share, noise float64) float64 { return float64(value * (1 + float64(share*noise))) }

// A bankRule shapes the cuts and embankments of a pad or a road.
type bankRule struct {
	// gradient is the slope that a bank keeps if it has room.
	gradient float64
	// longest is the farthest that a bank may run from the edge of the level ground.
	longest float64
	// steepening is added to the gradient on a hillside.
	steepening float64
}

// usualReach is how far earthworks may spread from the outline of a small feature, in metres.
const usualReach = 30

// newBankRule returns the rule for banks of an angle in degrees, beside a feature with the given
// radius. Banks end within twice that radius, or usualReach if that is more. An angle gentler than
// the default asks for wide banks, and gets more room in proportion.
func newBankRule(angle, defaultAngle, radius float64) bankRule {
	gradient := exact.Tan(angle)
	room := float64(max(float64(2*radius), usualReach) * max(exact.Tan(defaultAngle)/gradient, 1))
	return bankRule{gradient: gradient, longest: room - widestApron}
}

// onHillside returns the rule for ground of some gradient, where the edge stands up to step metres from
// it. A bank that is hardly steeper than the hill would run down it in long, pointed slivers.
func (r bankRule) onHillside(gradient, step float64) bankRule {
	const share = 0.7 // of the longest reach, within which the bank should meet the hill
	r.steepening = max(gradient+step/float64(share*r.longest)-r.gradient, 0)
	return r
}

// reach returns how far a bank may run from an edge that stands step metres above or below the ground.
func (r bankRule) reach(step float64) float64 {
	const (
		least      = 5 // metres
		flatWidths = 3 // times the width that the bank would have on flat ground
	)
	return min(least+float64(flatWidths*math.Abs(step))/r.gradient, r.longest)
}

// height returns the new height of ground at z, gap metres from an edge at a level. share is the part
// of the reach that lies between them. The bank keeps its gradient if that meets the ground in about
// half the reach. Otherwise it is steeper, and curves into the ground by the end of the reach.
func (r bankRule) height(z, level, gap, share float64) float64 {
	if gap <= 0 {
		return level
	}
	straight, curved := slopes(level, r.gradient+r.steepening, gap).fit(z), exact.Lerp(z, level, float64((1-share)*(1-share)))
	// The lesser move wins. The rounding, which avoids a crease, is nothing at the edge and at the toe.
	a, b := math.Abs(straight-z), math.Abs(curved-z)
	return z + math.Copysign(softMin(a, b, float64(min(a, b)*min(2*share, 1))), level-z)
}
