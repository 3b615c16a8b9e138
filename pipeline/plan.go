package pipeline

import (
	"cmp"
	"context"
	"fmt"
	"image"
	"math"
	"math/bits"
	"sync"

	"github.com/terrain/terrain/erosion"
	"github.com/terrain/terrain/internal/exact"
	"github.com/terrain/terrain/internal/landform"
	"github.com/terrain/terrain/palette"
	"github.com/terrain/terrain/presets"
)

// The defaults of a terrain that imports no scale.
const (
	defaultSide   = 1025
	defaultExtent = 10000
)

// A plan is a checked preset with its imports read and its open defaults
// settled. Its size, and keys that do not shape the land, may still be changed.
type plan struct {
	preset  *presets.Preset
	options Options
	imports map[string]*imported // by the path of the layer's key
	// measured is the first imported layer that is in metres, or nil.
	measured *imported
	// inputs are the files that must not be overwritten.
	inputs []string
	// loop is how far an animation's noise evolves; 0 for a still.
	loop float64
	// global, unless nil, saves or replays the global part.
	global *global
}

func newPlan(preset *presets.Preset, o Options) (p *plan, err error) {
	p = &plan{options: o, imports: map[string]*imported{}}
	if p.preset, err = preset.With(); err != nil {
		return nil, err
	}
	if preset.Path != "" {
		p.inputs = append(p.inputs, preset.Path)
	}
	if err := p.readImports(); err != nil {
		return nil, err
	}
	var first *imported
	for i := range p.preset.Layers {
		file := p.imports[layerKey(i)]
		if first = cmp.Or(first, file); file != nil && file.Metres {
			p.measured = cmp.Or(p.measured, file)
		}
	}
	p.settleSize(first)
	p.settleScale(first)
	if o.MaxSide > 1 && o.MaxSide < max(p.preset.Size[0], p.preset.Size[1]) {
		p.resize(o.MaxSide)
	}
	return p, nil
}

func layerKey(i int) string { return fmt.Sprint("layers.", i) }

// settleSize keeps the proportions of an imported file, unless the preset gives
// an oblong size of its own.
func (p *plan) settleSize(file *imported) {
	given := p.preset.Size
	if file == nil {
		p.preset.Size = cmp.Or(given, &presets.Size{defaultSide, defaultSide})
		return
	}
	if given != nil && given[0] != given[1] {
		return
	}
	p.preset.Size = &presets.Size{file.heights.Rect.Dx(), file.heights.Rect.Dy()}
	if given == nil {
		return
	}
	if p.resize(given[0]); *p.preset.Size != *given {
		p.options.notef("%s is not square, so the size is %dx%d", file.name, p.preset.Size[0], p.preset.Size[1])
	}
}

// resize gives the longer side that many samples, and keeps the proportions.
func (p *plan) resize(side int) {
	size := *p.preset.Size
	for i, n := range size {
		p.preset.Size[i] = 1 + max(int(math.Round(float64(n-1)*float64(side-1)/float64(max(size[0], size[1])-1))), 1)
	}
}

func (p *plan) settleScale(file *imported) {
	switch {
	case p.preset.Extent != nil:
	case file != nil && file.HasCell:
		extent, _ := file.heights.Extent()
		p.preset.Extent = &extent
	default:
		p.preset.Extent = new(float64(defaultExtent))
		if file != nil {
			p.options.notef("%s has no horizontal scale; assuming extent=%d (metres from west to east)", file.name, defaultExtent)
		}
	}
	if p.preset.Elevation != nil || p.measured != nil {
		return
	}
	// A small terrain with the default relief would be all cliffs.
	unit := min(*p.preset.Extent, defaultExtent) / 100
	p.preset.Elevation = &presets.Span{-unit, 15 * unit}
	if file != nil {
		p.preset.Elevation[0] = 0
		p.options.notef("%s has no vertical scale; assuming elevation=[0, %g] (metres)", file.name, p.preset.Elevation[1])
	}
}

// fork returns a plan whose preset can be changed alone.
func (p *plan) fork() *plan {
	out := *p
	out.preset = new(*p.preset)
	out.preset.Size = new(*p.preset.Size)
	return &out
}

func (p *plan) newFrame() landform.Frame {
	cells, extent := image.Pt(p.preset.Size[0]-1, p.preset.Size[1]-1), *p.preset.Extent
	return landform.Frame{
		Extent: [2]float64{extent, extent * (float64(cells.Y) / float64(cells.X))},
		Origin: p.preset.Origin, Tileable: p.preset.Tileable, Cells: cells,
	}
}

