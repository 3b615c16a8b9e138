package hydro

import (
	"math"

	"github.com/terrain/terrain/internal/base/exact"
	"github.com/terrain/terrain/internal/base/plane"
)

// A Section is one side of a river's cross-section, natural or placed. Inside a bend the bed
// shelves up to a low bar. Outside it, a pool lies under a steep cut bank. Lengths are metres.
type Section struct {
	// Width is from waterline to waterline, and Depth is measured on the centre line.
	Width, Depth float64
	// Outside is 1 on the outer side of a tight bend, -1 on its inner side and 0 on a straight.
	Outside float64
	// Noise varies the bank from low and shelving at -1 to high and steep at 1. It should be
	// smooth, with wavelengths from a few metres to some tens.
	Noise float64
}

// Bed returns the depth of the water at a share of the way from the centre line to the waterline.
func (s Section) Bed(share float64) float64 {
	const shelving = 0.9 // the share of the depth that a tight bend moves from its inner edge to its outer
	squared := float64(share * share)
	return float64(s.Depth * (1 - float64(squared*share)) * (1 + float64(shelving*s.Outside*squared)))
}

// The gradients of a bank.
const (
	barGradient                = 0.07
	gentlestBank, steepestBank = 0.14, 1.5
	// Far from the water, every bank steepens to valleyGradient, so that it meets high ground soon.
	valleyGradient = 0.75
)

// Bank returns the height above the water of ground that stood uncut metres above it, at a distance
// from the waterline. It never raises ground, and never lowers it below the water.
func (s Section) Bank(ashore, uncut float64) float64 {
	if uncut <= 0 {
		return uncut
	}
	const (
		// Floods strip a bench beside the river. These are the shares of the usual bank's height
		// that they take off the highest bank and the lowest.
		leastStripped, mostStripped = 0.1, 0.9
		// rounded is the share of a bank's height over which its top curves into the ground.
		rounded, mostRounded = 0.9, 4 // the limit is in usual banks
	)
	steepness, usual := s.steepness(), s.usualBank()
	stripped := exact.Lerp(mostStripped, leastStripped, steepness) * exact.Smoothstep(s.bench(), 0, ashore)
	top := uncut - stripped*uncut*usual/exact.Hypot(uncut, usual)
	slope, blend := s.slope(ashore, steepness), float64(rounded*min(top, mostRounded*usual))
	overlap := max(blend-math.Abs(top-slope), 0)
	return min(top, slope) - float64(overlap*overlap)/(4*blend)
}

// Reach returns how far from the waterline Bank matters, for ground that stands uncut metres above
// the water. Callers fade the change out toward that distance.
func (s Section) Reach(uncut float64) float64 {
	const clearance = 1.2 // leaves room for the rounded top
	return s.bench() + float64(clearance*max(uncut-s.usualBank(), 0))/valleyGradient
}

// usualBank returns how high the flood plain of such a river lies above its water.
func (s Section) usualBank() float64 {
	const least, perDepth = 0.5, 1.2
	return least + float64(perDepth*s.Depth)
}

// bench returns the width of the strip that floods lower.
func (s Section) bench() float64 {
	const widths, banks = 1.5, 5
	return float64(widths*s.Width) + float64(banks*s.usualBank())
}

// steepness is 0 for a bar and 1 for a cut bank.
func (s Section) steepness() float64 {
	const straight, ofBend, ofNoise = 0.45, 0.45, 0.42
	return exact.Clamp(straight+float64(ofBend*s.Outside)+float64(ofNoise*s.Noise), 0, 1)
}

// slope returns the highest that ground may stand at a distance from the waterline.
func (s Section) slope(ashore, steepness float64) float64 {
	const widestBar, barless = 0.9, 0.6 // in widths, and the steepness from which there is no bar
	bar := float64(widestBar * s.Width * max(1-steepness/barless, 0))
	gradient := exact.Lerp(gentlestBank, steepestBank, float64(steepness*steepness*steepness))
	run := max(ashore-bar, 0)
	// The bank curves up along a parabola until it is as steep as a valley's side.
	curve := s.bench() - bar
	curved := min(run, curve)
	gained := float64(curved*curved)/(2*curve) + run - curved
	return float64(barGradient*ashore) + float64(gradient*run) + float64(max(valleyGradient-gradient, 0)*gained)
}

// Bends returns how tightly a river turns at each of its points: from -1 for a tight turn to the
// left to 1 for one to the right. So [Section.Outside] is the bend on the left bank, and its
// negative on the right bank.
func Bends(line []Place, width func(i int) float64) []float64 {
	const (
		tightRadius = 5 // widths
		// The turn is measured over this many widths to each side, and a little upstream,
		// because bars and pools lag behind their bend.
		span, lag = 1.5, 0.5
	)
	along, bends := plane.Along(line), make([]float64, len(line))
	for i := range line {
		w, before, after := width(i), i, i
		for before > 0 && along[i]-along[before] < (span+lag)*w {
			before--
		}
		for after < len(line)-1 && along[after]-along[i] < (span-lag)*w {
			after++
		}
		if length := along[after] - along[before]; length > 0 {
			turn := plane.Heading(line, before).Cross(plane.Heading(line, after))
			tightness := turn / length * tightRadius * w
			bends[i] = tightness / exact.Hypot(0.5, tightness)
		}
	}
	return bends
}
