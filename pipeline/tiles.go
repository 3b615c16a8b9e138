package pipeline

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"image"
	"math"
	"runtime"
	"sync"

	"golang.org/x/sync/errgroup"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/presets"
)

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

// A TileReport says what [WriteTiles] did.
type TileReport struct {
	// Made and Kept count the tiles that were written, and those found finished.
	Made, Kept int
	// Reused says that the global part was found in the folder.
	Reused bool
	// World is nil while other shards have tiles left to make.
	World *World
}

// WriteTiles cuts a preset into tiles whose heights equal those of one terrain
// of their combined size. It resumes whatever an earlier run left in dir, mends
// damaged tiles, and refuses a folder that holds another world.
func WriteTiles(ctx context.Context, preset *presets.Preset, dir string, o TileOptions) (report TileReport, err error) {
	if o.Shards = cmp.Or(o.Shards, 1); o.Shard < 0 || o.Shard >= o.Shards {
		return report, fmt.Errorf("there is no shard %d of %d; they count from 0", o.Shard, o.Shards)
	}
	if o.MaxSide != 0 {
		return report, errors.New("the layout sets the size of tiles, so MaxSide must be 0")
	}
	job, err := newTileJob(preset, o.Layout, o.Options)
	if err != nil {
		return report, err
	}
	if err := job.quiet().check(ctx); err != nil {
		return report, err
	}
	if job.folder, err = claimFolder(dir, job.world); err != nil {
		return report, err
	}
	defer func() {
		if err != nil && o.Shards == 1 { // a shard cannot know that the others have failed
			job.folder.release()
		}
	}()
	var todo []int
	for i := o.Shard; i < job.world.count() && !o.Prepare && ctx.Err() == nil; i += min(o.Shards, maxTiles) {
		o.progress("checking tiles", float64(i)/float64(job.world.count()))
		if len(job.folder.faults(job.world, i)) > 0 {
			todo = append(todo, i)
		} else {
			report.Kept++
		}
	}
	if report.Reused, err = job.prepare(ctx); err != nil {
		return report, err
	}
	if err := job.folder.removeStale(job.world, todo); err != nil {
		return report, err
	}
	if err := job.makeAll(ctx, todo); err != nil {
		return report, err
	}
	report.Made = len(todo)
	report.World, err = job.finish(ctx)
	return report, err
}

// A tileJob makes the tiles of one world.
type tileJob struct {
	*plan
	world  *World // without its Tiles
	target profile
	folder *tileFolder
	land   *Terrain
}

// prepare settles the global part, and reports whether it was saved before.
func (j *tileJob) prepare(ctx context.Context) (reused bool, err error) {
	quiet := j.fork()
	quiet.options.Progress, quiet.global = nil, j.folder.loadGlobal()
	j.options.progress("surveying the world", 0)
	if j.land, err = quiet.terrain(ctx); err != nil {
		return false, err
	}
	span, err := quiet.global.span(func() ([2]float32, error) { return j.heightRange(ctx) })
	if err != nil {
		return false, err
	}
	j.land.shared, j.world.HeightRange = &span, span
	if j.target.settings != nil {
		j.world.Import = j.target.settings(j.world.tileManifest())
	}
	if quiet.global.saved != nil {
		return true, nil
	}
	// One small piece solves all the drainage that any tile will read.
	p, err := j.land.pieceFor(ctx, image.Rect(0, 0, 2, 2), j.world.needsTraces())
	if err == nil && j.world.needsTraces() {
		_, err = p.colors(ctx)
	}
	if err != nil {
		return false, err
	}
	return false, j.folder.saveGlobal(ctx, j.world, quiet.global)
}

// sharesRange reports whether tiles depend on the world's range of heights: for
// their 16 bits, or for the floor that models stand on.
func (j *tileJob) sharesRange() bool {
	return j.world.quantizes() || j.preset.Mesh.Base > 0 || j.preset.Mesh.Width != nil
}

// heightRange returns a range that holds every sample. If tiles depend on it, and
// the world could be built in one piece, it is exact, so that they equal that
// piece. Otherwise it is the bounds that the terrain guarantees.
func (j *tileJob) heightRange(ctx context.Context) ([2]float32, error) {
	all := j.land.Bounds()
	if !j.sharesRange() || max(all.Dx(), all.Dy()) > heightmap.MaxSide {
		return j.land.limits(), nil
	}
	const side = 1025
	span := [2]float32{math.MaxFloat32, -math.MaxFloat32}
	for y := 0; y < all.Max.Y-1; y += side - 1 {
		j.options.progress("finding the range of heights", float64(y)/float64(all.Max.Y))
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

func (j *tileJob) makeAll(ctx context.Context, todo []int) error {
	group, inner := errgroup.WithContext(ctx)
	group.SetLimit(min(runtime.GOMAXPROCS(0), max(samplesInFlight/(j.world.side()*j.world.side()), 1)))
	var showing sync.Mutex
	done := 0
	for _, i := range todo {
		if inner.Err() != nil {
			break
		}
		group.Go(func() error {
			err := j.make(inner, i)
			showing.Lock()
			defer showing.Unlock()
			done++
			j.options.progress(fmt.Sprintf("tile %d of %d", done, len(todo)), float64(done)/float64(len(todo)))
			return err
		})
	}
	return cmp.Or(group.Wait(), ctx.Err())
}

func (j *tileJob) make(ctx context.Context, i int) error {
	tile := j.world.tile(i)
	r := j.world.Bounds(tile.X, tile.Y)
	p, err := j.land.pieceFor(ctx, r, j.world.needsTraces())
	if err != nil {
		return err
	}
	p.placed = true
	tile.HeightRange[0], tile.HeightRange[1] = p.heights.Range()
	set := assetSet{Piece: p, maps: p, suffix: j.world.suffix(i), lods: j.world.LODs}
	if j.target.abuts {
		set.maps = p.cropped(image.Rectangle{r.Min, r.Max.Sub(image.Pt(1, 1))})
	}
	set.size = set.maps.heights.Rect.Size()
	_, err = j.land.write(j.folder.dir, 0, func(out *output) error {
		out.hashed, set.out = true, out
		if err := set.add(ctx, j.target.assets, j.world.Maps); err != nil {
			return err
		}
		tile.Files = out.files
		return out.addJSON(ctx, j.folder.receiptName(i), "", tile)
	})
	return err
}

// finish writes the manifest if no tile is left to make. Every shard tries after
// its own last tile, so the last to end succeeds.
func (j *tileJob) finish(ctx context.Context) (*World, error) {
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
	if !j.sharesRange() {
		world.HeightRange = found
	}
	_, err := j.write(j.folder.dir, 1, func(out *output) error { return out.addJSON(ctx, manifestName, "", world) })
	return &world, err
}
