package landform

import (
	"context"
	"image"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/internal/work"
)

// A Step changes the heights of a stage.
type Step struct {
	// Apply changes the patch in place.
	Apply func(ctx context.Context, p *Patch) error
	// Reach, unless nil, is how many samples in from the patch's edge Apply may spoil.
	Reach func(Frame) int
	// Replaces says that Apply does not read the patch.
	Replaces bool
	// Waters says that Apply leaves the water right for the new ground.
	Waters bool
	// Lo and Hi are the range that its results are meant to span.
	Lo, Hi float32
}

// Then returns s followed by a step, limited by the mask if that is not nil.
func (s Stage) Then(step Step, mask *Stage) Stage {
	if !step.Waters {
		step.Apply = keepingWaterLevel(step.Apply)
	}
	out := Stage{Lo: step.Lo, Hi: step.Hi}
	if mask != nil {
		out.Lo, out.Hi = min(s.Lo, step.Lo), max(s.Hi, step.Hi)
	}
	run := func(ctx context.Context, p *Patch) error {
		if step.Replaces && mask == nil {
			return step.Apply(ctx, p)
		}
		if err := s.Fill(ctx, p); err != nil {
			return err
		}
		if mask == nil {
			return step.Apply(ctx, p)
		}
		return s.applyMasked(ctx, p, step, mask)
	}
	out.Fill = func(ctx context.Context, p *Patch) error {
		reach := 0
		if step.Reach != nil {
			reach = step.Reach(p.Frame)
		}
		if mask != nil {
			reach = max(reach, maskReach)
		}
		if reach == 0 {
			return run(ctx, p)
		}
		wide := p.like(p.Height.Rect.Inset(-reach))
		if err := run(ctx, wide); err != nil {
			return err
		}
		p.copyFrom(wide, p.Height.Rect)
		return nil
	}
	return out
}

func (p *Patch) copyFrom(src *Patch, r image.Rectangle) {
	for i, g := range p.Grids() {
		for y := r.Min.Y; *g != nil && y < r.Max.Y; y++ {
			from := *src.Grids()[i]
			copy((*g).Data[(*g).Index(r.Min.X, y):][:r.Dx()], from.Data[from.Index(r.Min.X, y):])
		}
	}
}

func (s Stage) applyMasked(ctx context.Context, p *Patch, step Step, mask *Stage) error {
	over := p.Frame
	over.before, over.ground = &s, p.Height
	where, err := mask.sample(ctx, over, p.Height.Rect)
	if err != nil {
		return err
	}
	changed := p.like(p.Height.Rect)
	changed.copyFrom(p, p.Height.Rect)
	if err := step.Apply(ctx, changed); err != nil {
		return err
	}
	// Water belongs to one ground or the other: a mix of two lakes would tilt.
	var bed, water *heightmap.Grid
	if p.Water != nil {
		bed, water = p.Height.Clone(), p.Water.Clone()
		for i, share := range where.Data {
			if share >= 0.5 {
				bed.Data[i], water.Data[i] = changed.Height.Data[i], changed.Water.Data[i]
			}
		}
	}
	for i, g := range p.Grids() {
		if *g != nil {
			if err := (*g).Blend(*changed.Grids()[i], heightmap.Mix, 1, where); err != nil {
				return err
			}
		}
	}
	if water != nil {
		p.settleWater(bed, water)
	}
	return nil
}

// eachSample returns a step that maps every height by itself.
func eachSample(lo, hi float32, f func(z float32) float32) Step {
	return Step{Lo: lo, Hi: hi, Waters: true, Apply: func(_ context.Context, p *Patch) error {
		work.Rows(p.Height.Rect.Min.Y, p.Height.Rect.Max.Y, func(y int) {
			row := p.Height.Row(y)
			p.mapWater(y, f)
			for i, z := range row {
				row[i] = f(z)
			}
		})
		return nil
	}}
}

// Invert returns a step that swaps the high and the low of s.
func Invert(s Stage) Step {
	return eachSample(s.Lo, s.Hi, func(z float32) float32 { return s.Lo + (s.Hi - z) })
}

// Clamp returns a step that limits s to [lo, hi], rounding the cut over the
// given height.
func Clamp(s Stage, lo, hi, softness float32) Step {
	// atLeast is max(z, limit), with a parabola in the corner.
	atLeast := func(z, limit float32) float32 {
		if d := z - limit; d < softness && d > -softness {
			return limit + (d+softness)*(d+softness)/(4*softness)
		}
		return max(z, limit)
	}
	limit := func(z float32) float32 { return max(-atLeast(-atLeast(z, lo), -hi), lo) }
	return eachSample(limit(s.Lo), limit(s.Hi), limit)
}
