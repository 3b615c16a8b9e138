package landform

import (
	"cmp"
	"math"

	"github.com/terrain/terrain/presets"
)

func init() { registerStep(clamp) }

func clamp(_ Setting, keys *presets.Clamp, s Stage) (Step, error) {
	lo := float32(*cmp.Or(keys.Min, new(math.Inf(-1))))
	hi := float32(*cmp.Or(keys.Max, new(math.Inf(1))))
	softness := float32(keys.Softness)
	// atLeast is max(z, limit), with a parabola in the corner.
	atLeast := func(z, limit float32) float32 {
		if d := z - limit; d < softness && d > -softness {
			return limit + (d+softness)*(d+softness)/(4*softness)
		}
		return max(z, limit)
	}
	limit := func(z float32) float32 { return max(-atLeast(-atLeast(z, lo), -hi), lo) }
	step := eachSample(limit)
	step.Range = &[2]float32{limit(s.Lo), limit(s.Hi)}
	return step, nil
}
