// Package pipeline turns a preset into a terrain, and a terrain into maps,
// meshes, pictures and files.
//
// [New] settles the bounded global part of a terrain: its height range, and its
// drainage if it is eroded. Any window can then be made alone, and equals that
// part of the whole bit for bit.
//
// Functions that write files replace them all together or not at all, which for
// [WriteTiles] holds of each tile. They never overwrite the preset or a file that
// it imports.
package pipeline

import (
	"context"
	"fmt"
	"image"
	"io/fs"
	"iter"
	"slices"

	"github.com/terrain/terrain/erosion"
	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/internal/landform"
	"github.com/terrain/terrain/palette"
	"github.com/terrain/terrain/presets"
)

// Options connect the pipeline to its surroundings. The zero value is ready to use.
type Options struct {
	// Files, unless nil, stands for the preset's folder, and layers can read
	// nothing outside it.
	Files fs.FS
	// MaxSide, unless 0, caps the preset's size, for a quick look at the same land.
	MaxSide int
	// Progress, unless nil, is told of the task at hand and the share of it that
	// is done. Note, unless nil, is told of defaults that were assumed and of
	// flaws in imported files. Either may be called from any goroutine.
	Progress func(task string, done float64)
	Note     func(text string)
}

func (o Options) progress(task string, done float64) {
	if o.Progress != nil {
		o.Progress(task, done)
	}
}

func (o Options) notef(format string, args ...any) {
	if o.Note != nil {
		o.Note(fmt.Sprintf(format, args...))
	}
}

// A Terrain is a preset made ready to sample. It is safe for use by many goroutines.
type Terrain struct {
	*plan
	frame landform.Frame
	// stage gives metres. They stay within landform.Headroom of its range.
	stage   landform.Stage
	palette palette.Palette
	painter func() (*palette.Painter, error) // made when first needed
	// flow stands in for erosion's own, where there is none.
	flow *erosion.Model
	// shared, unless nil, is a range that holds every sample, which tiles agree on.
	shared *[2]float32
}

// New prepares the terrain that p describes. Later changes to p do not affect it.
func New(ctx context.Context, p *presets.Preset, o Options) (*Terrain, error) {
	plan, err := newPlan(p, o)
	if err != nil {
		return nil, err
	}
	return plan.terrain(ctx)
}

// Preset returns the terrain's preset with its size and extent filled in.
func (t *Terrain) Preset() *presets.Preset {
	p, _ := t.preset.With() // it was checked in the same way before
	return p
}

// Bounds returns the samples of the whole terrain.
func (t *Terrain) Bounds() image.Rectangle { return t.frame.Bounds() }

// Heights returns the samples in r. Unless the terrain is eroded or imported,
// the land goes on without end beyond [Terrain.Bounds]. Turn the preset's
// normalize off for that, or peaks beyond its elevation are squashed.
func (t *Terrain) Heights(ctx context.Context, r image.Rectangle) (*heightmap.Grid, error) {
	if err := checkWindow(r); err != nil {
		return nil, err
	}
	patch := t.frame.NewPatch(r)
	if err := t.fill(ctx, patch); err != nil {
		return nil, err
	}
	return patch.Height, nil
}

// limits returns a range that holds every sample, at any size and in any window.
func (t *Terrain) limits() [2]float32 {
	lo, hi := t.stage.Lo, t.stage.Hi
	room := float32(1.001 * landform.Headroom * (hi - lo))
	return [2]float32{lo - room, hi + room}
}

// farthest leaves room for halos within 32 bits.
const farthest = 1 << 30

func checkWindow(r image.Rectangle) error {
	switch {
	case r.Empty():
		return fmt.Errorf("the window %v holds no samples", r)
	case !r.In(image.Rect(-farthest, -farthest, farthest, farthest)):
		return fmt.Errorf("the window %v reaches more than %d samples from the origin", r, farthest)
	case max(r.Dx(), r.Dy()) > heightmap.MaxSide:
		return fmt.Errorf("%dx%d samples are too many for one piece, which has at most %d a side; `terrain tiles` makes larger worlds",
			r.Dx(), r.Dy(), heightmap.MaxSide)
	}
	return nil
}

// bands cuts a window into strips, which bounds the scratch memory of the stages.
func (t *Terrain) bands(r image.Rectangle) iter.Seq[image.Rectangle] {
	rows := max(1<<20/r.Dx(), 128) // stays in cache from one stage to the next
	if len(t.preset.Steps) > 0 {
		rows = 1100 // dwarfs the halos of steps
	}
	n := (r.Dy() + rows - 1) / rows
	return func(yield func(image.Rectangle) bool) {
		for i := range n {
			t.options.progress("shaping the land", float64(i)/float64(n))
			if !yield(image.Rect(r.Min.X, r.Min.Y+i*r.Dy()/n, r.Max.X, r.Min.Y+(i+1)*r.Dy()/n)) {
				return
			}
		}
	}
}

func (t *Terrain) fill(ctx context.Context, p *landform.Patch) error {
	for band := range t.bands(p.Height.Rect) {
		if err := t.stage.Fill(ctx, p.Rows(band.Min.Y, band.Max.Y)); err != nil {
			return err
		}
	}
	return nil
}

// coarsened returns the same terrain with at most the given cells a side.
func (t *Terrain) coarsened(cells int) *Terrain {
	if max(t.frame.Cells.X, t.frame.Cells.Y) <= cells {
		return t
	}
	coarse := *t
	coarse.frame = t.frame.WithSide(cells)
	return &coarse
}

func (p *plan) hasStep(is func(presets.Step) bool) bool {
	return slices.ContainsFunc(p.preset.Steps, is)
}

func erodes(s presets.Step) bool     { return s.Erode != nil && s.Erode.Strength > 0 }
func simulates(s presets.Step) bool  { return s.Erode != nil || s.Thermal != nil }
func makesCoast(s presets.Step) bool { return s.Erode != nil || s.Island != nil }
