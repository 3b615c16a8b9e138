package features

import "math"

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

// reachOf returns how far a bank may run from an edge that stands step metres above or below the
// ground. That is enough to keep its gradient on a hillside two thirds as steep as the bank.
func reachOf(step, gradient float64) float64 {
	const (
		least      = 6   // metres
		flatWidths = 3.5 // times the width that the bank would have on flat ground
	)
	return least + float64(flatWidths*math.Abs(step))/gradient
}

// varied returns value, changed by up to a share of itself as noise goes from −1 to 1.
func varied(value, share, noise float64) float64 { return float64(value * (1 + float64(share*noise))) }
