package landform

import (
	"context"
	"image"
	"sync/atomic"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/internal/base/cache"
)

// reread returns a window of the stage before the running step, on coarser cells. Slope masks and wide
// blurs need this. Each would run all the earlier steps again, so those keep their results.
func (f Frame) reread(ctx context.Context, cells image.Point, r image.Rectangle) (*heightmap.Grid, error) {
	f.Cells, f.isReread = cells, true
	return f.before.sample(ctx, f, r)
}

// rereadBytes bounds what a chain of steps keeps: 64 patches of 512² samples.
const rereadBytes = 64 << 20

// rereadStages numbers the stages that keep rereads, which gives each a key of its own.
var rereadStages atomic.Uint64

// keepingRereads returns s with the patches kept that [Frame.reread] asks for.
func (s Stage) keepingRereads() Stage {
	if s.rereads == nil {
		s.rereads = cache.New(rereadBytes)
	}
	out, kept := s, s.Cached(s.rereads, cache.Key{}.With(rereadStages.Add(1)))
	out.Fill = func(ctx context.Context, p *Patch) error {
		if p.isReread {
			return kept.Fill(ctx, p)
		}
		return s.Fill(ctx, p)
	}
	return out
}
