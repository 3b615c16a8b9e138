package presets

import (
	"math"
	"slices"
	"strings"
)

// giveWay lets an override of size, cell or extent win. Any two of them decide the
// third, so one that was not overridden goes: size first and extent last, because
// size is only detail and extent is the land.
func (p *Preset) giveWay(overrides []string) {
	overridden := func(name string) bool {
		return slices.ContainsFunc(overrides, func(o string) bool {
			return strings.TrimSpace(o[:strings.IndexAny(o, ".=")]) == name
		})
	}
	size, cell, extent := overridden("size"), overridden("cell"), overridden("extent")
	switch {
	case p.Size == nil || p.Cell == nil || p.Extent == nil || !size && !cell && !extent:
	case !size:
		p.Size = p.Size.proportioned(math.Round(*p.Extent / *p.Cell))
	case !cell:
		p.Cell = nil
	case !extent:
		p.Extent = nil
	}
}

// proportioned returns an oblong size with that many cells from west to east. It
// returns nil for a square, and for a size beyond the limits: the cell alone then
// gives the size, or the error.
func (s Size) proportioned(cells float64) *Size {
	const mostCells = 1 << 24
	rows := max(math.Round(cells*float64(s[1]-1)/float64(s[0]-1)), 1)
	if s[0] == s[1] || cells < 1 || max(cells, rows) > mostCells {
		return nil
	}
	return &Size{int(cells) + 1, int(rows) + 1}
}
