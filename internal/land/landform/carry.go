package landform

import (
	"context"
	"slices"
)

// Carry says what becomes of rivers under a step that moves the ground and leaves no water.
type Carry int

// The ways to carry rivers.
const (
	// Along keeps their depth. It suits a step that spares their beds, or remaps their surfaces.
	Along Carry = iota
	// AsSurface gives the step the water's surface too, so a river is left as deep as its bed is.
	AsSurface
	// Buried takes from their depth all that the ground rises or falls.
	Buried
)

// film is the least depth, in metres, that is left as water. Less is rounding error.
const film = 0.001

// carrying returns the step's Apply, and carries the rivers with it.
func (step Step) carrying() func(context.Context, *Patch) error {
	if step.Rivers == Along {
		return step.Apply
	}
	return func(ctx context.Context, p *Patch) error {
		river := p.Channels[River]
		if river == nil || !slices.ContainsFunc(river.Data, func(depth float32) bool { return depth > 0 }) {
			return step.Apply(ctx, p)
		}
		surface := &Patch{Frame: p.Frame, Height: p.Height.Clone()}
		for i, depth := range river.Data {
			surface.Height.Data[i] += depth
		}
		err := step.Apply(ctx, p)
		if err == nil && step.Rivers == AsSurface {
			err = step.Apply(ctx, surface)
		}
		for i, depth := range river.Data {
			left := surface.Height.Data[i] - p.Height.Data[i]
			if step.Rivers == Buried {
				left = min(left, 2*depth-left)
			}
			if left < depth && left < film {
				left = 0
			}
			river.Data[i] = min(depth, left)
		}
		return err
	}
}
