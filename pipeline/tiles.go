package pipeline

import (
	"context"

	"github.com/terrain/terrain/internal/output/tiles"
	"github.com/terrain/terrain/presets"
)

// TileFormats lists the formats of height and mesh tiles.
func TileFormats() []string { return tiles.TileFormats() }

// TileOptions say how to cut a world into tiles, and which of them to make.
type TileOptions struct {
	Options
	Layout
	// With Shards above 0, a run makes only the tiles whose index % Shards == Shard.
	// Shards may run in any order or at once, into one folder.
	Shard, Shards int
	// Prepare computes and saves the global part, which all tiles share, and makes no
	// tiles. Without it, shards that start together each compute that part.
	Prepare bool
}

// A TileReport says what [WriteTiles] did.
type TileReport struct {
	// Made and Kept count the tiles that were written, and those found finished.
	Made, Kept int
	// Reused says that the global part was found in the folder.
	Reused bool
	// World is nil while other shards have tiles left to make.
	World *World
}

// WriteTiles cuts a preset into tiles that have the same heights as one terrain
// of their combined size. If the preset gives both its extent and its cell, the
// extent holds. It resumes whatever an earlier run left in dir, mends
// damaged tiles, and refuses a folder that holds another world.
func WriteTiles(ctx context.Context, preset *presets.Preset, dir string, o TileOptions) (TileReport, error) {
	r, err := tiles.Write(ctx, preset, dir, tiles.Options{
		Options: o.Options.internal(), Layout: o.Layout.internal(),
		Shard: o.Shard, Shards: o.Shards, Prepare: o.Prepare,
	})
	return TileReport{Made: r.Made, Kept: r.Kept, Reused: r.Reused, World: worldOf(r.World)}, err
}

// A TileFault is a file that is missing or damaged.
type TileFault struct {
	// X and Y are the tile's column and row, or -1 for a file of the whole world, such as the manifest.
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
	w, faults, err := tiles.Verify(ctx, preset, dir, o.internal())
	return worldOf(w), each(faults, func(f tiles.TileFault) TileFault { return TileFault(f) }), err
}
