package targets

import (
	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/internal/export"
)

var godot = Profile{
	target: Godot, sides: []int{64, 128, 256, 512, 1024, 2048, 4096, 8192, 16384}, oneSpacing: true,
	prepare: normals(heightmap.OpenGL),
	Assets: []export.Asset{
		export.MapAsset("height.exr", export.Height), colorMap, normalMap, export.MeshAsset("terrain.glb"),
	},
	Settings: godotSettings, HasMesh: true, NoSharedBorder: true,
}

func godotSettings(m *Manifest) []Setting {
	return []Setting{{"Vertex Spacing", decimal(m.cell(0))}, {"Import Scale", "1"}, {"Height Offset", "0"}}
}
