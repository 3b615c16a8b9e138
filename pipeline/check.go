package pipeline

import (
	"context"

	"github.com/terrain/terrain/presets"
)

// Check reports the faults that [New] would find in a preset, such as a missing
// file, without the work of making a terrain.
func Check(ctx context.Context, preset *presets.Preset, o Options) error {
	plan, err := newPlan(preset, o)
	if err != nil {
		return err
	}
	return plan.check(ctx)
}

func (p *plan) check(ctx context.Context) error {
	t := &Terrain{plan: p, frame: p.newFrame()}
	s, err := t.layers()
	if err == nil {
		_, err = t.steps(ctx, s, 0, len(p.preset.Steps), false)
	}
	return err
}
