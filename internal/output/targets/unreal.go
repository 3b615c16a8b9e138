package targets

import (
	"cmp"
	"context"
	_ "embed"
	"fmt"
	"image"
	"math"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/internal/output/export"
)

var unreal = Profile{
	target: Unreal, sides: []int{127, 253, 505, 1009, 2017, 4033, 8129},
	prepare: useNormals(heightmap.DirectX), place: placeInUnreal, settings: unrealSettings, scripts: unrealScripts,
	paints: export.Paints{Bed: true, Weights: true, Materials: true},
	assets: func(l *export.Level) []export.Asset {
		return []export.Asset{
			export.MapAsset("height.png", export.Height), export.SurfaceAssets, textureMaps, l.WaterAsset, l.SurroundAsset,
		}
	},
	Quantizes: true, NoSharedBorder: true, Fit: fitLandscape,
}

const (
	centimetres = 100 // in a metre
	// A landscape is made of square components. By default Unreal allows mostComponents along a side.
	mostComponents = 256
	// usualComponents was the limit of earlier versions, and Epic still advises it.
	usualComponents = 32
)

// componentSides lists the cells along a component, which is one or two sections of 2ⁿ − 1 cells wide.
var componentSides = []int{255, 510, 127, 254, 63, 126, 31, 62, 15, 30, 7, 14}

// fitLandscape returns the size of a landscape, in samples, that is most like want and that a grid of abutting
// tiles can make. Each side is a whole number of components of one size, and one more sample.
func fitLandscape(want, grid image.Point) (best image.Point, ok bool) {
	const (
		// Wrong proportions change the land, while a wrong size changes only its detail, so they cost more.
		proportionWeight = 10
		// Having twice the usual number of components costs as much as a 3% difference in size.
		componentWeight = 0.03
		// A size that costs more than this is too unlike the wanted one to offer.
		mostCost = 8
	)
	mismatch := func(a, b float64) float64 { return max(a/b, b/a) - 1 }
	proportion, least := float64(want.Y-1)/float64(want.X-1), float64(mostCost)
	for _, cells := range componentSides {
		for columns := 1; columns <= mostComponents; columns++ {
			for rows := 1; rows <= mostComponents && (columns*cells+1)%grid.X == 0; rows++ {
				size := image.Pt(columns*cells+1, rows*cells+1)
				if size.Y%grid.Y != 0 || size.X < 2*grid.X || size.Y < 2*grid.Y {
					continue
				}
				if size == want {
					return want, true
				}
				cost := mismatch(float64(size.X), float64(want.X)) +
					float64(proportionWeight*mismatch(float64(rows)/float64(columns), proportion)) +
					float64(componentWeight*max(float64(float64(max(columns, rows))/usualComponents)-1, 0))
				if cost < least {
					best, least, ok = size, cost, true
				}
			}
		}
	}
	return best, ok
}

// placeInUnreal has x east and y south of the north-west corner.
func placeInUnreal(e *Export) {
	const east = 90 // the compass bearing of Unreal's yaw 0
	e.level.Space = export.Space{
		Scale:   [3]float64{centimetres, centimetres, centimetres},
		Arrange: func(east, north, up float64) [3]float64 { return [3]float64{east, -north, up} },
		Yaw:     func(yaw float64) float64 { return yaw - east },
		Unit:    "cm", ZUpOBJ: true,
	}
}

// unrealSettings are in centimetres. A sample v lies (v − 32768) / 128 times the Z scale above the
// actor. The dialog's location is the landscape's middle, rounded down to a sample.
func unrealSettings(e *Export) []Setting {
	black, relief := e.heightScale()
	step, cell, cells := relief/math.MaxUint16, centimetres*e.cell(), e.land.Frame.Cells
	middle := cells.Div(2)
	return []Setting{
		{"Resolution", fmt.Sprintf("%d x %d", cells.X+1, cells.Y+1)},
		{"Scale", xyz(cell, cell, cmp.Or(centimetres*128*step, 0.001))},
		{"Location", xyz(float64(middle.X)*cell, float64(middle.Y)*cell, centimetres*(black+float64(32768*step)))},
	}
}

//go:embed unreal/import_level.py
var unrealScript []byte

// unrealScripts adds the import script, and what it reads besides each tile's files.
func unrealScripts(e *Export) []export.Asset {
	assets := []export.Asset{
		export.TextAsset("import_level.py", "a script that imports all but the heights", unrealScript), e.addRipples,
		func(ctx context.Context, s export.AssetSet) error {
			return e.addDescription(ctx, s.Out, "level_unreal.json", unrealSettings(e))
		},
	}
	if !e.tiled {
		return assets
	}
	// The tiles become one landscape with one material, which needs maps of the whole world.
	const mostSide = 4097 // these are made in one piece, so this bounds their memory
	side := e.land.Frame.Side() + 1
	if each := e.land.Preset.Mesh.TextureSize; each > 0 {
		side = max(each-1, 1)*max(e.grid.X, e.grid.Y) + 1
	}
	if side > mostSide {
		e.land.Notef("the landscape's material reads maps of the whole world, which have at most %d pixels a side, "+
			"whatever the texture size; each tile's own maps keep their detail", mostSide)
	}
	return append(assets, e.level.OverviewAssets(min(side, mostSide)))
}
