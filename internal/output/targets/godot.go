package targets

import (
	"cmp"
	_ "embed"
	"encoding/json"
	"fmt"
	"image"
	"strconv"
	"strings"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/internal/asset/model"
	"github.com/terrain/terrain/internal/output/export"
	"github.com/terrain/terrain/internal/output/godot"
)

var godotProfile = Profile{
	target: Godot, sides: []int{64, 128, 256, 512, 1024, 2048, 4096, 8192, 16384},
	limits:  &limits{system: "Terrain3D", leastCell: 0.25, mostCell: 100, mostCells: 2 * regionsEachWay * largestRegion},
	prepare: useNormals(heightmap.OpenGL), place: placeInGodot, settings: godotSettings, scripts: godotScripts,
	paints: export.Paints{Color: true, Bed: true, Weights: true, Materials: true},
	assets: func(l *export.Level) []export.Asset {
		return []export.Asset{
			export.MapAsset("height.exr", export.Height), export.ControlAsset, export.BedAsset(neutralRoughness),
			normalMap, export.SurfaceAssets, export.MaterialWeightAssets, export.MeshAsset("terrain.glb", l),
		}
	},
	HasMesh: true, NoSharedBorder: true, replaces: godot.Files(),
}

const (
	// neutralRoughness is the alpha of a colour map that leaves the textures as rough as they are.
	neutralRoughness = 128
	// Terrain3D stores the ground in square regions, and has room for regionsEachWay on each side of the origin.
	regionsEachWay = 16
	// A region's side in samples: Terrain3D's default, and its maximum.
	usualRegion, largestRegion = 256, 2048
)

// regions returns the side of a Terrain3D region, and the position of the terrain's north-west corner, both in
// samples. The corner is at the origin, unless the terrain is so large that it must be centred there.
func regions(e *Export) (side int, corner image.Point) {
	world, long := e.mapSize, max(e.mapSize.X, e.mapSize.Y)
	side = min(usualRegion, long)
	if e.tiled {
		world, side = image.Pt(world.X*e.grid.X, world.Y*e.grid.Y), min(long, largestRegion)
	}
	for side < largestRegion && max(world.X, world.Y) > regionsEachWay*side {
		side *= 2
	}
	start := func(samples int) int {
		if samples <= regionsEachWay*side {
			return 0
		}
		count := (samples + side - 1) / side
		return -(count / 2) * side
	}
	return side, image.Pt(start(world.X), start(world.Y))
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
	e.godot = godot.New(e.level, e.grid)
	if m := e.land.Preset.Mesh; m.Width != nil || m.Exaggeration != 1 {
		e.land.Notef("width and exaggeration change only terrain.glb, and not the heights or the scatter")
	}
}

func godotSettings(e *Export) []Setting {
	side, _ := regions(e)
	settings := []Setting{{"Region Size", strconv.Itoa(side)}, {"Vertex Spacing", decimal(e.cell())}}
	if !e.tiled {
		settings = append(settings,
			Setting{"Import Position", "X 0, Y 0"}, Setting{"Import Scale", "1"}, Setting{"Height Offset", "0"})
	}
	var ids []string
	for id, name := range export.ControlTextures(e.land) {
		ids = append(ids, fmt.Sprint(id, " ", name))
	}
	return append(settings, Setting{"Texture ids", strings.Join(ids, ", ")})
}

func godotScripts(e *Export) []export.Asset {
	return []export.Asset{e.godot.WorldAsset, terrain3DAsset(e)}
}

//go:embed import_terrain3d.gd
var terrain3DScript string

// terrain3DAsset returns the script that fills a Terrain3D node. The add-on's own importer rounds the spacing, and
// cannot place distant tiles. The constants hold names only as they are in file names, and as JSON.
func terrain3DAsset(e *Export) export.Asset {
	type facts = map[string]any
	textures, scatter := []facts{}, []facts{}
	surfaces := e.land.SurfaceNames()
	for id, stem := range export.ControlTextures(e.land) {
		m := e.land.MaterialOf(surfaces[id])
		textures = append(textures, facts{"surface": stem, "material": m.Name, "tile": m.Tile})
	}
	for i, stem := range export.ScatterStems(e.land) {
		entry := e.land.Entries()[i]
		scatter = append(scatter, facts{
			"name": stem, "listed": entry.Listed, "variants": cmp.Or(len(entry.Files), model.Variants), "ranges": godot.LevelRanges(entry),
		})
	}
	lines := func(all []facts) string {
		text := "[\n"
		for _, f := range all {
			line, _ := json.Marshal(f) // names and finite numbers cannot fail
			text += "\t" + string(line) + ",\n"
		}
		return text + "]"
	}
	side, corner := regions(e)
	constants := fmt.Sprintf("const TILED := %t\nconst GRID := Vector2i(%d, %d)\nconst TILE := Vector2i(%d, %d)\n"+
		"const CORNER := Vector2i(%d, %d)\nconst REGION := %d\nconst SPACING: float = %s\nconst TEXTURES := %s\nconst SCATTER := %s",
		e.tiled, e.grid.X, e.grid.Y, e.mapSize.X, e.mapSize.Y, corner.X, corner.Y, side, decimal(e.cell()), lines(textures), lines(scatter))
	name := "import_terrain3d.gd"
	if e.tiled {
		name = "import_tiles.gd"
	}
	return scriptAsset(name, "a script that fills a Terrain3D node", terrain3DScript, constants)
}
