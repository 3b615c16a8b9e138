package landform

import (
	"github.com/terrain/terrain/internal/base/exact"
	"github.com/terrain/terrain/presets"
)

func init() { registerStep(terrace) }

// terraceProfile is one terrace at full sharpness: a bench, an apron of debris and a cliff.
var terraceProfile = []presets.Point{{0, 0}, {0.35, 0.025}, {0.6, 0.14}, {0.78, 0.42}, {0.87, 0.97}}

func terrace(at Setting, keys *presets.Terrace, s Stage) (Step, error) {
	// At full variation, a level is from 0.15 to 1.85 times the mean.
	const spread = 1.7
	tops := make([]float64, keys.Levels+1)
	for i := range keys.Levels {
		tops[i+1] = tops[i] + 1 + float64(spread*keys.Variation*(share(exact.Seed(at.Seed, uint64(i)), 0)-0.5))
	}
	var points []presets.Point
	for i := range keys.Levels {
		foot, height := tops[i]/tops[keys.Levels], (tops[i+1]-tops[i])/tops[keys.Levels]
		for _, p := range terraceProfile {
			to := exact.Lerp(p[0], p[1], keys.Sharpness)
			points = append(points, presets.Point{foot + float64(height*p[0]), foot + float64(height*to)})
		}
	}
	return Curve(s.Lo, s.Hi, append(points, presets.Point{1, 1})), nil
}
