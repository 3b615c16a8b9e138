package landform

import (
	"github.com/terrain/terrain/internal/land/geomorph"
	"github.com/terrain/terrain/presets"
)

func init() { registerStep(glacier) }

// afterIce is the weathering and the water of land that only ice has shaped.
var afterIce = geomorph.Options{
	Strength: 0.3, Talus: 38, Spacing: geomorph.DefaultSpacing,
	Sediment: 0.4, Gullies: 0.3, Crags: 0.5, Faults: 0.3, Rivers: 0.5,
}

// glacier goes on from the bedrock of the step before, if that has any. Sediment
// is then laid only once, on what the ice left.
func glacier(at Setting, keys *presets.Glacier, s Stage) (Step, error) {
	if keys.Strength == 0 {
		return Step{}, nil
	}
	before, err := s.landscapeOr(at, afterIce)
	if err != nil {
		return Step{}, err
	}
	if keys.Snowline != nil && *keys.Snowline >= float64(s.Hi) {
		at.Notef("the glacier has no ice, because its snowline is above the highest ground, at %g m", s.Hi)
	}
	ice := geomorph.Ice{Strength: keys.Strength, Tarns: keys.Tarns, Snowline: keys.Snowline}
	m, err := at.Share(before.Glaciated(ice))
	return landscapeStep(m), err
}

// landscapeOr returns the model that gives s, or else one that starts from s.
func (s Stage) landscapeOr(at Setting, o geomorph.Options) (*geomorph.Model, error) {
	if s.landscape != nil {
		return s.landscape, nil
	}
	return geomorph.NewUnworn(s.source(at.Frame), at.placed(o))
}
