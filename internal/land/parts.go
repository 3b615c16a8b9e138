package land

import (
	"context"

	"github.com/terrain/terrain/internal/land/landform"
	"github.com/terrain/terrain/internal/plan"
	"github.com/terrain/terrain/internal/plan/table"
	"github.com/terrain/terrain/presets"
)

// Layers returns a plan's layers, blended but not yet stretched, for use on a frame.
func Layers(p *plan.Plan, frame landform.Frame) (landform.Stage, error) {
	return builder{p, frame}.combined()
}

// Steps applies a plan's steps from first up to end to s, with no stretch between them, and then adds the water.
func Steps(ctx context.Context, p *plan.Plan, frame landform.Frame, s landform.Stage, first, end int) (landform.Stage, error) {
	shaped, err := builder{p, frame}.steps(ctx, stage{Stage: s}, first, end, false)
	if err == nil {
		shaped, err = builder{p, frame}.watered(shaped)
	}
	return shaped.Stage, err
}

// Mask returns the stage of the mask of the keys at path, or nil if they have no mask.
func Mask(p *plan.Plan, frame landform.Frame, path string, l *presets.Layer, seed uint64) (*landform.Stage, error) {
	return builder{p, frame}.mask(table.MaskPath(path), l, seed)
}
