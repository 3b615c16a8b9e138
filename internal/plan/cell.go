package plan

import (
	"cmp"
	"math"
	"strconv"

	"github.com/terrain/terrain/presets"
)

// The limits of the keys size and extent, which also bound what the key cell can give.
const (
	MostCells                 = 1 << 24
	leastExtent, widestExtent = 0.001, 1e9
)

// A spacing remembers the key cell. A plan turns that key into a size and an extent and
// then drops it, so that the size can later change without contradicting it.
type spacing struct {
	// cell is 0 if there was no such key.
	cell float64
	// givesExtent says that the extent follows from the cell and the size.
	givesExtent bool
}

// settleCell works out the extent, or else the size, from the key cell. sized says that
// the user chose the size; otherwise it holds a default.
func (p *Plan) settleCell(sized bool) error {
	if p.Preset.Cell == nil {
		return nil
	}
	p.spacing = spacing{cell: *p.Preset.Cell, givesExtent: sized && p.Preset.Extent == nil}
	p.Preset.Cell = nil
	// A picture has a size and no extent, so the cell is the width of its pixels.
	if p.Preset.Extent == nil && (sized || p.First != nil && !p.First.HasCell) {
		return p.extentFromCell()
	}
	p.settleExtent()
	cell, extent, width := p.spacing.cell, *p.Preset.Extent, p.Preset.Size[0]
	cells := math.Round(extent / cell)
	rows := max(math.Round(cells*float64(p.Preset.Size[1]-1)/float64(width-1)), 1)
	switch {
	case sized && cells != float64(width-1):
		return p.Preset.Errorf("cell", "found %g, but %d samples over %g m are %.6g m apart; "+
			"leave out one of cell, size and extent", cell, width, extent, extent/float64(width-1))
	case cell > extent:
		return p.Preset.Errorf("cell", "found %g, which is more than the extent of %g m", cell, extent)
	case max(cells, rows) > MostCells:
		return p.Preset.Errorf("cell", "found %g, which gives %.0f samples a side over %g m; the most is %d",
			cell, max(cells, rows)+1, extent, MostCells+1)
	}
	p.Preset.Size = &presets.Size{int(cells) + 1, int(rows) + 1}
	return nil
}

func (p *Plan) extentFromCell() error {
	extent := p.spacing.across(p.Preset.Size[0])
	if extent < leastExtent || extent > widestExtent {
		return p.Preset.Errorf("cell", "found %g, which gives an extent of %g m over %d samples; "+
			"it can be from %g to %g", p.spacing.cell, extent, p.Preset.Size[0], leastExtent, widestExtent)
	}
	p.Preset.Extent = &extent
	return nil
}

// across returns the metres that a row of samples spans, without rounding noise: three
// cells of 0.1 m are exactly 0.3 m.
func (s spacing) across(samples int) float64 {
	const soundDigits = 15 // a float64 holds any decimal of this many digits
	return Significant(s.cell*float64(samples-1), soundDigits)
}

// Significant rounds v to a number of significant digits, alike on every CPU.
func Significant(v float64, digits int) float64 {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(v, 'g', digits, 64), 64) // it cannot fail on what FormatFloat wrote
	return rounded
}

// Refit is like Resize, for a size that a target requires. If the preset gave a size and a cell,
// the cell is kept and the extent changes.
func (p *Plan) Refit(side int) {
	p.Resize(side)
	if p.spacing.givesExtent {
		p.Preset.Extent = new(min(max(p.spacing.across(p.Preset.Size[0]), leastExtent), widestExtent))
	}
}

// Glance is like Resize for a quick look. Notes still speak of the full size.
func (p *Plan) Glance(side int) {
	p.full = cmp.Or(p.full, new(*p.Preset.Size))
	p.Resize(side)
}

// fullSize returns the size that the terrain has outside of a quick look.
func (p *Plan) fullSize() presets.Size { return *cmp.Or(p.full, p.Preset.Size) }

// fullCell returns the metres between samples at the full size.
func (p *Plan) fullCell() float64 { return *p.Preset.Extent / float64(p.fullSize()[0]-1) }

// noteCell tells if the cell could not be kept, or has changed the scale of a file.
func (p *Plan) noteCell() {
	const (
		sameCell  = 1e-5 // a note prints six digits
		sameWidth = 0.01 // a smaller stretch is not worth a note
	)
	cell := p.spacing.cell
	if cell > 0 && math.Abs(p.fullCell()/cell-1) > sameCell {
		p.NoteAtf("cell", "samples are %.6g m apart, not %g; an extent of %s m keeps the cell",
			p.fullCell(), cell, strconv.FormatFloat(p.spacing.across(p.fullSize()[0]), 'f', -1, 64))
	}
	if !p.spacing.givesExtent || p.First == nil || !p.First.HasCell {
		return
	}
	own, _ := p.First.Heights.Extent()
	if math.Abs(*p.Preset.Extent/own-1) > sameWidth {
		p.NoteAtf("cell", "the size and the cell make %s %g m wide, and it is really %.6g m; "+
			"either of them alone keeps its scale", p.First.name, *p.Preset.Extent, own)
	}
}

// KeepsCell reports whether [Plan.Refit] keeps the cell, and changes the extent.
func (p *Plan) KeepsCell() bool { return p.spacing.givesExtent }

// ForgetCell stops notes about the key cell, for a caller that has overruled it and said why.
func (p *Plan) ForgetCell() { p.spacing = spacing{} }
