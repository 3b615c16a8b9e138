package landform

import (
	"context"

	"github.com/terrain/terrain/internal/base/work"
)

// Kept returns s with all of one frame filled once and held, with every channel and a margin of
// one sample. Later windows within it are copies, and any other window is filled as before.
func (s Stage) Kept(f Frame) Stage {
	var kept work.Lazy[*Patch]
	whole, out := f.Bounds().Inset(-1), s
	out.Fill = func(ctx context.Context, p *Patch) error {
		if p.Cells != f.Cells || p.Time != f.Time || p.omits != f.omits || !p.Height.Rect.In(whole) {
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
	return out
}
