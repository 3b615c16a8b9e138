package landform

import (
	"context"
	"image"
	"math/bits"
	"slices"

	"github.com/terrain/terrain/internal/base/cache"
)

// A window names a cached patch of one stage and frame.
type window struct {
	Rect     image.Rectangle
	Channels ChannelSet
}

// windowsListed bounds the search for an overlap, since an endless world has no limit on windows.
const windowsListed = 64

// Cached returns s with its patches kept in c. The key stands for all that s
// depends on. A window that overlaps a kept one computes only the rest, so a
// later step may ask for a wider halo without s being done again.
func (s Stage) Cached(c *cache.Cache, key cache.Key) Stage {
	if c == nil {
		return s
	}
	out := s
	out.Fill = func(ctx context.Context, p *Patch) error {
		frame, want := key.With(p.Cells, p.Time, p.omits), window{p.Height.Rect, p.set() & s.Has}
		listed, _ := cache.Get[[]window](c, frame)
		kept := bestOverlap(c, frame, listed, want)
		if kept != nil && want.Rect.In(kept.Height.Rect) {
			p.copyFrom(kept, want.Rect)
			return nil
		}
		if err := s.fillAround(ctx, p, kept); err != nil {
			return err
		}
		bytes := 4 * int64(len(p.Height.Data)) * int64(1+bits.OnesCount8(uint8(want.Channels)))
		if !c.Takes(bytes) {
			return nil
		}
		kept = Frame{Extent: p.Extent, Cells: p.Cells}.NewPatch(want.Rect, want.Channels)
		kept.copyFrom(p, want.Rect)
		c.Put(frame.With(want), kept, bytes)
		listed = slices.Concat([]window{want}, listed[:min(len(listed), windowsListed-1)])
		const windowBytes = 40
		c.Put(frame, listed, windowBytes*int64(len(listed)))
		return nil
	}
	return out
}

// bestOverlap returns the kept patch that holds most of a window, unless that is
// too little to repay the halos of the strips around it.
func bestOverlap(c *cache.Cache, frame cache.Key, listed []window, want window) (best *Patch) {
	area := func(r image.Rectangle) int { return r.Dx() * r.Dy() }
	most := area(want.Rect) / 2
	for _, w := range listed {
		shared := area(w.Rect.Intersect(want.Rect))
		if shared <= most || want.Channels&^w.Channels != 0 {
			continue
		}
		if kept, ok := cache.Get[*Patch](c, frame.With(w)); ok {
			best, most = kept, shared
		}
	}
	return best
}

// fillAround copies the part of p that kept covers, and fills the rest. kept may be nil.
func (s Stage) fillAround(ctx context.Context, p, kept *Patch) error {
	if kept == nil {
		return s.Fill(ctx, p)
	}
	outer := p.Height.Rect
	inner := outer.Intersect(kept.Height.Rect)
	p.copyFrom(kept, inner)
	for _, strip := range []image.Rectangle{
		image.Rect(outer.Min.X, outer.Min.Y, outer.Max.X, inner.Min.Y),
		image.Rect(outer.Min.X, inner.Max.Y, outer.Max.X, outer.Max.Y),
		image.Rect(outer.Min.X, inner.Min.Y, inner.Min.X, inner.Max.Y),
		image.Rect(inner.Max.X, inner.Min.Y, outer.Max.X, inner.Max.Y),
	} {
		if strip.Empty() {
			continue
		}
		part := p.like(strip)
		if err := s.Fill(ctx, part); err != nil {
			return err
		}
		p.copyFrom(part, strip)
	}
	return nil
}
