package landform

import (
	"context"
	"image"
	"slices"
	"sync"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/internal/base/exact"
	"github.com/terrain/terrain/internal/base/work"
	"github.com/terrain/terrain/internal/land/geomorph"
)

// A Step changes the heights of a stage. The zero Step changes nothing.
type Step struct {
	// Apply changes the patch in place.
	Apply func(ctx context.Context, p *Patch) error
	// Halo, unless nil, is how many samples around each one Apply reads.
	Halo func(Frame) int
	// Replaces, unless nil, reports whether Apply sets the patch without reading it.
	Replaces func(Frame) bool
	// Rereads says that Apply may read the stage before through [Frame.reread].
	Rereads bool
	// IsDetail marks a step that [omitDetail] leaves out.
	IsDetail bool
	// Leaves is the channels that Apply sets.
	Leaves ChannelSet
	// Range, unless nil, is the stage's new Lo and Hi.
	Range *[2]float32
	// Landscape, unless nil, is the model from which Apply takes the ground.
	Landscape *geomorph.Model
}

// always is the Replaces of a step that never reads the patch.
func always(Frame) bool { return true }

// Then returns s followed by a step, limited by the mask if that is not nil.
func (s Stage) Then(step Step, mask *Stage) Stage {
	if step.Apply == nil {
		return s
	}
	if step.Rereads || mask != nil && mask.halo != nil {
		s = s.keepingRereads()
	}
	out := s
	out.Has |= step.Leaves
	out.landscape = nil
	switch {
	case step.Landscape == nil:
	case mask == nil:
		out.landscape, out.landscapes = step.Landscape, []*geomorph.Model{step.Landscape}
	default:
		out.landscapes = append(slices.Clip(s.landscapes), step.Landscape)
	}
	if step.Range != nil {
		out.Lo, out.Hi = step.Range[0], step.Range[1]
	}
	if mask != nil {
		out.Lo, out.Hi = min(out.Lo, s.Lo), max(out.Hi, s.Hi)
	}
	out.Fill = func(ctx context.Context, p *Patch) error {
		if step.IsDetail && p.omits&omitDetail != 0 {
			return s.Fill(ctx, p)
		}
		run := stepRun{before: &s, step: step, mask: mask}
		halo := run.halo(p.Frame)
		if halo == 0 {
			return run.fill(ctx, p)
		}
		wide := p.like(p.Height.Rect.Inset(-halo))
		if err := run.fill(ctx, wide); err != nil {
			return err
		}
		p.copyFrom(wide, p.Height.Rect)
		return nil
	}
	return out
}

// A stepRun fills one patch from a stage, a step and the step's mask, which may be nil.
//
// The stage before is filled as late as possible. Masks and steps that reread it ask for wider
// windows, so going first lets one evaluation serve them all.
type stepRun struct {
	before *Stage
	step   Step
	mask   *Stage
}

// halo returns how many samples around a patch the step and its mask read.
func (r stepRun) halo(f Frame) (halo int) {
	if r.step.Halo != nil {
		halo = r.step.Halo(f)
	}
	if r.mask != nil && r.mask.halo != nil {
		f.before = r.before
		halo = max(halo, r.mask.halo(f))
	}
	return halo
}

func (r stepRun) fill(ctx context.Context, p *Patch) error {
	ground := sync.OnceValues(func() (*heightmap.Grid, error) { return p.Height, r.before.Fill(ctx, p) })
	frame, replaces := p.Frame, r.step.Replaces != nil && r.step.Replaces(p.Frame)
	frame.before, frame.ground = r.before, ground
	if r.mask != nil {
		return r.fillMasked(ctx, p, frame, replaces)
	}
	if !replaces || p.set()&r.before.Has&^r.step.Leaves != 0 {
		if _, err := ground(); err != nil {
			return err
		}
	}
	return r.step.Apply(ctx, &Patch{frame, p.Height, p.Channels})
}

// fillMasked mixes the step's result into the ground. A step that reads no neighbours from the patch
// runs only in the box where the mask is on.
func (r stepRun) fillMasked(ctx context.Context, p *Patch, frame Frame, replaces bool) error {
	where, err := r.mask.sample(ctx, frame, p.Height.Rect)
	if err != nil {
		return err
	}
	box := boxAboveZero(where)
	if box.Empty() {
		_, err := frame.ground()
		return err
	}
	if !replaces && r.step.Halo != nil {
		box = p.Height.Rect
	}
	changed := frame.NewPatch(box, p.set())
	if !replaces {
		if _, err := frame.ground(); err != nil {
			return err
		}
		changed.copyFrom(p, box)
	}
	if err := r.step.Apply(ctx, changed); err != nil {
		return err
	}
	if _, err := frame.ground(); err != nil {
		return err
	}
	for c, g := range p.wanted() {
		if r.step.Leaves.Has(c) {
			mix(g, changed.Channels[c], where)
		}
	}
	mix(p.Height, changed.Height, where)
	return nil
}

// boxAboveZero returns the smallest window that holds all of a mask's samples above 0.
func boxAboveZero(mask *heightmap.Grid) (box image.Rectangle) {
	for y := mask.Rect.Min.Y; y < mask.Rect.Max.Y; y++ {
		row := mask.Row(y)
		first, end := slices.IndexFunc(row, func(v float32) bool { return v > 0 }), len(row)
		if first < 0 {
			continue
		}
		for row[end-1] <= 0 {
			end--
		}
		box = box.Union(image.Rect(mask.Rect.Min.X+first, y, mask.Rect.Min.X+end, y+1))
	}
	return box
}

// mix moves dst toward src by the mask's share, within the window of src.
func mix(dst, src, mask *heightmap.Grid) {
	work.Rows(src.Rect.Min.Y, src.Rect.Max.Y, func(y int) {
		first := dst.Index(src.Rect.Min.X, y)
		row, shares := dst.Data[first:], mask.Data[first:]
		for x, v := range src.Row(y) {
			// The inner Lerp rounds as heightmap.Mix does, which the frozen steps depend on.
			row[x] = exact.Lerp(row[x], exact.Lerp(row[x], v, 1), shares[x])
		}
	})
}

// eachSample returns a step that maps every height by itself.
func eachSample(f func(z float32) float32) Step {
	return Step{Apply: func(_ context.Context, p *Patch) error {
		work.Rows(p.Height.Rect.Min.Y, p.Height.Rect.Max.Y, func(y int) {
			row := p.Height.Row(y)
			for i, z := range row {
				row[i] = f(z)
			}
		})
		return nil
	}}
}
