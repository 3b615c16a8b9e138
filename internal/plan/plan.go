// Package plan settles a preset before any land is made: it reads the imported files, fills in
// the size, extent and other open defaults, and gives notes on keys that will not do what they seem to.
package plan

import (
	"cmp"
	"fmt"
	"image"
	"io/fs"
	"math"
	"os"

	"github.com/terrain/terrain/internal/base/cache"
	"github.com/terrain/terrain/internal/land/landform"
	"github.com/terrain/terrain/presets"
)

// The size and the extent, in metres, where neither the preset nor an imported file gives one.
const (
	defaultSide   = 1025
	defaultExtent = 10000
)

// A Plan is a checked preset with its imports read and its open defaults
// settled. Its size, and keys that do not shape the land, may still be changed.
type Plan struct {
	Options
	Preset *presets.Preset
	// Inputs are the files that must not be overwritten.
	Inputs []fs.FileInfo
	// Loop is how far an animation's noise evolves; 0 for a still.
	Loop float64
	// Picture says that the values are a texture and not land, so notes about slopes do not apply.
	Picture bool
	// Global, unless nil, saves or replays the global part.
	Global *Global

	// Imports has the file of each layer, mask and stamp that names one.
	Imports map[*presets.Layer]*Import
	// First is the first layer's file, and Measured the first file whose values are metres. Either may be nil.
	First, Measured *Import

	assetKeys map[string]cache.Key
	spacing   spacing
	// full, unless nil, is the size that the preset had before [Plan.Glance] reduced it.
	full *presets.Size
}

// New returns the plan of a copy of the preset.
func New(preset *presets.Preset, o Options) (*Plan, error) { return NewAt(preset, nil, o) }

// NewAt is like New, but sizeFor, unless nil, chooses the size in place of the preset.
// sizeFor is given the cells of the first imported file, or zero if there is none.
func NewAt(preset *presets.Preset, sizeFor func(cells image.Point) presets.Size, o Options) (*Plan, error) {
	checked, err := preset.With()
	if err != nil {
		return nil, err
	}
	p := &Plan{Options: o, Preset: checked, Imports: map[*presets.Layer]*Import{}}
	p.Protect(preset.Path)
	if err := p.readImports(); err != nil {
		return nil, err
	}
	if err := p.registerAssets(); err != nil {
		return nil, err
	}
	for i := range p.Preset.Layers {
		file := p.Imports[&p.Preset.Layers[i]]
		p.First = cmp.Or(p.First, file)
		if file != nil && file.Metres {
			p.Measured = cmp.Or(p.Measured, file)
		}
	}
	if m := p.Measured; m != nil && m.Span[0] == m.Span[1] && len(p.Preset.Layers) > 1 {
		const relief = 100
		m.Span[1] += relief
		o.Notef("%s is level, so other layers take their scale from a relief of %d m", m.name, relief)
	}
	p.settleSea()
	p.noteLayers()
	var size *presets.Size
	if sizeFor != nil {
		size = new(sizeFor(p.firstCells()))
	}
	sized := cmp.Or(size, p.Preset.Size) != nil
	p.settleSize(size)
	if err := p.settleCell(sized); err != nil {
		return nil, err
	}
	p.settleExtent()
	p.settleElevation()
	p.settleScatter()
	if p.First != nil {
		if _, err := p.Preset.With(); err != nil {
			return nil, fmt.Errorf("%w; an imported file gave that scale, so set another", err)
		}
	}
	if o.MaxSide > 1 && o.MaxSide < max(p.Preset.Size[0], p.Preset.Size[1]) {
		p.Glance(o.MaxSide)
	} else {
		p.Draft = false
	}
	return p, nil
}

func (p *Plan) firstCells() image.Point {
	if p.First == nil {
		return image.Point{}
	}
	return p.First.Heights.Rect.Size().Sub(image.Pt(1, 1))
}

// Protect keeps any output from overwriting the file at path, if it exists.
func (p *Plan) Protect(path string) {
	if info, err := os.Stat(path); err == nil {
		p.Inputs = append(p.Inputs, info)
	}
}

