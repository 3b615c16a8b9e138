package targets

import (
	"cmp"
	"strconv"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/internal/export"
)

var unity = Profile{
	target: Unity, sides: []int{33, 65, 129, 257, 513, 1025, 2049, 4097}, square: true,
	prepare: normals(heightmap.OpenGL),
	Assets: []export.Asset{
		export.SouthFirstHeights("height.raw"), export.MapAsset("splat.png", export.Splat), colorMap, normalMap,
	},
	Settings: unitySettings, Quantizes: true, TileSuffix: "_%d_%d", TilesFromSouth: true,
}

func unitySettings(m *Manifest) []Setting {
	return []Setting{
		{"Depth", "Bit 16"},
		{"Resolution", strconv.Itoa(m.Size[0])},
		{"Byte Order", "Windows"},
		{"Flip Vertically", "off"},
		{"Terrain Size", xyz(m.Extent[0], cmp.Or(m.relief(), 1), m.Extent[1])},
		{"Position", xyz(0, float64(m.HeightRange[0]), 0)},
	}
}
