package targets

import (
	_ "embed"
	"fmt"
	"image"
	"strconv"
	"strings"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/internal/output/export"
)

var godot = Profile{
	target: Godot, sides: []int{64, 128, 256, 512, 1024, 2048, 4096, 8192, 16384}, oneSpacing: true,
	cells: [2]float64{0.25, 100}, widest: 2 * regionsEachWay * largestRegion,
	prepare: normals(heightmap.OpenGL), place: placeInGodot, settings: godotSettings, scripts: godotScripts,
	assets: func(l *export.Level) []export.Asset {
		return []export.Asset{
			export.MapAsset("height.exr", export.Height), export.ControlAsset, export.BedAsset(neutralRoughness),
			normalMap, export.SurfaceAssets, export.MeshAsset("terrain.glb", l),
		}
	},
	HasMesh: true, NoSharedBorder: true,
}

const (
	// neutralRoughness is the alpha of a colour map that leaves the textures as rough as they are.
	neutralRoughness = 128
	// Terrain3D holds regionsEachWay from the origin. Their sides are in samples.
	regionsEachWay, usualRegion, largestRegion = 16, 256, 2048
)

// regions returns the side of Terrain3D's, and the sample at which the north-west corner lies.
// That is the origin, unless the terrain needs the room on both sides of it.
func regions(e *Export) (side int, corner image.Point) {
	all, long := e.maps, max(e.maps.X, e.maps.Y)
	side = min(usualRegion, long)
	if e.isTiled() {
		all, side = image.Pt(all.X*e.grid.X, all.Y*e.grid.Y), min(long, largestRegion)
	}
	for side < largestRegion && max(all.X, all.Y) > regionsEachWay*side {
		side *= 2
	}
	start := func(samples int) int {
		if samples <= regionsEachWay*side {
			return 0
		}
		return -((samples + side - 1) / side / 2) * side
	}
	return side, image.Pt(start(all.X), start(all.Y))
}

// placeInGodot has x east and z south, and puts the GLB where Terrain3D puts the heights.
func placeInGodot(e *Export) {
	_, corner := regions(e)
	east, north := float64(float64(corner.X)*e.cell()), float64(float64(-corner.Y)*e.cell())
	e.level.Space = export.Space{
		Scale: [3]float64{1, 1, 1}, Corner: [3]float64{east, north, 0}, Yaw: counterClockwise, Unit: "m",
		Arrange: func(east, north, up float64) [3]float64 { return [3]float64{east, up, -north} },
	}
	e.level.Shift, e.level.Collides = [2]float64{east, north - e.land.Frame.Extent[1]}, true
	if m := e.land.Preset.Mesh; m.Width != nil || m.Exaggeration != 1 {
		e.land.Notef("width and exaggeration change only terrain.glb, and not the heights or the scatter")
	}
}

func godotSettings(e *Export) []Setting {
	side, _ := regions(e)
	settings := []Setting{{"Region Size", strconv.Itoa(side)}, {"Vertex Spacing", decimal(e.cell())}}
	if !e.isTiled() {
		settings = append(settings,
			Setting{"Import Position", "X 0, Y 0"}, Setting{"Import Scale", "1"}, Setting{"Height Offset", "0"})
	}
	var ids []string
	for id, name := range export.ControlTextures(e.land) {
		ids = append(ids, fmt.Sprint(id, " ", name))
	}
	return append(settings, Setting{"Texture ids", strings.Join(ids, ", ")})
}

//go:embed import_tiles.gd
var godotScript string

// godotScripts has one for tiles, for Terrain3D's own importer cannot reach far enough.
func godotScripts(e *Export) []export.Asset {
	if !e.isTiled() {
		return nil
	}
	side, corner := regions(e)
	facts := fmt.Sprintf("const GRID := Vector2i(%d, %d)\nconst TILE := Vector2i(%d, %d)\n"+
		"const CORNER := Vector2i(%d, %d)\nconst REGION := %d\nconst SPACING: float = %s",
		e.grid.X, e.grid.Y, e.maps.X, e.maps.Y, corner.X, corner.Y, side, decimal(e.cell()))
	return []export.Asset{scriptAsset("import_tiles.gd", "a script that imports the tiles", godotScript, facts)}
}
