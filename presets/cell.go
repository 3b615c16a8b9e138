package presets

import (
	"math"
	"slices"
	"strings"
)

// reconcileSize lets an override of size, cell or extent win. Any two of the three decide
// the third, so one that was not overridden is dropped. Size is dropped first and extent
// last, because size changes only the detail, while extent changes the landscape.
func (p *Preset) reconcileSize(overrides []string) {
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

// proportioned returns a size with the aspect ratio of s and the given number of cells from west
// to east. It returns nil, which leaves the size unset, if s is square or the result is too large.
// The extent and the cell then decide the size, or cause the error.
func (s Size) proportioned(cells float64) *Size {
	const maxCells = 1 << 24
	rows := max(math.Round(cells*float64(s[1]-1)/float64(s[0]-1)), 1)
	if s[0] == s[1] || cells < 1 || max(cells, rows) > maxCells {
		return nil
	}
	return &Size{int(cells) + 1, int(rows) + 1}
}
