package targets

import (
	"cmp"
	"context"
	"fmt"
	"image"
	"math"
	"strconv"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/internal/output/export"
)

var unity = Profile{
	target: Unity, sides: []int{33, 65, 129, 257, 513, 1025, 2049, 4097}, square: true,
	prepare: useNormals(heightmap.OpenGL), place: placeInUnity, settings: unitySettings, scripts: unityScripts,
	paints: export.Paints{Bed: true, Splat: true, Weights: true, Materials: true},
	assets: func(l *export.Level) []export.Asset {
		return []export.Asset{
			export.SouthFirstHeights("height.raw"), unitySplat, export.SurfaceAssets, textureMaps, l.WaterAsset, l.SurroundAsset,
		}
	},
	Quantizes: true, suffix: unitySuffix, replaces: unityImporterFiles(),
}

// The largest width and height of a Unity terrain, in metres.
const unityWidest, unityTallest = 100000, 10000

// unitySplat writes the splat map one pixel smaller than the heights, since Terrain Tools demands a power of two.
func unitySplat(ctx context.Context, s export.AssetSet) error {
	s.Size = s.Size.Sub(image.Pt(1, 1))
	return export.MapAsset("splat.png", export.Splat)(ctx, s)
}

// unitySuffix counts rows from the south. Batch import sorts names as text, so numbers have leading zeros.
func unitySuffix(at, grid image.Point) string {
	digits := func(tiles int) int { return len(strconv.Itoa(tiles - 1)) }
	return fmt.Sprintf("_%0*d_%0*d", digits(grid.X), at.X, digits(grid.Y), grid.Y-1-at.Y)
}

// unityExtent returns the extent in Unity, whose batch import makes tiles a whole number of metres wide.
func unityExtent(e *Export) [2]float64 {
	extent := e.land.Frame.Extent
	for axis, tiles := range [2]float64{float64(e.grid.X), float64(e.grid.Y)} {
		if e.tiled {
			extent[axis] = tiles * max(math.Round(extent[axis]/tiles), 1)
		}
	}
	return extent
}

// placeInUnity has x east and z north of the south-west corner.
func placeInUnity(e *Export) {
	designed, extent := e.land.Frame.Extent, unityExtent(e)
	e.level.Space = export.Space{
		Scale: [3]float64{extent[0] / designed[0], extent[1] / designed[1], 1}, Corner: [3]float64{0, extent[1], 0},
		Arrange: func(east, north, up float64) [3]float64 { return [3]float64{east, up, north} },
		Yaw:     func(yaw float64) float64 { return yaw },
		Unit:    "m", TurnsOBJ: true,
	}
	if decimal(extent[0]) != decimal(designed[0]) || decimal(extent[1]) != decimal(designed[1]) {
		e.land.Notef("unity's tiles are whole metres wide, so there the world is %s x %s m, with water and scatter "+
			"to match; an extent of %[1]s keeps the scale", decimal(extent[0]), decimal(extent[1]))
	}
	if _, relief := e.heightScale(); max(extent[0], extent[1]) > unityWidest || relief > unityTallest {
		e.land.Notef("unity cuts a terrain's size down to %d m across and %d m of height; "+
			"--resize makes this one smaller", unityWidest, unityTallest)
	}
}

func unitySettings(e *Export) []Setting {
	black, relief := e.heightScale()
	extent, height := unityExtent(e), cmp.Or(relief, 1)
	if !e.tiled {
		return []Setting{
			{"Depth", "Bit 16"},
			{"Resolution", strconv.Itoa(e.mapSize.X)},
			{"Byte Order", "Windows"},
			{"Flip Vertically", "off"},
			{"Terrain Size", xyz(extent[0], height, extent[1])},
			{"Position", xyz(0, black, 0)},
		}
	}
	return []Setting{
		{"Total Terrain Width", decimal(extent[0])},
		{"Total Terrain Length", decimal(extent[1])},
		{"Terrain Height", decimal(height)},
		{"Start Position", xyz(0, black, 0)},
		{"Tiles X Axis", strconv.Itoa(e.grid.X)},
		{"Tiles Z Axis", strconv.Itoa(e.grid.Y)},
		{"Heightmap Resolution", strconv.Itoa(e.mapSize.X)},
		{"Flip Axis", "None"},
	}
}
