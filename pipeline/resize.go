package pipeline

import (
	"context"

	"github.com/terrain/terrain/internal/land"
	"github.com/terrain/terrain/presets"
)

// Resize returns a copy of p with its whole design scaled to an extent in metres:
// its places, its wavelengths, and its heights about sea level. Real-world lengths
// stay, such as the spacing of valleys, the width of roads and the size of trees.
// So does the cell, or the size if there is no cell. The new numbers have six
// digits. Imported files are read only if the preset takes its scale from them.
func Resize(ctx context.Context, p *presets.Preset, extent float64, o Options) (*presets.Preset, error) {
	return land.Resized(ctx, p, extent, o.internal())
}
