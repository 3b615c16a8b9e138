package features

import (
	"math"

	"github.com/terrain/terrain/internal/base/exact"
)

// A flare is the profile of a bank beside water. It starts gentle and steepens with distance, along a
// parabola, so it stays gentle on gentle ground and soon meets a hillside of any slope.
type flare struct {
	// gradient is the slope at the water, and steepening what each metre adds to that.
	gradient, steepening float64
}

// rise returns the height that the bank gains over a run. It is 0 for a negative run.
func (f flare) rise(run float64) float64 {
	run = max(run, 0)
	return float64(run * (f.gradient + float64(f.steepening/2*run)))
}

// run returns the distance at which the bank meets a hillside that starts a step above it.
func (f flare) run(step, hillside float64) float64 {
	behind := hillside - f.gradient
	return (behind + math.Sqrt(float64(behind*behind)+float64(2*f.steepening*step))) / f.steepening
}

// fitted returns the flare made steep enough to meet a hillside, which starts a step above it, within a run.
func (f flare) fitted(step, hillside, run float64) flare {
	const following = 0.9 // the share of the hillside's gradient that the bank starts with, at least
	f.gradient = max(f.gradient, float64(following*hillside))
	f.steepening = max(f.steepening, 2*(step/run+hillside-f.gradient)/run)
	return f
}

// wavy returns a run that noise from −1 to 1 lengthens or shortens, to give a bank spurs and hollows. The
// change is small against the noise's wavelength, so the bank still falls all the way and holds no pits.
func wavy(run, noise, wavelength float64) float64 {
	const amplitude = 0.14 // wavelengths
	run = max(run, 0)
	return run + float64(amplitude*wavelength*noise*run)/(run+float64(wavelength/3))
}

// weathered returns the height of a bank that keeps a trace of the ground that it replaced, so that gullies
// and spurs run on across it. The trace fades in with the distance from the bank's foot.
func weathered(bank, ground, distance float64) float64 {
	const (
		trace, fade = 0.3, 20 // the share that is kept, and metres
		// Changes of less than this many metres are mostly left out, which feathers the bank's outer edge.
		feather = 3
	)
	if bank == ground {
		return bank
	}
	worn, change := exact.Smoothstep(0, fade, distance), math.Abs(bank-ground)
	made := (1 - float64(trace*worn)) * change / (change + float64(feather*worn))
	return exact.Lerp(ground, bank, made)
}
