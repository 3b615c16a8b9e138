package tiles

import (
	"context"
	"errors"
	"fmt"
	"image"
	"io/fs"
	"math"
	"path/filepath"

	"github.com/terrain/terrain/internal/output/export"
	"github.com/terrain/terrain/internal/plan"
	"github.com/terrain/terrain/presets"
)

// A TileFault is a file that is missing or damaged.
type TileFault struct {
	// X and Y are the tile's column and row, or -1 for a file of the whole world.
	X, Y int
	// File is a name in the folder; a pattern if the whole tile is missing.
	File    string
	Problem string
}

// worldFault returns the fault of a file that belongs to no tile, such as the manifest.
func worldFault(name, problem string) TileFault { return TileFault{-1, -1, name, problem} }

// Verify returns what is missing or damaged in dir.
func Verify(ctx context.Context, preset *presets.Preset, dir string, o plan.Options) (*World, []TileFault, error) {
	world, faults, err := findWorld(dir)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil, fmt.Errorf("%s holds no tiles", dir)
	} else if err != nil {
		return nil, nil, err
	}
	if preset != nil {
		j, err := newJob(preset, world.Layout, func(Layout, image.Point) presets.Size { return world.Size }, o)
		if err != nil {
			return nil, nil, err
		}
		// The extent of a georeferenced import is measured on the globe, and releases differ in its last digits.
		const extentTolerance = 1e-4
		if j.Place() != nil && math.Abs(j.world.Extent[0]/world.Extent[0]-1) < extentTolerance {
			j.Preset.Extent = world.Preset.Extent
		}
		if !j.world.sameRecipe(world) {
			return nil, nil, fmt.Errorf("the tiles in %s are from another preset or input file", dir)
		}
	}
	for _, file := range world.Files {
		if err := checkFile(file, dir); err != nil {
			faults = append(faults, worldFault(file.Name, err.Error()))
		}
	}
	state := filepath.Join(export.TilesState, filepath.Base(world.Fingerprint))
	f := &folder{dir: dir, state: state, listed: world.Tiles}
	for i := 0; i < world.count() && ctx.Err() == nil; i++ {
		o.Report("checking tiles", float64(i)/float64(world.count()))
		faults = append(faults, f.faults(world, i)...)
	}
	return world, faults, ctx.Err()
}
