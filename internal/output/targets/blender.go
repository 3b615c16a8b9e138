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
	assets: func(l *export.Level) []export.Asset {
		return []export.Asset{export.MeshAsset("terrain.glb", l), export.SurfaceAssets}
	},
}

// placeAsModel follows the mesh: x east and y north of the south-west corner, at the model's scale.
func placeAsModel(e *Export) {
	scale, offset := export.ModelTransform(e.land, e.lowest)
	e.level.Space = export.Space{
		Scale: scale, Corner: [3]float64{0, e.land.Frame.Extent[1] * scale[1], offset[2]},
		Arrange: zUp, Yaw: counterClockwise, Unit: "m",
	}
}

// clipping returns the nearest and the farthest that a view shows. Blender's own ends at 1000 m.
func clipping(e *Export) (start, end float64) {
	const reach, depthRange = 10, 50000 // in sides of the terrain, and as a ratio that does not flicker
	end = reach * e.level.Space.Length(max(e.land.Frame.Extent[0], e.land.Frame.Extent[1]))
	return end / depthRange, end
}

func blenderSettings(e *Export) []Setting {
	start, end := clipping(e)
	return []Setting{{"View > Clip Start", decimal(start) + " m"}, {"View > Clip End", decimal(end) + " m"}}
}

//go:embed open_level.py
var blenderScript string

// blenderScripts gives the script only numbers, and names as they are in file names.
func blenderScripts(e *Export) []export.Asset {
	space, view, extent := e.level.Space, e.land.Preset.Preview, e.land.Frame.Extent
	var facts strings.Builder
	state := func(name string, values ...float64) {
		var numbers []string
		for _, v := range values {
			numbers = append(numbers, decimal(v))
		}
		fmt.Fprintf(&facts, "%s = %s\n", name, cmp.Or(strings.Join(numbers, ", "), "None"))
	}
	start, end := clipping(e)
	far := space.Place(extent[0], 0, float64(e.highest))
	state("METRE", space.Length(1))
	state("WIDTH, DEPTH, BOTTOM, TOP", far[0], far[1], space.Height(float64(e.lowest)), far[2])
	state("CLIP", start, end)
	state("SUN_AZIMUTH, SUN_ALTITUDE", view.Sun.Azimuth, view.Sun.Altitude)
	state("AZIMUTH, EYE", view.Azimuth, view.Eye)
	place := func(name string, at *presets.Point) {
		if at == nil {
			state(name)
			return
		}
		p := space.Place(at[0], at[1], 0)
		state(name, p[0], p[1])
	}
	place("POSITION", view.Position)
	place("FOCUS", view.Focus)

	forms := e.level.Forms()
	var pairs []string
	for _, stem := range slices.Sorted(maps.Keys(forms)) {
		pairs = append(pairs, fmt.Sprintf("%+q: %+q", stem, forms[stem]))
	}
	facts.WriteString("FORMS = {" + strings.Join(pairs, ", ") + "}")
	return []export.Asset{scriptAsset("open_level.py", "a script that opens all of it", blenderScript, facts.String())}
}
