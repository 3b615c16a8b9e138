package targets

import (
	"cmp"
	"fmt"
	"math"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/internal/export"
)

var unreal = Profile{
	target: Unreal, sides: []int{127, 253, 505, 1009, 2017, 4033, 8129}, prepare: normals(heightmap.DirectX),
	Assets:   []export.Asset{export.MapAsset("height.png", export.Height), export.WeightAssets, colorMap, normalMap},
	Settings: unrealSettings, Quantizes: true, TileSuffix: "_X%d_Y%d",
}

// unrealSettings are in centimetres. A sample v lies (v − 32768) / 128 times the
// Z scale above the actor.
func unrealSettings(m *Manifest) []Setting {
	step := m.relief() / math.MaxUint16
	return []Setting{
		{"Resolution", fmt.Sprintf("%d x %d", m.Size[0], m.Size[1])},
		{"Scale", xyz(100*m.cell(0), 100*m.cell(1), cmp.Or(100*128*step, 0.001))},
		{"Location", xyz(0, 0, 100*(float64(m.HeightRange[0])+float64(32768*step)))},
	}
}
