package pipeline

import (
	"context"

	"github.com/terrain/terrain/internal/land"
	"github.com/terrain/terrain/presets"
)

// Resize returns a copy of p with its whole design scaled to an extent in metres:
// its places, its wavelengths, and its heights about sea level. Lengths of nature
// and of building stay, and so does its cell, or else its size. The new numbers
// have six digits. Imported files are read only if they give the scale.
func Resize(ctx context.Context, p *presets.Preset, extent float64, o Options) (*presets.Preset, error) {
	return land.Resized(ctx, p, extent, o.internal())
}
