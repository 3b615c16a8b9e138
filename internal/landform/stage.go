// Package landform builds a terrain out of stages: sources of values, and
// changes to them.
//
// A stage is defined at every sample of every resolution, beyond the terrain's
// edges too, and a sample's value never depends on the window that asks for it.
// Tiles, halos and coarse surveys all follow from that one rule.
package landform

import (
	"cmp"
	"context"
	"image"

	"github.com/terrain/terrain/erosion"
	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/internal/exact"
	"github.com/terrain/terrain/internal/work"
	"github.com/terrain/terrain/noise"
)

// A Frame is a terrain's footprint, divided into cells, at one moment.
type Frame struct {
	Extent, Origin [2]float64 // metres east and south
	Tileable       bool
	Cells          image.Point
	Time           float64

	// While the mask of a step is sampled, before is the stage before the step,
	// and ground its heights in the patch.
	before *Stage
	ground *heightmap.Grid
}

// Step returns the size of a cell.
func (f Frame) Step() [2]float64 {
	return [2]float64{f.Extent[0] / float64(f.Cells.X), f.Extent[1] / float64(f.Cells.Y)}
}

// Period returns the distances after which the terrain repeats, or zeros.
func (f Frame) Period() [2]float64 {
	if f.Tileable {
		return f.Extent
	}
	return [2]float64{}
}

// Bounds returns the samples that lie on the terrain.
func (f Frame) Bounds() image.Rectangle { return image.Rect(0, 0, f.Cells.X+1, f.Cells.Y+1) }

// WithSide returns the frame with the given number of cells on its longer side.
func (f Frame) WithSide(cells int) Frame {
	long := max(f.Extent[0], f.Extent[1])
	along := func(extent float64) int { return max(int(float64(cells)*extent/long+0.5), 1) }
	f.Cells = image.Pt(along(f.Extent[0]), along(f.Extent[1]))
	return f
}

// place returns how far east (axis 0) or south (axis 1) of the north-west corner
// sample i lies.
func (f Frame) place(axis, i int) float64 {
	if n := [2]int{f.Cells.X, f.Cells.Y}[axis]; f.Tileable {
		i = exact.Mod(i, n)
	}
	return float64(float64(i) * f.Step()[axis])
}

// A Patch is a window of a frame, and the grids to fill there. All but Height may
// be nil. They start as zeros, and only erosion leaves traces in them.
type Patch struct {
	Frame
	erosion.Land
}

// NewPatch returns a patch that has only heights.
func (f Frame) NewPatch(r image.Rectangle) *Patch {
	return &Patch{Frame: f, Land: erosion.Land{Height: heightmap.New(r, f.Step()[0])}}
}

// Grids returns the addresses of the patch's grids, Height first.
func (p *Patch) Grids() []**heightmap.Grid {
	return []**heightmap.Grid{&p.Height, &p.Flow, &p.Sediment, &p.Water}
}

// like returns a new patch over r that has the same kinds of grid as p.
func (p *Patch) like(r image.Rectangle) *Patch {
	out := *p
	for _, g := range out.Grids() {
		if *g != nil {
			*g = heightmap.New(r, (*g).Cell)
		}
	}
	return &out
}

// Rows returns the rows from y0 up to y1 as a patch that shares p's memory.
func (p *Patch) Rows(y0, y1 int) *Patch {
	out := *p
	for _, g := range out.Grids() {
		if whole := *g; whole != nil {
			x := whole.Rect.Min.X
			*g = &heightmap.Grid{Rect: image.Rect(x, y0, whole.Rect.Max.X, y1), Cell: whole.Cell, Data: whole.Data[whole.Index(x, y0):whole.Index(x, y1)]}
		}
	}
	return &out
}

// A Stage fills patches.
type Stage struct {
	Fill func(ctx context.Context, p *Patch) error
	// Lo and Hi are the range that its values are meant to span.
	Lo, Hi float32
}

// sample returns the stage's values in a window of a frame.
func (s Stage) sample(ctx context.Context, f Frame, r image.Rectangle) (*heightmap.Grid, error) {
	p := f.NewPatch(r)
	return p.Height, s.Fill(ctx, p)
}

// sampleAt returns the stage's values where a patch lies.
func (s Stage) sampleAt(ctx context.Context, at *Patch) (*heightmap.Grid, error) {
	return s.sample(ctx, at.Frame, at.Height.Rect)
}

// eachRow returns s followed by a change to each row of its values.
func (s Stage) eachRow(lo, hi float32, change func(row []float32)) Stage {
	return Stage{Lo: lo, Hi: hi, Fill: func(ctx context.Context, p *Patch) error {
		if err := s.Fill(ctx, p); err != nil {
			return err
		}
		work.Rows(p.Height.Rect.Min.Y, p.Height.Rect.Max.Y, func(y int) { change(p.Height.Row(y)) })
		return nil
	}}
}

// Noise returns a stage of noise, lengthened from west to east by stretch. The
// frame gives its period.
func Noise(f Frame, o noise.Options, stretch float64) (Stage, error) {
	o.Period = f.Period()
	o.Period[0] /= stretch
	n, err := noise.New(o)
	if err != nil {
		return Stage{}, err
	}
	window := func(f Frame, r image.Rectangle) noise.Window {
		w := noise.Window{Origin: f.Origin, Step: f.Step(), Rect: r, Time: f.Time}
		w.Origin[0], w.Step[0] = w.Origin[0]/stretch, w.Step[0]/stretch
		// A terrain of very few samples would otherwise have no octave left.
		const fewestCells = 32
		coarsest := max(f.Extent[0], f.Extent[1]) / fewestCells
		w.Filter = [2]float64{min(w.Step[0], coarsest/stretch), min(w.Step[1], coarsest)}
		return w
	}
	surveyed := f.WithSide(FineSurvey) // even a small terrain is sampled this finely
	return Stage{Lo: -1, Hi: 1, Fill: func(ctx context.Context, p *Patch) error {
		return n.Fill(ctx, p.Height.Data, window(p.Frame, p.Height.Rect))
	}}, cmp.Or(n.Check(window(f, f.Bounds())), n.Check(window(surveyed, surveyed.Bounds())))
}

// share turns 16 bits of a seed into a number from 0 to 1.
func share(seed uint64, nth int) float64 { return float64(float64(uint16(seed>>(16*nth))) / 65536) }

// noisePair returns two unrelated noises of the same kind.
func noisePair(f Frame, o noise.Options) (sample func(context.Context, *Patch) (a, b *heightmap.Grid, err error), err error) {
	var pair [2]Stage
	for i := range pair {
		o.Seed = exact.Seed(o.Seed, uint64(i))
		if pair[i], err = Noise(f, o, 1); err != nil {
			return nil, err
		}
	}
	return func(ctx context.Context, p *Patch) (a, b *heightmap.Grid, err error) {
		if a, err = pair[0].sampleAt(ctx, p); err == nil {
			b, err = pair[1].sampleAt(ctx, p)
		}
		return a, b, err
	}, nil
}
