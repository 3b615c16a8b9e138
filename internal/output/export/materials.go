package export

import (
	"cmp"
	"context"
	"fmt"
	"image"
	"path"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/internal/asset/material"
	"github.com/terrain/terrain/internal/cover"
)

// usualMaterialSize is the default of the key material_size.
const usualMaterialSize = 1024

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

// TintedMaterial returns one of the level's materials as a target gets it: in the palette's colour, and
// with the preset's convention of normals.
func (l *Level) TintedMaterial(ctx context.Context, m cover.Material) (*material.Set, error) {
	set, err := l.Terrain.MakeMaterial(ctx, m, *cmp.Or(l.Terrain.Preset.MaterialSize, new(usualMaterialSize)))
	if err != nil {
		return nil, err
	}
	set = set.Tinted(m.Mean)
	if l.Terrain.Preset.Normals == heightmap.DirectX {
		set = set.DirectX()
	}
	return set, nil
}

// MaterialAssets adds the four pictures of each material, in the folder of materials. It uses only the set's Out.
func (l *Level) MaterialAssets(ctx context.Context, s AssetSet) error {
	for _, m := range l.Terrain.Materials() {
		set, err := l.TintedMaterial(ctx, m)
		if err != nil {
			return err
		}
		for _, file := range set.Files() {
			if err := s.Out.Add(ctx, path.Join(MaterialsFolder, file.Name), file.About, file.Write); err != nil {
				return err
			}
		}
	}
	return nil
}
