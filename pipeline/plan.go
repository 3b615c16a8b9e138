package pipeline

import (
	"cmp"
	"fmt"
	"image"
	"io/fs"
	"math"
	"os"

	"github.com/terrain/terrain/internal/exact"
	"github.com/terrain/terrain/internal/landform"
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
	// first is the first imported layer, and measured the first in metres. Either may be nil.
	first, measured *imported
	// inputs are the files that must not be overwritten.
	inputs []fs.FileInfo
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
	p.protect(preset.Path)
	if err := p.readImports(); err != nil {
		return nil, err
	}
	for i := range p.preset.Layers {
		file := p.imports[layerKey(i)]
		if p.first = cmp.Or(p.first, file); file != nil && file.Metres {
			p.measured = cmp.Or(p.measured, file)
		}
	}
	if m := p.measured; m != nil && m.span[0] == m.span[1] && len(p.preset.Layers) > 1 {
		const relief = 100
		m.span[1] += relief
		o.notef("%s is level, so other layers take their scale from a relief of %d m", m.name, relief)
	}
	p.settleSize(p.first)
	p.settleScale(p.first)
	if _, err := p.preset.With(); err != nil {
		return nil, fmt.Errorf("%w; an imported file gave that scale, so set another", err)
	}
	if o.MaxSide > 1 && o.MaxSide < max(p.preset.Size[0], p.preset.Size[1]) {
		p.resize(o.MaxSide)
	}
	return p, nil
}

// protect keeps outputs off the file at path, if there is one.
func (p *plan) protect(path string) {
	if info, err := os.Stat(path); err == nil {
		p.inputs = append(p.inputs, info)
	}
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
		p.noteStretch(file, *given)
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

func (p *plan) noteStretch(file *imported, size presets.Size) {
	own := file.heights.Rect.Size()
	if stretch := float64(size[1]-1) / float64(size[0]-1) * float64(own.X-1) / float64(own.Y-1); math.Abs(stretch-1) > 0.01 {
		p.options.notef("a size of %dx%d stretches %s, which is %s, to %.0f%% of its depth", size[0], size[1], file.name, dimensions(own), 100*stretch)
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

// quiet returns a fork that gives no notes, for work that repeats them.
func (p *plan) quiet() *plan {
	out := p.fork()
	out.options.Note = nil
	return out
}

func (p *plan) newFrame() landform.Frame {
	cells, extent := image.Pt(p.preset.Size[0]-1, p.preset.Size[1]-1), *p.preset.Extent
	return landform.Frame{
		Extent: [2]float64{extent, extent * (float64(cells.Y) / float64(cells.X))},
		Origin: p.preset.Origin, Tileable: p.preset.Tileable, Cells: cells,
	}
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
