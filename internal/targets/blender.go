package targets

import "github.com/terrain/terrain/internal/export"

var blender = Profile{
	target: Blender, Assets: []export.Asset{export.MeshAsset("terrain.glb")}, Settings: blenderSettings, HasMesh: true,
}

func blenderSettings(m *Manifest) []Setting {
	side := max(m.Extent[0], m.Extent[1])
	if width := m.Preset.Mesh.Width; width != nil {
		side *= *width / m.Extent[0]
	}
	// Blender's default view ends at 1000 m, which would hide most terrain.
	return []Setting{{"View > Clip Start", decimal(side/1000) + " m"}, {"View > Clip End", decimal(side*10) + " m"}}
}
