package export

import (
	"context"
	"image"

	"github.com/terrain/terrain/internal/asset/kit"
	"github.com/terrain/terrain/render"
)

// Kit gives render the terrain's materials and models.
func (l *previewLand) Kit() *kit.Kit {
	return &kit.Kit{Window: l.isWindow}
}

// SampleWeights is like Sample, and adds the weights of the kit's materials.
func (l *previewLand) SampleWeights(
	ctx context.Context, cells image.Point, window image.Rectangle,
) (patch render.Patch, weights []*image.Gray, err error) {
	patch, err = l.Sample(ctx, cells, window)
	return patch, nil, err
}
