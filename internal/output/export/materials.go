package export

import (
	"context"
	"fmt"
	"image"
	"path"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/internal/asset/material"
	"github.com/terrain/terrain/internal/cover"
)

// MaterialsFolder holds the pictures of the materials.
const MaterialsFolder = "materials"

// MaterialWeightAssets adds material_NAME.png for each of the terrain's materials. One that does not
// show gets a black map, so that every build and tile of a preset has the same layers.
func MaterialWeightAssets(ctx context.Context, s AssetSet) error {
	weights, err := s.Maps.MaterialWeights(ctx)
	if err != nil {
		return err
	}
	for i, m := range s.terrain.Materials() {
		weight := weights[i]
		if weight == nil {
			weight = image.NewGray(s.Maps.heights.Rect)
		}
		about := fmt.Sprintf("weight of the material %s, %s", m.Name, Dimensions(s.Size))
		if err := s.Out.addPicture(ctx, s.name("material_"+m.Name+".png"), about, stretchGray(weight, s.Size)); err != nil {
			return err
		}
	}
	return nil
}

// TintedMaterial returns one of the level's materials as a target gets it: in its colour from close by, and
// with the preset's convention of normals.
func (l *Level) TintedMaterial(ctx context.Context, m cover.Material) (*material.Set, error) {
	set, err := l.Terrain.MakeMaterial(ctx, m, materialSize(l.Terrain))
	if err != nil {
		return nil, err
	}
	set = set.Tinted(m.NearColor())
	if l.Terrain.Preset.Normals == heightmap.DirectX {
		set = set.DirectX()
	}
	return set, nil
}

// MaterialAssets adds the four pictures of each material, in the folder of materials. It uses only the set's Out.
func (l *Level) MaterialAssets(ctx context.Context, s AssetSet) error {
	for i, m := range l.Terrain.Materials() {
		set, err := l.TintedMaterial(ctx, m)
		if err == nil && l.OnMaterial != nil {
			err = l.OnMaterial(ctx, s.Out, i, set)
		}
		if err != nil {
			return err
		}
		l.reliefs.Store(m.Name, set.Relief)
		for _, file := range set.Files() {
			if err := s.Out.Add(ctx, path.Join(MaterialsFolder, file.Name), file.About, file.Write); err != nil {
				return err
			}
		}
	}
	return nil
}

// materialSize returns the pixels a side of a terrain's materials. A terrain of few samples is a draft, and stays quick.
func materialSize(t *cover.Terrain) int {
	const usual, draftCells = 1024, 200
	switch {
	case t.Preset.MaterialSize != nil:
		return *t.Preset.MaterialSize
	case t.Frame.Side() < draftCells:
		return material.MinSize
	}
	return usual
}

// Relief returns the metres between black and white in the heights of a material that [Level.MaterialAssets] has written.
func (l *Level) Relief(m cover.Material) float64 {
	stored, _ := l.reliefs.Load(m.Name)
	metres, _ := stored.(float64)
	return metres
}
