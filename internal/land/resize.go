package land

import (
	"context"

	"github.com/terrain/terrain/internal/land/landform"
	"github.com/terrain/terrain/internal/plan"
	"github.com/terrain/terrain/presets"
)

// Resized returns a copy of the preset, with its whole design scaled to an extent.
func Resized(ctx context.Context, preset *presets.Preset, extent float64, o plan.Options) (*presets.Preset, error) {
	return plan.Resized(preset, extent, o, func(p *plan.Plan) ([2]float32, error) { return measuredRange(ctx, p) })
}

// measuredRange returns the elevation under which layers in metres keep their heights.
func measuredRange(ctx context.Context, p *plan.Plan) ([2]float32, error) {
	b := builder{p, p.Frame()}
	s, err := b.layers()
	if err != nil || p.HasBareLayer() || !p.Preset.Normalize {
		return s.Range(), err
	}
	return b.rangeOf(ctx, s, b.frame.WithSide(landform.FineSurvey), b.frame)
}
