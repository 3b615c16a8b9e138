package plan

import (
	"slices"

	"github.com/terrain/terrain/internal/plan/table"
	"github.com/terrain/terrain/presets"
)

// StepHas reports whether a step's row in the table of steps has a trait.
func StepHas(s presets.Step, t table.Trait) bool {
	row, _ := table.Step(s)
	return row.Has(t)
}

// AnyStep reports whether any of the preset's steps has a trait.
func (p *Plan) AnyStep(t table.Trait) bool {
	return slices.ContainsFunc(p.Preset.Steps, func(s presets.Step) bool { return StepHas(s, t) })
}

// HasBareLayer reports whether the terrain has a single layer, with no range, curve, mask or weight.
// It needs no conversion to the unit range, which would cost time and last bits.
func (p *Plan) HasBareLayer() bool {
	l := p.Preset.Layers[0]
	return len(p.Preset.Layers) == 1 && l.Range == nil && len(l.Curve) == 0 && !l.Invert && l.Mask == nil && l.Weight == 1
}

// IsAsMeasured reports whether the terrain is a file at its own scale, so that its slopes are real.
func (p *Plan) IsAsMeasured() bool {
	if p.Measured == nil || !p.Measured.HasCell || p.Preset.Elevation != nil || !p.HasBareLayer() {
		return false
	}
	own, _ := p.Measured.Heights.Extent()
	return *p.Preset.Extent >= own
}

// InputKeys returns the cache keys of the files and Go programs that a layer and its masks use.
func (p *Plan) InputKeys(l *presets.Layer) (keys []string) {
	for ; l != nil; l = l.Mask {
		switch row := table.Source(l); {
		case row.Has(table.File):
			keys = append(keys, p.Imports[l].Key)
		case row.Has(table.Program):
			keys = append(keys, p.Sources[l.Custom].Key)
		}
	}
	return keys
}
