package pipeline

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"

	"github.com/terrain/terrain/presets"
)

// A TileFault is a file that is missing or damaged.
type TileFault struct {
	// X and Y are the tile's, or -1 for the manifest.
	X, Y int
	// File is a name in the folder; a pattern if the whole tile is missing.
	File    string
	Problem string
}

// VerifyTiles reads every tile in dir and returns what is missing or damaged,
// which [WriteTiles] would mend. Unless preset is nil, it also makes sure that
// the tiles are that preset's. It reads the folders of every earlier release, and
// changes nothing.
func VerifyTiles(ctx context.Context, preset *presets.Preset, dir string, o Options) (*World, []TileFault, error) {
	world, problem, err := findWorld(dir)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil, fmt.Errorf("%s holds no tiles", dir)
	} else if err != nil {
		return nil, nil, err
	}
	if preset != nil {
		job, err := newTileJob(preset, world.Layout, o)
		if err != nil {
			return nil, nil, err
		}
		if !job.world.sameRecipe(world) {
			return nil, nil, fmt.Errorf("the tiles in %s are from another preset or input file", dir)
		}
	}
	var faults []TileFault
	if problem != "" {
		faults = append(faults, TileFault{-1, -1, manifestName, problem})
	}
	folder := &tileFolder{dir: dir, state: filepath.Join(stateName, filepath.Base(world.Fingerprint)), listed: world.Tiles}
	for i := 0; i < world.count() && ctx.Err() == nil; i++ {
		o.progress("checking tiles", float64(i)/float64(world.count()))
		faults = append(faults, folder.faults(world, i)...)
	}
	return world, faults, ctx.Err()
}
