package landform

import (
	"context"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/internal/base/work"
	"github.com/terrain/terrain/internal/land/geomorph"
)

// A Step changes the heights of a stage. The zero Step changes nothing.
//
// A step that leaves no water moves the ground under it. Lakes keep their level, unless
// it cuts their shores, and rivers fare as their [Carry] says.
type Step struct {
	// Apply changes the patch in place.
	Apply func(ctx context.Context, p *Patch) error
	// Halo, unless nil, is how many samples around each one Apply reads.
	Halo func(Frame) int
	// Replaces says that Apply does not read the patch.
	Replaces bool
	// Leaves is the channels that Apply sets.
	Leaves ChannelSet
	// Rivers says what becomes of them, unless the step leaves water.
	Rivers Carry
	// Range, unless nil, takes the place of the stage's.
	Range *[2]float32
	// Landscape, unless nil, is the model from which Apply takes ground and water.
	Landscape *geomorph.Model
	// Remap, unless nil, is all that Apply does to each height.
	Remap func(z float32) float32
}

// Then returns s followed by a step, limited by the mask if that is not nil.
func (s Stage) Then(step Step, mask *Stage) Stage {
	if step.Apply == nil {
		return s
	}
	out := s
	out.Has |= step.Leaves
	out.landscape, out.waters = nil, s.waters.after(step, mask != nil)
	if mask == nil {
		out.landscape = step.Landscape
	}
	if step.Range != nil {
		out.Lo, out.Hi = step.Range[0], step.Range[1]
	}
	if mask != nil {
		out.Lo, out.Hi = min(out.Lo, s.Lo), max(out.Hi, s.Hi)
	}
	step.Apply = step.carrying()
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
		halo := 0
		if step.Halo != nil {
			halo = step.Halo(p.Frame)
		}
		if mask != nil {
			halo = max(halo, selectionHalo)
		}
		if halo == 0 {
			return run(ctx, p)
		}
		wide := p.like(p.Height.Rect.Inset(-halo))
		if err := run(ctx, wide); err != nil {
			return err
		}
		p.copyFrom(wide, p.Height.Rect)
		return nil
	}
	return out
}

func (s Stage) applyMasked(ctx context.Context, p *Patch, step Step, mask *Stage) error {
	over := p.Frame
	over.before, over.ground = &s, p.Height
	where, err := mask.sample(ctx, over, p.Height.Rect)
	if err != nil {
		return err
	}
	changed := p.clone()
	if err := step.Apply(ctx, changed); err != nil {
		return err
	}
	for c, g := range p.wanted() {
		if !step.Leaves.Has(c) && c != River {
			continue
		}
		if channels[c].whole && step.Leaves.Has(c) {
			takeWhere(g, changed.Channels[c], where)
		} else if err := g.Blend(changed.Channels[c], heightmap.Mix, 1, where); err != nil {
			return err
		}
	}
	return p.Height.Blend(changed.Height, heightmap.Mix, 1, where)
}

// takeWhere gives dst the values of src where the mask is mostly on.
func takeWhere(dst, src, mask *heightmap.Grid) {
	for i, share := range mask.Data {
		if share >= 0.5 {
			dst.Data[i] = src.Data[i]
		}
	}
}

// eachSample returns a step that maps every height by itself, those of lakes too.
func eachSample(f func(z float32) float32) Step {
	return Step{Remap: f, Apply: func(_ context.Context, p *Patch) error {
		p.mapWater(f)
		work.Rows(p.Height.Rect.Min.Y, p.Height.Rect.Max.Y, func(y int) {
			row := p.Height.Row(y)
			for i, z := range row {
				row[i] = f(z)
			}
		})
		return nil
	}}
}
