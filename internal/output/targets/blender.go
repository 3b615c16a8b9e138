package targets

import (
	"cmp"
	_ "embed"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/terrain/terrain/internal/output/export"
	"github.com/terrain/terrain/presets"
)

var blender = Profile{
	target: Blender, place: placeAsModel, settings: blenderSettings, scripts: blenderScripts, HasMesh: true,
	paints: export.Paints{Bed: true, Weights: true, Materials: true},
	assets: func(l *export.Level) []export.Asset {
		return []export.Asset{export.MeshAsset("terrain.glb", l), export.SurfaceAssets, export.MaterialWeightAssets}
	},
}

// placeAsModel follows the mesh: x east and y north of the south-west corner, at the model's scale.
func placeAsModel(e *Export) {
	scale, offset := export.ModelTransform(e.land, e.lowest)
	e.level.GroundIsMesh = true
	e.level.Space = export.Space{
		Scale: scale, Corner: [3]float64{0, e.land.Frame.Extent[1] * scale[1], offset[2]},
		Arrange: zUp, Yaw: counterClockwise, Unit: "m",
	}
}

// clipping returns the near and far clip distances that show the whole terrain. Blender's default ends at 1000 m.
func clipping(e *Export) (start, end float64) {
	const (
		reach      = 10    // the far distance, in multiples of the terrain's longer side
		depthRange = 50000 // far over near; a larger ratio makes the depth buffer flicker
	)
	end = reach * e.level.Space.Length(max(e.land.Frame.Extent[0], e.land.Frame.Extent[1]))
	return end / depthRange, end
}

func blenderSettings(e *Export) []Setting {
	start, end := clipping(e)
	return []Setting{{"View > Clip Start", decimal(start) + " m"}, {"View > Clip End", decimal(end) + " m"}}
}

//go:embed open_level.py
var blenderScript string

// blenderScripts fills in the script's constants. They hold only numbers and names made safe for files, so no text
// from a preset can become Python code.
func blenderScripts(e *Export) []export.Asset {
	space, view, extent := e.level.Space, e.land.Preset.Preview, e.land.Frame.Extent
	var constants strings.Builder
	define := func(name string, values ...float64) {
		var numbers []string
		for _, v := range values {
			numbers = append(numbers, decimal(v))
		}
		fmt.Fprintf(&constants, "%s = %s\n", name, cmp.Or(strings.Join(numbers, ", "), "None"))
	}
	start, end := clipping(e)
	far := space.Place(extent[0], 0, float64(e.highest))
	define("METRE", space.Length(1))
	define("WIDTH, DEPTH, BOTTOM, TOP", far[0], far[1], space.Height(float64(e.lowest)), far[2])
	define("CLIP", start, end)
	define("SUN_AZIMUTH, SUN_ALTITUDE", view.Sun.Azimuth, view.Sun.Altitude)
	define("AZIMUTH, EYE", view.Azimuth, view.Eye)
	definePlace := func(name string, at *presets.Point) {
		if at == nil {
			define(name)
			return
		}
		p := space.Place(at[0], at[1], 0)
		define(name, p[0], p[1])
	}
	definePlace("POSITION", view.Position)
	definePlace("FOCUS", view.Focus)

	forms := e.level.Forms()
	var pairs []string
	for _, stem := range slices.Sorted(maps.Keys(forms)) {
		pairs = append(pairs, fmt.Sprintf("%+q: %+q", stem, forms[stem]))
	}
	constants.WriteString("FORMS = {" + strings.Join(pairs, ", ") + "}")
	return []export.Asset{scriptAsset("open_level.py", "a script that opens all of it", blenderScript, constants.String())}
}
