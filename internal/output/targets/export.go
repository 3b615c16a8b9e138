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
)

// An Export is a terrain on its way to a target, in one piece or as tiles.
type Export struct {
	profile Profile
	land    *cover.Terrain
	// level is nil for a target that takes only the ground.
	level *export.Level
	// grid is the columns and rows of tiles, or zero for one piece, and maps is the size of each one's.
	grid, maps image.Point
	// lowest and highest bound the land, in metres.
	lowest, highest float32
}

// Export prepares a terrain whose heights lie in the given range. For one piece the grid is zero.
func (t Profile) Export(
	ctx context.Context, land *cover.Terrain, heights [2]float32, grid, maps image.Point,
) (_ *Export, err error) {
	e := &Export{profile: t, land: land, grid: grid, maps: maps, lowest: heights[0], highest: heights[1]}
	if t.place == nil {
		return e, nil
	}
	e.level, err = export.NewLevel(ctx, land)
	if err != nil {
		return nil, err
	}
	t.place(e)
	return e, nil
}

// Assets returns what the one piece, or each tile, gets, with the extra kinds of map.
func (e *Export) Assets(extra []export.MapKind) []export.Asset {
	scatter := export.ScatterAsset
	if e.level != nil && e.profile.target != "" {
		scatter = e.level.ScatterAsset
	}
	return slices.Concat(e.profile.assets(e.level), export.MapAssets(extra), []export.Asset{scatter})
}

// WorldAssets returns the files that there is one of, however many tiles. They use only the set's Out.
func (e *Export) WorldAssets() []export.Asset {
	features := func(ctx context.Context, s export.AssetSet) error { return s.Out.AddFeatures(ctx, e.land) }
	assets := []export.Asset{features}
	if e.level != nil && e.profile.target != "" {
		assets = append(assets, e.level.FeaturesAsset("features_"+string(e.profile.target)+".json"))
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

// mainLakes is how many have their levels printed.
const mainLakes = 5

// waterLevels lists that of the sea, and those of the placed and then the largest lakes.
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
		return cmp.Or(min(len(b.Name), 1)-min(len(a.Name), 1),
			cmp.Compare(math.Abs(plane.Area(b.Outline)), math.Abs(plane.Area(a.Outline))))
	})
	for i, lake := range lakes[:min(len(lakes), mainLakes)] {
		name, box := fmt.Sprint("Lake ", i+1), plane.BoxOf(lake.Outline...)
		if lake.Name != "" {
			name = fmt.Sprintf("Lake %q", lake.Name)
		}
		middle := box.Min.Toward(box.Max, 0.5)
		around := fmt.Sprintf("[%.0f, %.0f]", middle[0], middle[1]) // with no program, the axes are a preset's
		if e.profile.target != "" {
			at := space.Place(middle[0], middle[1], float64(lake.Level))
			around = xyz(at[0], at[1], at[2])
		}
		settings = append(settings, Setting{name, height(float64(lake.Level)) + ", around " + around})
	}
	return settings
}

func (e *Export) isTiled() bool { return e.grid != image.Point{} }

// cell returns the metres between samples.
func (e *Export) cell() float64 { return e.land.Frame.Cell()[0] }

// black returns the height of 0 in 16 bits, and how far above that 65535 is.
func (e *Export) black() (height, relief float64) {
	lo, hi := e.lowest, e.highest
	if r := e.land.Preset.HeightRange; r != nil {
		lo, hi = float32(r[0]), float32(r[1])
	}
	return float64(lo), float64(hi) - float64(lo)
}

func zUp(east, north, up float64) [3]float64 { return [3]float64{east, north, up} }

func counterClockwise(yaw float64) float64 { return -yaw }
