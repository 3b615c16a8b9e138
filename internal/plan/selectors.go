package plan

import (
	"slices"

	"github.com/terrain/terrain/presets"
)

// Bank selects the cuts and embankments of all features.
const Bank = "bank"

// IsBank reports whether a name selects banks. If a feature is itself called "bank", the name selects that feature.
func (p *Plan) IsBank(name string) bool {
	hasTheName := func(f presets.Feature) bool { return f.Name() == Bank }
	return name == Bank && !slices.ContainsFunc(p.Preset.Features, hasTheName)
}

// Selected returns the features that a name or a kind stands for.
func (p *Plan) Selected(name string) []presets.Feature {
	if p.IsBank(name) {
		return p.Preset.Features
	}
	return slices.DeleteFunc(slices.Clone(p.Preset.Features), func(f presets.Feature) bool {
		return f.Name() != name && f.Kind() != name
	})
}
