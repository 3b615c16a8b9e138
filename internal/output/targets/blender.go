package targets

import (
	"cmp"
	"context"
	_ "embed"
	"encoding/json"
	"fmt"
	"io"
	"strings"

	"github.com/terrain/terrain/internal/asset/model"
	"github.com/terrain/terrain/internal/asset/sky"
	"github.com/terrain/terrain/internal/asset/water"
	"github.com/terrain/terrain/internal/base/choices"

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

// blenderScripts fills in the script's constants. They hold only numbers, and JSON in a quoted string, so no text
// from a preset can become Python code.
func blenderScripts(e *Export) []export.Asset {
	return []export.Asset{func(ctx context.Context, s export.AssetSet) error {
		var constants strings.Builder
		definePlaces(&constants, e)
		if err := defineLooks(&constants, e); err != nil {
			return err
		}
		return scriptAsset("open_level.py", "a script that opens all of it", blenderScript, constants.String())(ctx, s)
	}}
}

// definePlaces gives the script the level's bounds and cameras.
func definePlaces(w io.Writer, e *Export) {
	space, view, extent := e.level.Space, e.land.Preset.Preview, e.land.Frame.Extent
	define := func(name string, values ...float64) {
		fmt.Fprintf(w, "%s = %s\n", name, cmp.Or(strings.Join(choices.Names(values, decimal), ", "), "None"))
	}
	start, end := clipping(e)
	far := space.Place(extent[0], 0, float64(e.highest))
	define("METRE, ZERO", space.Length(1), space.Height(0))
	define("WIDTH, DEPTH, BOTTOM, TOP", far[0], far[1], space.Height(float64(e.lowest)), far[2])
	define("CLIP", start, end)
	define("SUN_AZIMUTH, AZIMUTH, EYE", view.Sun.Azimuth, view.Azimuth, view.Eye)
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
}

// defineLooks gives the script the sky, the water, the materials and the scatter. The materials must have been written.
func defineLooks(w io.Writer, e *Export) error {
	t, view := e.land, e.land.Preset.Preview
	air := sky.New(sky.Options{
		SunAzimuth: view.Sun.Azimuth, SunAltitude: view.Sun.Altitude, Haze: view.Haze, Seed: uint64(t.Preset.Seed),
	})
	materials, entries := []map[string]any{}, map[string]any{}
	for _, m := range t.Materials() {
		if t.IsTextured() {
			materials = append(materials, map[string]any{
				"name": m.Name, "tile": m.Tile, "relief": e.level.Relief(m), "color": m.NearColor(), "bedded": m.Bedded,
				"rock": m.Name == t.RockMaterial().Name,
			})
		}
	}
	for i, stem := range export.ScatterStems(t) {
		entry := t.Entries()[i]
		entries[stem] = map[string]any{
			"listed": entry.Listed, "spacing": entry.Spacing, "size": entry.Size, "tilt": entry.Tilt,
			"variants": entry.Variants(), "rock": entry.Form == model.Rock,
		}
	}
	const green = 1 // the script's haze is grey, so it takes the middle colour's density
	for _, fact := range []struct {
		name  string
		value any
	}{
		{"SKY", air}, {"HAZE", sky.HazeExtinction[green] * air.Density(float32(max(t.Frame.Extent[0], t.Frame.Extent[1])))},
		{"WATER", map[string]any{
			"ior": water.IOR, "roughness": water.Roughness, "ripples": water.Ripples, "brightness": water.Sea.Brightness,
		}},
		{"MATERIALS", materials}, {"SCATTER", entries}, {"POSES", export.PosesPrefix}, {"BRIDGES", export.BridgesFile},
	} {
		text, err := json.Marshal(fact.value)
		if err != nil {
			return err
		}
		fmt.Fprintf(w, "%s = json.loads(%+q)\n", fact.name, text)
	}
	return nil
}
