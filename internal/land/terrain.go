// Package land makes the ground of a plan: its layers, steps and features.
//
// It chains the stages of package landform into a [Terrain], which can fill any window at any resolution.
package land

import (
	"context"
	"fmt"
	"image"
	"iter"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/internal/base/cache"
	"github.com/terrain/terrain/internal/land/features"
	"github.com/terrain/terrain/internal/land/landform"
	"github.com/terrain/terrain/internal/plan"
	"github.com/terrain/terrain/presets"
)

// A Terrain is the ground of a plan, ready to sample. It is safe for use by many goroutines.
type Terrain struct {
	*plan.Plan
	Frame landform.Frame
	// Key is a digest of all that decides the heights and channels, except the frame's cells and time.
	Key cache.Key
	// SharedRange, unless nil, is a range of heights that holds every sample, and that all tiles share.
	SharedRange *[2]float32

	// stage gives metres. Only features take it further than landform.Headroom past its range.
	stage landform.Stage
	// traced is stage with a Flow channel, which is traced from the heights if no step leaves one.
	traced landform.Stage
	// built is nil if the preset has no features.
	built    *features.Built
	planned  plannedStage
	dropKept func()
}

// Build makes the terrain of a plan. It does the global work, and fills no window yet.
func Build(ctx context.Context, p *plan.Plan) (*Terrain, error) {
	b := builder{p, p.Frame()}
	g, err := b.heights(ctx)
	if err != nil {
		return nil, err
	}
	g.stage = b.cached(g.Stage, g.key.With("finished"))
	if err := b.noteSteep(ctx, g.stage); err != nil {
		return nil, err
	}
	final, planned, err := b.finish(ctx, g)
	if err != nil {
		return nil, err
	}
	t, err := b.terrain(final)
	t.planned, t.dropKept = planned, g.dropKept
	return t, err
}

func (b builder) terrain(l laidOut) (t *Terrain, err error) {
	t = &Terrain{Plan: b.Plan, Frame: b.frame, Key: l.key, stage: l.Stage, traced: l.Stage, built: l.built}
	if !l.Has.Has(landform.Flow) {
		at := b.setting(0)
		at.Share = b.sharing(l.key.With("flow"), modelBytes)
		t.traced, err = l.WithFlow(at)
	}
	return t, err
}

// Reference returns nearly the same ground as t, on the given cells a side, and identical whatever
// t's own size. Choices that must not depend on the size, such as where trees stand, are made on it.
func (t *Terrain) Reference(ctx context.Context, cells int) (*Terrain, error) {
	b := builder{t.Quiet(), t.Frame.WithSide(cells)}
	b.Progress, b.Global, b.frame.Time = nil, nil, 0
	// The rough stretch of the planned ground would move a shore that no step holds at sea level.
	if p := t.Preset; p.Normalize && p.Elevation != nil && p.Elevation[0] < p.SeaLevel && b.pivot() == nil {
		surveyed := b.frame.WithSide(landform.FineSurvey).Cells
		if t.Frame.Cells == surveyed && t.Frame.Time == 0 && t.Loop == 0 { // t is that very terrain
			same := *t
			same.Plan, same.Frame = b.Plan, b.frame
			return &same, nil
		}
		b.Preset.Size = &presets.Size{surveyed.X + 1, surveyed.Y + 1}
		fine, err := Build(ctx, b.Plan)
		if err == nil {
			fine.Frame = b.frame
		}
		return fine, err
	}
	planned, err := t.planned(ctx)
	if err != nil {
		return nil, err
	}
	return b.terrain(planned)
}

// DropKept frees the samples that were kept to save work. A caller that has made its windows leaves the memory to others.
func (t *Terrain) DropKept() {
	if t.dropKept != nil {
		t.dropKept()
	}
}

// Stage returns the stage that fills the terrain's windows.
func (t *Terrain) Stage() landform.Stage { return t.stage }

// Wrapped returns the terrain with its stage passed through wrap. The name tells the result apart in the cache.
func (t *Terrain) Wrapped(name string, wrap func(landform.Stage) landform.Stage) *Terrain {
	out := *t
	out.Key, out.stage, out.traced = t.Key.With(name), wrap(t.stage), wrap(t.traced)
	return &out
}

// Bounds returns the samples of the whole terrain.
func (t *Terrain) Bounds() image.Rectangle { return t.Frame.Bounds() }

// Range returns the heights that the terrain is meant to span.
func (t *Terrain) Range() (lo, hi float32) { return t.stage.Lo, t.stage.Hi }

// Limits returns a range that holds every sample, at any size and in any window.
func (t *Terrain) Limits() [2]float32 {
	lo, hi := t.Range()
	room := float32(1.001 * landform.Headroom * (hi - lo))
	if t.built != nil {
		return [2]float32{min(lo-room, t.built.Range[0]), max(hi+room, t.built.Range[1])}
	}
	return [2]float32{lo - room, hi + room}
}

