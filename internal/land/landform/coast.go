package landform

import (
	"github.com/terrain/terrain/internal/land/geomorph"
	"github.com/terrain/terrain/presets"
)

func init() { registerStep(coast) }

// unweathered leaves all but the shore as it is.
var unweathered = geomorph.Options{Talus: 38, Spacing: geomorph.DefaultSpacing}

// coast goes on from the bedrock of the step before, as glacier does. After any
// other step it reshapes only the shore.
func coast(at Setting, keys *presets.Coast, s Stage) (Step, error) {
	if float64(s.Lo) >= at.SeaLevel {
		at.Notef("the coast has no sea, because elevation does not reach below sea_level")
		return Step{}, nil
	}
	before, err := s.landscapeOr(at, unweathered)
	if err != nil {
		return Step{}, err
	}
	m, err := at.Share(before.Shored(geomorph.Waves{Cliffs: keys.Cliffs, Beaches: keys.Beaches, Wind: keys.Wind}))
	if s.landscape == nil {
		return debrisStep(m), err
	}
	return landscapeStep(m), err
}
