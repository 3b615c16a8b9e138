// Package tiles keeps a folder of tiles: its layout, its receipts, resuming and verifying.
package tiles

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"image"
	"math"
	"runtime"
	"slices"
	"sync"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/internal/base/work"
	"github.com/terrain/terrain/internal/cover"
	"github.com/terrain/terrain/internal/output/export"
	"github.com/terrain/terrain/internal/plan"
	"github.com/terrain/terrain/presets"
)

// Options mirror pipeline.TileOptions, which documents the fields.
type Options struct {
	plan.Options
	Layout
	Shard, Shards int
	Prepare       bool
}

// A TileReport says what Write did.
type TileReport struct {
	// Made and Kept count the tiles that were written, and those found finished.
	Made, Kept int
	// Reused says that the global part was found in the folder.
	Reused bool
	// World is nil while other shards have tiles left to make.
	World *World
}

// Write makes the tiles that dir lacks.
func Write(ctx context.Context, preset *presets.Preset, dir string, o Options) (report TileReport, err error) {
	o.Shards = cmp.Or(o.Shards, 1)
	if o.Shard < 0 || o.Shard >= o.Shards {
		return report, fmt.Errorf("there is no shard %d of %d; they count from 0", o.Shard, o.Shards)
	}
	if o.MaxSide != 0 {
		return report, errors.New("the layout sets the size of tiles, so MaxSide must be 0")
	}
	size := func(layout Layout, fileCells image.Point) presets.Size { return layout.worldSize(preset, fileCells) }
	j, err := newJob(preset, o.Layout, size, o.Options)
	if err != nil {
		return report, err
	}
	if err := cmp.Or(cover.Check(ctx, j.Quiet()), j.CheckScatter(j.world.count())); err != nil {
		return report, err
	}
	if givesCellAndExtent(preset) {
		j.noteCell(*preset.Cell)
	}
	if err := j.checkTarget(); err != nil {
		return report, err
	}
	j.folder, err = claimFolder(dir, j.world)
	if err != nil {
		return report, err
	}
	defer func() {
		if err != nil && o.Shards == 1 { // with several shards, the others may still be using the claim
			j.folder.release()
		}
	}()
	var todo []int
	for i := o.Shard; i < j.world.count() && !o.Prepare && ctx.Err() == nil; i += min(o.Shards, maxTiles) {
		o.Report("checking tiles", float64(i)/float64(j.world.count()))
		if len(j.folder.faults(j.world, i)) > 0 {
			todo = append(todo, i)
		} else {
			report.Kept++
		}
	}
	report.Reused, err = j.prepare(ctx)
	if err != nil {
		return report, err
	}
	if err := j.folder.removeStale(j.world, todo); err != nil {
		return report, err
	}
	if err := j.makeAll(ctx, todo); err != nil {
		return report, err
	}
	report.Made = len(todo)
	report.World, err = j.finish(ctx)
	return report, err
}

// prepare loads or computes the global part: all that tiles share, such as the drainage and the range of heights.
// It reports whether an earlier run had saved it.
func (j *job) prepare(ctx context.Context) (reused bool, err error) {
	quiet := j.Fork()
	quiet.Progress, quiet.Global = nil, j.folder.loadGlobal(j.world)
	j.Report("surveying the world", 0)
	j.land, err = cover.Build(ctx, quiet)
	if err != nil {
		return false, err
	}
	span, err := quiet.Global.Range(func() ([2]float32, error) { return j.heightRange(ctx) })
	if err != nil {
		return false, err
	}
	j.land.SharedRange, j.world.HeightRange = &span, span
	mapSize := j.target.TileMaps(j.world.mapBounds(0, 0).Size())
	j.export, err = j.target.ExportTiles(ctx, j.land, span, j.world.grid(), mapSize)
	if err != nil {
		return false, err
	}
	j.world.Import = j.export.Settings()
	if r := j.Preset.HeightRange; r != nil {
		j.world.HeightRange = [2]float32{float32(r[0]), float32(r[1])}
	}
	if quiet.Global.Replays() {
		return true, nil
	}
	// Making one tiny piece forces every global model to be solved, so that all of them are saved.
	p, err := export.PieceFor(ctx, j.land, image.Rect(0, 0, 2, 2), j.world.needsChannels())
	if err == nil && j.world.needsChannels() {
		_, err = p.Colors(ctx)
	}
	if err != nil {
		return false, err
	}
	return false, j.folder.saveGlobal(ctx, j.world, quiet)
}

