package targets

import (
	"fmt"
	"strconv"

	"github.com/terrain/terrain/internal/output/export"
	"github.com/terrain/terrain/presets"
)

// A Manifest describes a build. It is written as manifest.json.
type Manifest struct {
	export.Header
	Target Target `json:"target,omitempty"`
	// Size is in samples and Extent in metres, west to east and north to south.
	Size   [2]int     `json:"size"`
	Extent [2]float64 `json:"extent"`
	// HeightRange is the lowest and the highest point in metres: black and white
	// in a 16-bit heightmap.
	HeightRange [2]float32    `json:"height_range"`
	Files       []export.File `json:"files"`
	// Import is what to enter in the target's import dialog.
	Import []Setting `json:"import,omitempty"`
	// Preset has every default spelled out. It builds the same terrain again, once
	// its Path is set so that any files that it imports can be found.
	Preset *presets.Preset `json:"preset"`
}

// A Setting is one field of an import dialog.
type Setting struct {
	Name  string `json:"name"`
	Value string `json:"value"`
}

// decimal prints seven significant digits. It uses no exponent, because some dialogs refuse one.
func decimal(v float64) string {
	rounded, _ := strconv.ParseFloat(fmt.Sprintf("%.7g", v), 64)
	return strconv.FormatFloat(rounded+0, 'f', -1, 64) // adding 0 turns -0 into 0
}

func xyz(x, y, z float64) string {
	return fmt.Sprintf("X %s, Y %s, Z %s", decimal(x), decimal(y), decimal(z))
}
