package targets

import (
	"cmp"
	"context"
	"fmt"
	"image"
	"math"
	"slices"

	"github.com/terrain/terrain/internal/base/plane"
	"github.com/terrain/terrain/internal/cover"
	"github.com/terrain/terrain/internal/land/hydro"
	"github.com/terrain/terrain/internal/output/export"
	"github.com/terrain/terrain/internal/output/godot"
)

// An Export is a terrain on its way to a target, in one piece or as tiles.
type Export struct {
	profile Profile
	land    *cover.Terrain
	// level is nil for a target that takes only the ground.
	level *export.Level
	// godot is nil for any other target.
	godot *godot.Project
	// tiled says that the files go into a folder of tiles, even if it has only one.
	tiled bool
	// grid is the columns and rows of tiles, and is 1x1 for a whole terrain.
	grid image.Point
	// mapSize is the size in pixels of each tile's maps.
	mapSize image.Point
	// lowest and highest bound the land, in metres.
	lowest, highest float32
}

// ExportWhole prepares to write a terrain in one piece. Its heights lie in the given range.
func (t Profile) ExportWhole(
	ctx context.Context, land *cover.Terrain, heights [2]float32, mapSize image.Point,
) (*Export, error) {
	e := &Export{profile: t, land: land, grid: onePiece, mapSize: mapSize, lowest: heights[0], highest: heights[1]}
	return e, e.placeLevel(ctx)
}

// ExportTiles is like ExportWhole for a grid of tiles.
func (t Profile) ExportTiles(
	ctx context.Context, land *cover.Terrain, heights [2]float32, grid, mapSize image.Point,
) (*Export, error) {
	e := &Export{
		profile: t, land: land, tiled: true, grid: grid, mapSize: mapSize, lowest: heights[0], highest: heights[1],
	}
	return e, e.placeLevel(ctx)
}

// placeLevel gathers the water and features, and gives them the target's axes.
func (e *Export) placeLevel(ctx context.Context) (err error) {
	if e.profile.place == nil {
		return nil
	}
	e.level, err = export.NewLevel(ctx, e.land)
	if err == nil {
		e.profile.place(e)
	}
	return err
}

// hasOwnAxes reports whether scatter and features are written in the target's axes, and not in a preset's.
func (e *Export) hasOwnAxes() bool { return e.level != nil && e.profile.isProgram() }

// Assets returns the files of the whole terrain, or of each tile, including the extra kinds of map.
func (e *Export) Assets(extra []export.MapKind) []export.Asset {
	assets := slices.Concat(e.profile.assets(e.level), export.MapAssets(extra))
	switch {
	case e.profile.isSelfContained:
		return assets
	case e.godot != nil:
		return append(assets, e.level.ScatterAsset, e.godot.TileAssets, godot.KeepCSV)
	case e.hasOwnAxes():
		return append(assets, e.level.ScatterAsset)
	default:
		return append(assets, export.ScatterAsset)
	}
}

// WorldAssets returns the files that are written once, however many tiles there are.
// They read no piece of the terrain, so their AssetSet needs only its Out.
func (e *Export) WorldAssets() []export.Asset {
	features := func(ctx context.Context, s export.AssetSet) error { return s.Out.AddFeatures(ctx, e.land) }
	assets := []export.Asset{features}
	if e.hasOwnAxes() {
		assets = append(assets, e.level.FeaturesAsset("features_"+string(e.profile.target)+".json"))
	}
	if e.hasOwnAxes() && !e.profile.isSelfContained {
		assets = append(assets, e.level.MaterialAssets, e.level.ModelAssets)
	}
	if e.profile.scripts != nil {
		assets = append(assets, e.profile.scripts(e)...)
	}
	return assets
}

// Settings returns what to enter in the target's dialog, and the levels of the water.
func (e *Export) Settings() (settings []Setting) {
	if e.profile.settings != nil {
		settings = e.profile.settings(e)
	}
	return append(settings, e.waterLevels()...)
}

// printedLakes is the most lakes whose levels are printed.
const printedLakes = 5

// waterLevels lists the level of the sea, then of named lakes, then of the largest other lakes.
func (e *Export) waterLevels() (settings []Setting) {
	if !e.level.HasWater() {
		return nil
	}
	space := e.level.Space
	height := func(metres float64) string { return decimal(space.Height(metres)) + " " + space.Unit }
	if lowest, _ := e.land.Range(); float64(max(lowest, e.lowest)) < e.land.Preset.SeaLevel {
		settings = append(settings, Setting{"Sea level", height(e.land.Preset.SeaLevel)})
	}
	lakes := slices.Clone(e.level.Layout.Lakes)
	slices.SortStableFunc(lakes, func(a, b hydro.Lake) int {
		namedFirst := min(len(b.Name), 1) - min(len(a.Name), 1)
		return cmp.Or(namedFirst, cmp.Compare(math.Abs(plane.Area(b.Outline)), math.Abs(plane.Area(a.Outline))))
	})
	for i, lake := range lakes[:min(len(lakes), printedLakes)] {
		name, box := fmt.Sprint("Lake ", i+1), plane.BoxOf(lake.Outline...)
		if lake.Name != "" {
			name = fmt.Sprintf("Lake %q", lake.Name)
		}
		middle := box.Min.Toward(box.Max, 0.5)
		around := fmt.Sprintf("[%.0f, %.0f]", middle[0], middle[1]) // east and south, as in a preset
		if e.hasOwnAxes() {
			at := space.Place(middle[0], middle[1], float64(lake.Level))
			around = xyz(at[0], at[1], at[2])
		}
		settings = append(settings, Setting{name, height(float64(lake.Level)) + ", around " + around})
	}
	return settings
}

// cell returns the metres between samples.
func (e *Export) cell() float64 { return e.land.Frame.Cell()[0] }

// heightScale returns the metres that 0 stands for in a 16-bit heightmap, and how far above that 65535 lies.
func (e *Export) heightScale() (black, relief float64) {
	lo, hi := e.lowest, e.highest
	if r := e.land.Preset.HeightRange; r != nil {
		lo, hi = float32(r[0]), float32(r[1])
	}
	return float64(lo), float64(hi) - float64(lo)
}

func zUp(east, north, up float64) [3]float64 { return [3]float64{east, north, up} }

func counterClockwise(yaw float64) float64 { return -yaw }

// Paints returns the pictures of the surfaces that the assets need, with those of the extra kinds of map.
func (e *Export) Paints(extra []export.MapKind) export.Paints {
	paints := e.profile.paints
	if e.profile.hasPreview && len(e.level.Layout.Lakes)+len(e.level.Layout.Rivers) == 0 {
		paints.Bed = false // a mesh with no fresh water seldom needs one
	}
	paints.Color = paints.Color || slices.Contains(extra, export.Color)
	paints.Splat = paints.Splat || slices.Contains(extra, export.Splat)
	paints.Weights = paints.Weights || slices.Contains(extra, export.Surfaces)
	return paints
}
