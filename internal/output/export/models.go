package export

import (
	"context"
	"fmt"
	"io"
	"path"

	"github.com/terrain/terrain/internal/asset/model/glb"
)

// ModelsFolder holds the models of the scatter, and the bridges.
const ModelsFolder = "models"

// BridgesFile holds all of a level's bridges, if it has any. They are in metres, with x east, y up
// and z south, from the terrain's north-west corner at a height of 0.
const BridgesFile = ModelsFolder + "/bridges.glb"

// ModelAssets adds NAME_1.glb, NAME_2.glb and so on for each entry of the scatter, and the bridges.
// It uses only the set's Out.
func (l *Level) ModelAssets(ctx context.Context, s AssetSet) error {
	for entry, stem := range ScatterStems(l.Terrain) {
		models, err := l.Terrain.Models(ctx, entry)
		if err == nil && l.OnModels != nil {
			err = l.OnModels(ctx, s.Out, entry, models)
		}
		if err != nil {
			return err
		}
		for i, m := range models {
			name := fmt.Sprint(stem, "_", i+1)
			about := fmt.Sprintf("a model of %s, with %d, %d and %d triangles", stem, m.Triangles(0), m.Triangles(1), m.Triangles(2))
			err := s.Out.Add(ctx, path.Join(ModelsFolder, name+".glb"), about, func(w io.Writer) error { return glb.Write(w, name, m) })
			if err != nil {
				return err
			}
		}
	}
	return l.addBridges(ctx, s.Out)
}

func (l *Level) addBridges(ctx context.Context, out *Output) error {
	bridges, err := l.Terrain.Bridges(ctx, l.Space.exaggeration())
	if err != nil || len(bridges) == 0 {
		return err
	}
	file := glb.NewBuilder()
	for i, b := range bridges {
		file.AddModel(fmt.Sprint("bridge_", i+1), b.Model, b.Origin)
	}
	return out.Add(ctx, BridgesFile, fmt.Sprintf("bridges (%d), placed from the north-west corner", len(bridges)), file.Write)
}
