package landform

import (
	"context"
	"sync/atomic"

	"github.com/terrain/terrain/internal/base/work"
)

// Kept returns s with all of one frame filled once and held, with every channel and a margin of
// one sample. Later windows within it are copies, and any other window is filled as before.
// After a call of drop the memory is free, and every window is filled as before.
func (s Stage) Kept(f Frame) (_ Stage, drop func()) {
	var holder atomic.Pointer[work.Lazy[*Patch]]
	holder.Store(new(work.Lazy[*Patch]))
	whole, out := f.Bounds().Inset(-1), s
	out.Fill = func(ctx context.Context, p *Patch) error {
		kept := holder.Load()
		if kept == nil || p.Cells != f.Cells || p.Time != f.Time || p.omits != f.omits || !p.Height.Rect.In(whole) {
			return s.Fill(ctx, p)
		}
		from, err := kept.Get(func() (*Patch, error) {
			all := f.NewPatch(whole, s.Has)
			return all, s.Fill(ctx, all)
		})
		if err == nil {
			p.copyFrom(from, p.Height.Rect)
		}
		return err
	}
	return out, func() { holder.Store(nil) }
}