// settleSize fills in the size. It keeps the proportions of an imported file, unless the caller
// has fixed the size or the preset gives both sides.
func (p *Plan) settleSize(fixed *presets.Size) {
	given, file := cmp.Or(fixed, p.Preset.Size), p.First
	if file == nil {
		p.Preset.Size = cmp.Or(given, &presets.Size{defaultSide, defaultSide})
		return
	}
	if fixed != nil || given != nil && (given[0] != given[1] || p.Preset.GivesBothSides()) {
		p.Preset.Size = given
		p.noteStretch()
		return
	}
	p.Preset.Size = &presets.Size{file.Heights.Rect.Dx(), file.Heights.Rect.Dy()}
	if given == nil {
		return
	}
	p.Resize(given[0])
	if *p.Preset.Size != *given {
		p.NoteAtf("size", "%s is not square, so the size is %dx%d; "+
			"for a square, crop it, or stretch it with a size of %[4]dx%[4]d",
			file.name, p.Preset.Size[0], p.Preset.Size[1], given[0])
	}
}

// noteStretch tells if the size does not have the proportions of the imported file.
func (p *Plan) noteStretch() {
	own, size := p.First.Heights.Rect.Size(), p.Preset.Size
	stretch := float64(size[1]-1) / float64(size[0]-1) * float64(own.X-1) / float64(own.Y-1)
	if math.Abs(stretch-1) > 0.01 {
		p.NoteAtf("size", "a size of %dx%d stretches %s, which is %dx%d, to %.0f%% of its depth",
			size[0], size[1], p.First.name, own.X, own.Y, 100*stretch)
	}
}

// Resize sets the samples along the longer side, and keeps the proportions.
func (p *Plan) Resize(side int) {
	size := *p.Preset.Size
	for i, n := range size {
		cells := float64(n-1) * float64(side-1) / float64(max(size[0], size[1])-1)
		p.Preset.Size[i] = 1 + max(int(math.Round(cells)), 1)
	}
}

func (p *Plan) settleExtent() {
	switch file := p.First; {
	case p.Preset.Extent != nil:
	case file != nil && file.HasCell:
		extent, _ := file.Heights.Extent()
		p.Preset.Extent = &extent
	default:
		p.Preset.Extent = new(float64(defaultExtent))
		if file != nil {
			p.NoteAtf("extent", "%s has no horizontal scale; assuming extent=%d (metres from west to east)",
				file.name, defaultExtent)
		}
	}
}

func (p *Plan) settleElevation() {
	if p.Preset.Elevation != nil || p.Measured != nil {
		return
	}
	p.Preset.Elevation = new(p.defaultElevation(*p.Preset.Extent))
	if p.First != nil {
		p.NoteAtf("elevation", "%s has no vertical scale; assuming elevation=[0, %g] (metres)",
			p.First.name, p.Preset.Elevation[1])
	}
}

func (p *Plan) defaultElevation(extent float64) presets.Span {
	// A small terrain with the default relief would be all cliffs.
	unit := min(extent, defaultExtent) / 100
	if p.First != nil {
		return presets.Span{0, 15 * unit}
	}
	return presets.Span{-unit, 15 * unit}
}

// Fork returns a copy whose preset's top-level keys can be changed without changing p.
func (p *Plan) Fork() *Plan {
	out := *p
	out.Preset = new(*p.Preset)
	out.Preset.Size = new(*p.Preset.Size)
	return &out
}

// Quiet returns a fork that gives no notes, for work that repeats them.
func (p *Plan) Quiet() *Plan {
	out := p.Fork()
	out.Note = nil
	return out
}

// Frame returns the footprint and the cells.
func (p *Plan) Frame() landform.Frame {
	cells, extent := image.Pt(p.Preset.Size[0]-1, p.Preset.Size[1]-1), *p.Preset.Extent
	return landform.Frame{
		Extent: [2]float64{extent, extent * (float64(cells.Y) / float64(cells.X))},
		Origin: p.Preset.Origin, Tileable: p.Preset.Tileable, Cells: cells,
	}
}
