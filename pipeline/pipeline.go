// Package pipeline turns a preset into a terrain, and a terrain into maps,
// meshes, pictures and files.
//
// [New] settles the bounded global part of a terrain: its height range, and its
// drainage if it is eroded. Any window can then be made alone, and equals that
// part of the whole bit for bit.
//
// Functions that write files replace them all together or not at all;
// [WriteTiles] does so tile by tile. They never overwrite the preset or a file
// that it imports.
package pipeline

import (
	"context"
	"io/fs"

	"github.com/terrain/terrain/internal/base/cache"
	"github.com/terrain/terrain/internal/cover"
	"github.com/terrain/terrain/internal/plan"
	"github.com/terrain/terrain/presets"
)

// Options say where files are read, where progress and notes go, and what is cached.
// The zero value is ready to use.
type Options struct {
	// Files, unless nil, stands for the preset's folder, and layers can read
	// nothing outside it.
	Files fs.FS
	// MaxSide, unless 0, caps the preset's size, for a quick look at the same land.
	MaxSide int
	// Draft makes that look quicker still, by eroding on a coarse grid: the land
	// keeps its broad shape, but has other valleys and rivers. It has no effect on
	// tiles, or if the preset's size is within MaxSide.
	Draft bool
	// Progress, unless nil, is told of the task at hand and the share of it that
	// is done. Note, unless nil, is told of defaults that were assumed, of flaws
	// in imported files, and of results that are surely not what was meant.
	// Either may be called from any goroutine.
	Progress func(task string, done float64)
	Note     func(text string)
	// Cache, unless nil, keeps work from one terrain for the next.
	Cache *Cache
	// Sources and Steps hold the caller's own code, by the names that a preset's
	// "custom" keys give.
	Sources map[string]Source
	Steps   map[string]Step
}

func (o Options) internal() plan.Options {
	out := plan.Options{Files: o.Files, MaxSide: o.MaxSide, Draft: o.Draft, Progress: o.Progress}
	if o.Note != nil {
		out.Note = func(_, text string) { o.Note(text) }
	}
	out.Sources, out.Steps = programs(o.Sources, o.Steps)
	if o.Cache != nil {
		out.Cache = o.Cache.stages
	}
	return out
}

// A Cache keeps the result of each stage of a terrain, so that a changed preset
// redoes only what depends on the change. Results are the same bytes with it and
// without. It is safe for use by many goroutines.
type Cache struct{ stages *cache.Cache }

// NewCache returns a cache that holds at most maxBytes, and drops what was used
// longest ago. 256 MiB suits a terrain of 1025 samples a side.
func NewCache(maxBytes int64) *Cache { return &Cache{cache.New(maxBytes)} }

// New prepares the terrain that p describes. Later changes to p do not affect it.
func New(ctx context.Context, p *presets.Preset, o Options) (*Terrain, error) {
	settled, err := plan.New(p, o.internal())
	if err != nil {
		return nil, err
	}
	land, err := cover.Build(ctx, settled)
	if err != nil {
		return nil, err
	}
	return &Terrain{land}, nil
}

// Check reports the faults that [New] would find in a preset, such as a missing
// file, without the work of making a terrain.
func Check(ctx context.Context, preset *presets.Preset, o Options) error {
	settled, err := plan.New(preset, o.internal())
	if err != nil {
		return err
	}
	return cover.Check(ctx, settled)
}
