package shape

import (
	"context"

	"github.com/terrain/terrain/internal/features"
)

// Layout returns the water and the features as lines. The caller must not change them.
func (t *Terrain) Layout(ctx context.Context) (features.Layout, error) {
	w, err := t.Waters(ctx)
	return features.Layout{Waters: w.Above(float32(t.Preset.SeaLevel))}, err // steps may have sunk some of them
}