// sharesRange reports whether tiles depend on the world's range of heights: for
// their 16 bits, or for the floor that models stand on.
func (j *job) sharesRange() bool {
	return j.world.quantizes() && j.Preset.HeightRange == nil || j.Preset.Mesh.Base > 0 || j.Preset.Mesh.Width != nil
}

// heightRange returns bounds on every sample. If tiles depend on them, and the world is small
// enough for a single build, they are exact, so that the tiles equal that build. Otherwise they
// are the looser limits that the terrain guarantees.
func (j *job) heightRange(ctx context.Context) ([2]float32, error) {
	all := j.land.Bounds()
	if !j.sharesRange() || max(all.Dx(), all.Dy()) > heightmap.MaxSide {
		return j.land.Limits(), nil
	}
	const side = 1025 // samples are measured in windows of this size, to bound memory
	span := [2]float32{math.MaxFloat32, -math.MaxFloat32}
	for y := 0; y < all.Max.Y-1; y += side - 1 {
		j.Report("finding the range of heights", float64(y)/float64(all.Max.Y))
		for x := 0; x < all.Max.X-1; x += side - 1 {
			g, err := j.land.Heights(ctx, image.Rect(x, y, x+side, y+side).Intersect(all))
			if err != nil {
				return span, err
			}
			lo, hi := g.Range()
			span = [2]float32{min(span[0], lo), max(span[1], hi)}
		}
	}
	return span, nil
}

// samplesInFlight bounds the memory of the tiles that are made at once.
const samplesInFlight = 3 << 20

func (j *job) makeAll(ctx context.Context, todo []int) error {
	group, inner := work.NewGroup(ctx)
	group.SetLimit(min(runtime.GOMAXPROCS(0), max(samplesInFlight/(j.world.side()*j.world.side()), 1)))
	var progress sync.Mutex
	done := 0
	for _, i := range todo {
		if inner.Err() != nil {
			break
		}
		group.Go(func() error {
			err := j.make(inner, i)
			progress.Lock()
			defer progress.Unlock()
			done++
			j.Report(fmt.Sprintf("tile %d of %d", done, len(todo)), float64(done)/float64(len(todo)))
			return err
		})
	}
	return cmp.Or(group.Wait(), ctx.Err())
}

func (j *job) make(ctx context.Context, i int) error {
	tile := j.world.tile(i)
	r := j.world.Bounds(tile.X, tile.Y)
	p, err := export.PieceFor(ctx, j.land, r, j.world.needsChannels())
	if err != nil {
		return err
	}
	if err := p.CheckScale(); err != nil {
		return err
	}
	p.Placed = true
	tile.HeightRange[0], tile.HeightRange[1] = p.Heights().Range()
	set := export.AssetSet{Piece: p, Maps: p, Suffix: j.world.suffix(i), LODs: j.world.LODs}
	if shown := j.world.mapBounds(tile.X, tile.Y); shown != r {
		set.Maps = p.Cropped(shown)
	}
	set.Maps.WillPaint(j.export.Paints(j.world.Maps))
	set.Size = j.target.TileMaps(set.Maps.Heights().Rect.Size())
	_, err = export.Write(j.land.Plan, j.folder.dir, func(out *export.Output) error {
		out.Hashed, set.Out = true, out
		if err := set.Add(ctx, j.export.Assets(j.world.Maps)); err != nil {
			return err
		}
		tile.Files = out.Files
		return out.AddJSON(ctx, j.folder.receiptName(i), "", tile)
	})
	return err
}

// finish writes the manifest and returns the world, or returns nil if tiles are left to make.
// Every shard calls it after its own last tile, so the last shard to end writes the manifest.
func (j *job) finish(ctx context.Context) (*World, error) {
	world := *j.world
	found := [2]float32{math.MaxFloat32, -math.MaxFloat32}
	for i := range world.count() {
		tile, ok := j.folder.receipt(i)
		if !ok {
			return nil, nil
		}
		world.Tiles = append(world.Tiles, tile)
		found = [2]float32{min(found[0], tile.HeightRange[0]), max(found[1], tile.HeightRange[1])}
	}
	if !j.sharesRange() && j.Preset.HeightRange == nil {
		world.HeightRange = found
	}
	_, err := export.Write(j.Plan, j.folder.dir, func(out *export.Output) error {
		out.Hashed, out.Expected = true, 2
		if err := (export.AssetSet{Out: out}).Add(ctx, j.export.WorldAssets()); err != nil {
			return err
		}
		world.Files = slices.Clone(out.Files)
		return out.AddJSON(ctx, export.ManifestName, "", world)
	})
	return &world, err
}
