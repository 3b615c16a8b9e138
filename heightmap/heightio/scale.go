package heightio

import (
	"cmp"
	"encoding/json"

	"github.com/terrain/terrain/heightmap"
)

// scaleKey names the PNG text chunk or OpenEXR attribute that holds a scale.
const scaleKey = "terrain"

// A scale records a grid's size in metres inside a PNG or OpenEXR file, so that it
// reads back as the same grid. It is stored as JSON.
type scale struct {
	Format Format  `json:"format"`
	Cell   float64 `json:"cell"`
	// RowSpacing is left out where it equals Cell.
	RowSpacing float64 `json:"row_spacing,omitempty"`
	// Width keeps the extent right if an editor resizes the picture.
	Width int `json:"width"`
	// Range is the metres at black and at white.
	Range      *[2]float32 `json:"range,omitempty"`
	SouthFirst bool        `json:"south_first,omitempty"`
}

func newScale(g *heightmap.Grid, f Format, o EncodeOptions) scale {
	return scale{Format: f, Cell: g.Cell, RowSpacing: o.RowSpacing, Width: g.Rect.Dx(), SouthFirst: o.SouthFirst}
}

func (s scale) String() string {
	text, _ := json.Marshal(s) // fails only on NaN, which Encode has refused
	return string(text)
}

// parseScale returns the zero scale for text that is not one.
func parseScale(text string) scale {
	var s scale
	err := json.Unmarshal([]byte(text), &s)
	hasLengths := isLength(s.Cell) && (s.RowSpacing == 0 || isLength(s.RowSpacing))
	if err != nil || s.Format == "" || !hasLengths || s.Width < 2 {
		return scale{}
	}
	return s
}

// apply gives a sheet the cell and row order of s, unless s is zero.
func (s scale) apply(to *sheet) {
	if s.Format == "" {
		return
	}
	cell := s.Cell
	if width := to.size.X; width != s.Width {
		cell *= float64(s.Width-1) / float64(width-1)
		to.notef("the picture was %d samples wide when its scale was recorded and is now %d; it keeps its extent",
			s.Width, width)
	}
	to.cell = [2]float64{cell, cell * (cmp.Or(s.RowSpacing, s.Cell) / s.Cell)}
	if s.SouthFirst {
		to.orientation = southFirst
	}
}
