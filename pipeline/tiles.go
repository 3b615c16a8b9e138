package pipeline

import (
	"context"

	"github.com/terrain/terrain/internal/tiles"
	"github.com/terrain/terrain/presets"
)

type (
	// A Layout says how a world is cut, and what is written for each tile.
	Layout = tiles.Layout
	// A World describes a folder of tiles. It is written as manifest.json once they
	// are all there.
	World = tiles.World
	// A Tile is one part of a [World].
	Tile = tiles.Tile
	// A TileReport says what [WriteTiles] did.
	TileReport = tiles.TileReport
	// A TileFault is a file that is missing or damaged.
	TileFault = tiles.TileFault
)

// TileFormats lists the formats of height and mesh tiles.
func TileFormats() []string { return tiles.TileFormats() }

// TileOptions say how to cut a world into tiles, and which of them to make.
type TileOptions struct {
	Options
	Layout
	// With Shards above 0, only tiles whose number leaves the remainder Shard are
	// made. Shards may run in any order or at once, into one folder.
	Shard, Shards int
	// Prepare makes the global part, and no tiles. It saves shards that start
	// together from each working it out.
	Prepare bool
}

// WriteTiles cuts a preset into tiles whose heights equal those of one terrain
// of their combined size. It resumes whatever an earlier run left in dir, mends
// damaged tiles, and refuses a folder that holds another world.
func WriteTiles(ctx context.Context, preset *presets.Preset, dir string, o TileOptions) (report TileReport, err error) {
	return tiles.Write(ctx, preset, dir, tiles.Options{
		Options: o.internal(), Layout: o.Layout, Shard: o.Shard, Shards: o.Shards, Prepare: o.Prepare,
	})
}

// VerifyTiles reads every tile in dir and returns what is missing or damaged,
// which [WriteTiles] would mend. Unless preset is nil, it also makes sure that
// the tiles are that preset's. It reads the folders of every earlier release, and
// changes nothing.
func VerifyTiles(ctx context.Context, preset *presets.Preset, dir string, o Options) (*World, []TileFault, error) {
	return tiles.Verify(ctx, preset, dir, o.internal())
}