// Heights returns the samples in r.
func (t *Terrain) Heights(ctx context.Context, r image.Rectangle) (*heightmap.Grid, error) {
	if err := CheckWindow(r); err != nil {
		return nil, err
	}
	patch := t.Frame.NewPatch(r, 0)
	if err := t.fill(ctx, patch); err != nil {
		return nil, err
	}
	return patch.Height, nil
}

// Ground returns the heights in r, with a margin of one sample, and every channel that the steps set.
func (t *Terrain) Ground(ctx context.Context, r image.Rectangle) (*landform.Patch, error) {
	if err := CheckWindow(r); err != nil {
		return nil, err
	}
	patch := t.Frame.NewPatch(t.Widened(r), t.stage.Has)
	return patch, t.fill(ctx, patch)
}

// Leaves reports whether any step or feature sets a channel.
func (t *Terrain) Leaves(c landform.Channel) bool { return t.stage.Has.Has(c) }

// Channel returns one channel in r, which is blank unless a step leaves it.
func (t *Terrain) Channel(ctx context.Context, r image.Rectangle, c landform.Channel) (*heightmap.Grid, error) {
	patch := t.Frame.NewPatch(r, landform.SetOf(c))
	if !t.Leaves(c) {
		return patch.Channels[c], nil
	}
	return patch.Channels[c], t.fill(ctx, patch)
}

// Widened returns r with a margin of one sample, so that slopes have no seams.
func (t *Terrain) Widened(r image.Rectangle) image.Rectangle {
	if t.HasEdge() && !t.Frame.Tileable {
		// Nothing is known beyond a file's edge, and repeating it would halve the slopes there.
		return r.Inset(-1).Intersect(t.Bounds()).Union(r)
	}
	return r.Inset(-1)
}

// TraceFlow returns where water runs in r, as found on at most the given cells a side.
func (t *Terrain) TraceFlow(ctx context.Context, r image.Rectangle, cells int) (*heightmap.Grid, error) {
	coarse := t.Coarsened(cells).Frame
	scale := heightmap.Scale{From: coarse.Cells, To: t.Frame.Cells}
	patch := coarse.NewPatch(scale.Source(r), landform.SetOf(landform.Flow))
	if err := t.traced.Fill(ctx, patch); err != nil {
		return nil, err
	}
	out := heightmap.New(r, t.Frame.Cell()[0])
	scale.Resample(out, patch.Channels[landform.Flow])
	return out, nil
}

// farthest is the largest coordinate of a sample. With a halo added it still fits in 32 bits.
const farthest = 1 << 30

// CheckWindow returns an error unless r can be made in one piece.
func CheckWindow(r image.Rectangle) error {
	switch {
	case r.Empty():
		return fmt.Errorf("the window %v holds no samples", r)
	case !r.In(image.Rect(-farthest, -farthest, farthest, farthest)):
		return fmt.Errorf("the window %v reaches more than %d samples from the origin", r, farthest)
	case max(r.Dx(), r.Dy()) > heightmap.MaxSide:
		return fmt.Errorf("%dx%d samples are too many for one piece, which has at most %d a side; "+
			"`terrain tiles` makes larger worlds", r.Dx(), r.Dy(), heightmap.MaxSide)
	}
	return nil
}

// Bands cuts a window into strips, which bounds the scratch memory of the stages.
func (t *Terrain) Bands(r image.Rectangle) iter.Seq[image.Rectangle] {
	rows := max(1<<20/r.Dx(), 128) // a band fits in the processor's cache
	if len(t.Preset.Steps) > 0 {
		rows = 1100 // tall enough that the halos of steps add little
	}
	n := (r.Dy() + rows - 1) / rows
	return func(yield func(image.Rectangle) bool) {
		for i := range n {
			t.Report("shaping the land", float64(i)/float64(n))
			if !yield(image.Rect(r.Min.X, r.Min.Y+i*r.Dy()/n, r.Max.X, r.Min.Y+(i+1)*r.Dy()/n)) {
				return
			}
		}
	}
}

// FillBand sets g to the heights of one of the Bands.
func (t *Terrain) FillBand(ctx context.Context, g *heightmap.Grid) error {
	return t.stage.Fill(ctx, &landform.Patch{Frame: t.Frame, Height: g})
}

func (t *Terrain) fill(ctx context.Context, p *landform.Patch) error {
	for band := range t.Bands(p.Height.Rect) {
		if err := t.stage.Fill(ctx, p.Rows(band.Min.Y, band.Max.Y)); err != nil {
			return err
		}
	}
	return nil
}

// Coarsened returns the same terrain with at most the given cells a side.
func (t *Terrain) Coarsened(cells int) *Terrain {
	if t.Frame.Side() <= cells {
		return t
	}
	coarse := *t
	coarse.Frame = t.Frame.WithSide(cells)
	return &coarse
}

// At returns the terrain at a share of the way around its loop.
func (t *Terrain) At(phase float64) *Terrain {
	moment := *t
	moment.Frame.Time = t.Loop * phase
	if t.Loop > 0 {
		moment.Plan = t.Fork()
		moment.Progress = nil // an animation reports its progress by frames
	}
	return &moment
}
