package landform

import "github.com/terrain/terrain/presets"

func init() { registerStep(invert) }

// invert swaps the high and the low.
func invert(_ Setting, _ *presets.Invert, s Stage) (Step, error) {
	return eachSample(func(z float32) float32 { return s.Lo + (s.Hi - z) }), nil
}
