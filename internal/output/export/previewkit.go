package export

import (
	"context"
	"image"

	"github.com/terrain/terrain/internal/asset/kit"
	"github.com/terrain/terrain/internal/asset/material"
	"github.com/terrain/terrain/internal/asset/model"
	"github.com/terrain/terrain/render"
)

// Kit gives render the terrain's materials and models.
func (l *previewLand) Kit() *kit.Kit {
	t := l.whole
	k := &kit.Kit{Seed: t.BridgeSeed(), Window: l.isWindow, SowsBeyond: true}
	for _, m := range t.Materials() {
		if t.IsTextured() {
			makeSet := func(ctx context.Context, size int) (*material.Set, error) { return t.MakeMaterial(ctx, m, size) }
			k.Materials = append(k.Materials, kit.Material{Info: m.Info, Near: m.NearColor(), Make: makeSet})
		}
	}
	for i, e := range t.Entries() {
		makeModels := func(ctx context.Context) ([]*model.Model, error) { return t.Models(ctx, i) }
		k.Scatter = append(k.Scatter, kit.Scatter{Make: makeModels, Tilt: e.Tilt, IsOwn: len(e.Files) > 0})
	}
	return k
}

// SampleWeights is like Sample, and adds the weights of the kit's materials.
func (l *previewLand) SampleWeights(
	ctx context.Context, cells image.Point, window image.Rectangle,
) (patch render.Patch, weights []*image.Gray, err error) {
	piece, err := l.piece(ctx, cells, window)
	if err != nil {
		return patch, nil, err
	}
	piece.WillPaint(Paints{Color: true, Materials: true})
	weights, err = piece.MaterialWeights(ctx)
	if err == nil {
		patch, err = piece.patch(ctx)
	}
	return patch, weights, err
}
