package features

import (
	"math"
)

// A band is the heights that ground may have at some distance from a feature.
type band struct {
	lowest, highest float64
}

// slopes returns the band of banks that rise or fall from a level.
func slopes(level, gradient, gap float64) band {
	rise := float64(gradient * gap)
	return band{level - rise, level + rise}
}

// opened returns the band at a share of a feature's reach. It has no limits at the end of
// that, so banks steepen where the ground falls away from them, and always meet it.
func (b band) opened(share float64) band {
	squared := float64(share * share)
	eighth := float64(float64(squared*squared) * float64(squared*squared))
	const leastWidth = 0.5 // metres
	more := float64(max(b.highest-b.lowest, leastWidth) * eighth / max(1-eighth, 1e-9))
	return band{b.lowest - more, b.highest + more}
}

// fit returns z brought within the band. The crest and the toe of a bank are rounded.
func (b band) fit(z float64) float64 {
	const mostRounding = 2 // metres of height
	rounding := min(float64((b.highest-b.lowest)/4), mostRounding)
	return -softMin(-softMin(z, b.highest, rounding), -b.lowest, rounding)
}

// softMin is exactly the lesser where the two differ by the rounding or more.
func softMin(a, b, rounding float64) float64 {
	if within := rounding - math.Abs(a-b); within > 0 {
		return min(a, b) - within*within/(4*rounding)
	}
	return min(a, b)
}

// reachOf returns how far banks may run from an edge that stands so far above or below the
// ground. On a hillside two thirds as steep as they are, they keep their angle to the end.
func reachOf(step, gradient float64) float64 {
	const least, runs = 6, 3.5
	return least + float64(runs*math.Abs(step))/gradient
}

// varied returns a value that a noise from −1 to 1 changes by up to a share.
func varied(value, share, noise float64) float64 { return float64(value * (1 + float64(share*noise))) }
