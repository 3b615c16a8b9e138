// Package landform builds a terrain out of stages: sources of values, and steps
// that change them. Each source and step has a file of its name.
//
// A stage is defined at every sample of every resolution, beyond the terrain's
// edges too, and a sample's value never depends on the window that asks for it.
// Tiles, halos, coarse surveys and the cache all follow from that one rule.
package landform

import (
	"context"
	"image"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/internal/base/cache"
	"github.com/terrain/terrain/internal/base/work"
	"github.com/terrain/terrain/internal/land/geomorph"
	"github.com/terrain/terrain/internal/land/hydro"
)

// A Stage fills patches.
type Stage struct {
	// Fill sets the heights of a blank patch, and its channels that are in Has.
	Fill func(ctx context.Context, p *Patch) error
	// Lo and Hi are the range that its values are meant to span.
	Lo, Hi float32
	Has    ChannelSet

	// halo, unless nil, is how many samples of ground around a patch the stage reads as a mask.
	halo func(Frame) int
	// rereads, unless nil, keeps the patches that steps have read again on coarser cells.
	rereads *cache.Cache
	// landscape, unless nil, is the model that gives exactly this stage.
	landscape *geomorph.Model
	// landscapes lists the models whose rain and lake basins lie on the stage, until it is watered.
	landscapes []*geomorph.Model
	// waters, unless nil, returns the rivers and lakes as lines that the caller may change.
	waters func(context.Context) (hydro.Waters, error)
}

// Range returns Lo and Hi.
func (s Stage) Range() [2]float32 { return [2]float32{s.Lo, s.Hi} }

// sample returns the stage's values in a window of a frame.
func (s Stage) sample(ctx context.Context, f Frame, r image.Rectangle) (*heightmap.Grid, error) {
	p := f.NewPatch(r, 0)
	return p.Height, s.Fill(ctx, p)
}

// sampleAt returns the stage's values where a patch lies.
func (s Stage) sampleAt(ctx context.Context, at *Patch) (*heightmap.Grid, error) {
	return s.sample(ctx, at.Frame, at.Height.Rect)
}

// eachRow returns s followed by a change to each row of its values.
func (s Stage) eachRow(lo, hi float32, change func(row []float32)) Stage {
	out := s
	out.Lo, out.Hi, out.landscape = lo, hi, nil
	out.Fill = func(ctx context.Context, p *Patch) error {
		if err := s.Fill(ctx, p); err != nil {
			return err
		}
		work.Rows(p.Height.Rect.Min.Y, p.Height.Rect.Max.Y, func(y int) { change(p.Height.Row(y)) })
		return nil
	}
	return out
}