// terrain carries the plan out.
func (p *plan) terrain(ctx context.Context) (t *Terrain, err error) {
	p.options.progress("surveying the land", 0)
	t = &Terrain{plan: p, frame: p.newFrame()}
	if t.palette, err = newPalette(p.preset); err != nil {
		return nil, err
	}
	if t.stage, err = t.shape(ctx); err != nil {
		return nil, err
	}
	if !p.hasStep(erodes) {
		t.flow, err = erosion.NewFlow(t.stage.Source(t.frame), erosion.Options{SeaLevel: p.preset.SeaLevel, Tileable: p.preset.Tileable})
		if err == nil {
			err = p.global.share(t.flow)
		}
		if err != nil {
			return nil, err
		}
	}
	t.painter = sync.OnceValues(func() (*palette.Painter, error) {
		return palette.NewPainter(t.palette, palette.Options{
			Lowest: float64(t.stage.Lo), Highest: float64(t.stage.Hi), SeaLevel: p.preset.SeaLevel,
			Seed: t.seed(paletteStream, 0), Origin: t.frame.Origin, Period: t.frame.Period(),
		})
	})
	return t, nil
}

// The cells a side of the surveys that find a terrain's range.
const (
	roughSurvey = 512
	fineSurvey  = 1024
)

// shape returns the finished heights.
func (t *Terrain) shape(ctx context.Context) (landform.Stage, error) {
	s, err := t.layers()
	if err != nil {
		return s, err
	}
	stretch := t.preset.Elevation != nil && t.preset.Normalize
	var want [2]float32
	if e := t.preset.Elevation; e != nil {
		want = [2]float32{float32(e[0]), float32(e[1])}
	}
	switch stepped := len(t.preset.Steps) > 0; {
	case t.preset.Elevation == nil && t.isBare() && !stepped:
		return s, nil
	case t.preset.Elevation == nil:
		want = s.Range()
	case !stretch:
		s = s.Rescale(s.Range(), want)
	case stepped:
		if s, err = t.stretched(ctx, s, want, nil); err != nil {
			return s, err
		}
	}
	if len(t.preset.Steps) > 0 {
		if s, err = t.steps(ctx, s, stretch); err != nil {
			return s, err
		}
		want = s.Range()
	}
	if !stretch && t.preset.Elevation != nil {
		return s.Fit(want, want, nil), nil
	}

	side := fineSurvey
	if t.hasStep(simulates) {
		// A small terrain does not wait for levels of erosion that it never shows.
		side = min(max(1<<bits.Len(uint(max(t.frame.Cells.X, t.frame.Cells.Y)-1)), 128), fineSurvey)
	}
	found, err := t.survey(ctx, s, t.frame.WithSide(side), t.frame)
	if !stretch {
		want = found
	}
	return s.Fit(found, want, t.pivot()), err
}

// stretched maps the range of s to want, in the same way at every size.
func (t *Terrain) stretched(ctx context.Context, s landform.Stage, want [2]float32, pivot *float32) (landform.Stage, error) {
	frame := t.frame.WithSide(roughSurvey)
	found, err := t.survey(ctx, s, frame, frame)
	return s.Fit(found, want, pivot), err
}

// survey finds the range of s. That of an animation spans its whole loop, or
// its frames would flicker.
func (t *Terrain) survey(ctx context.Context, s landform.Stage, coarse, final landform.Frame) ([2]float32, error) {
	if t.loop == 0 {
		return t.global.span(func() ([2]float32, error) { return s.Survey(ctx, coarse, final) })
	}
	const moments = 12
	all := [2]float32{math.MaxFloat32, -math.MaxFloat32}
	for i := range moments {
		frame := coarse.WithSide(roughSurvey / 2)
		frame.Time = t.loop * float64(i) / moments
		found, err := s.Survey(ctx, frame, frame)
		if err != nil {
			return all, err
		}
		all = [2]float32{min(all[0], found[0]), max(all[1], found[1])}
	}
	return all, nil
}

// pivot returns the sea level if steps have shaped a coast there, which
// stretching must then leave in place.
func (t *Terrain) pivot() *float32 {
	if t.hasStep(makesCoast) {
		return new(float32(t.preset.SeaLevel))
	}
	return nil
}

// Each part of a preset draws on a stream of seeds of its own.
const (
	layerStream uint64 = iota + 1
	sharedStream
	maskStream
	stepStream
	paletteStream
	distortStream
)

func (p *plan) seed(stream uint64, index int) uint64 {
	return exact.Seed(exact.Seed(uint64(p.preset.Seed), stream), uint64(index))
}
