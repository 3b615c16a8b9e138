package geomorph

import (
	"context"
	"image"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/internal/base/exact"
	"github.com/terrain/terrain/internal/base/work"
)

// Fill sets the grids of dst to a window of the terrain as sampled on the given
// number of cells.
func (m *Model) Fill(ctx context.Context, cells image.Point, dst Land) error {
	if err := dst.check(cells); err != nil {
		return err
	}
	for _, trace := range []*grid{dst.Flow, dst.Sediment, dst.Basin} { // a process may leave some of them unset
		setAll(trace, 0)
	}
	setAll(dst.Rain, m.rainfall())
	l := m.level(m.first)
	for max(l.cells.X, l.cells.Y) < max(cells.X, cells.Y) {
		l = m.level(l.index + 1)
	}
	if m.isIdle || l.index == 0 { // only detail makes results from level 0, which is its input
		return m.source.fill(ctx, cells, dst.Height)
	}
	if err := l.prepare(ctx, cells, dst.Height.Rect); err != nil {
		return err
	}
	return l.eachBlock(ctx, dst.Height.Rect, func(l level, r image.Rectangle) error { return l.fillBlock(ctx, cells, r, dst) })
}

// eachBlock visits the blocks of r on all cores, each with scratch memory for its grids.
func (l level) eachBlock(ctx context.Context, r image.Rectangle, visit func(level, image.Rectangle) error) error {
	parts := blocks(r)
	return work.Each(ctx, len(parts), func(i int) error {
		s := scratches.Get().(*scratch)
		defer scratches.Put(s)
		s.lent = 0
		return visit(l.using(s), parts[i])
	})
}

func setAll(g *grid, v float32) {
	if g != nil {
		for i := range g.Data {
			g.Data[i] = v
		}
	}
}

// blocks cuts r into even parts, large enough that their halos cost little and
// small enough to bound memory.
func blocks(r image.Rectangle) []image.Rectangle {
	const side = 600
	nx, ny := (r.Dx()+side-1)/side, (r.Dy()+side-1)/side
	var parts []image.Rectangle
	for j := range ny {
		for i := range nx {
			parts = append(parts, image.Rect(i*r.Dx()/nx, j*r.Dy()/ny, (i+1)*r.Dx()/nx, (j+1)*r.Dy()/ny).Add(r.Min))
		}
	}
	return parts
}

// fillBlock resamples the level onto the given cells, and stores block r in dst.
func (l level) fillBlock(ctx context.Context, cells image.Point, r image.Rectangle, dst Land) error {
	need := heightmap.Scale{From: l.cells, To: cells}.Source(r)
	if l.index < l.wholeLevels && !l.Tileable {
		need = l.domain() // resampling repeats its edges, so a small terrain's halo needs no huge copy
	}
	from, err := l.window(ctx, need)
	if err != nil {
		return err
	}
	g := &ground{height: from.height, cover: from.cover, added: from.added, drainage: from.drainage}
	if dst.Flow != nil {
		g.flow = from.flow
	}
	g = g.mapped(func(src *grid) *grid { return l.resampled(src, cells, r) })
	if err := l.process.finish(ctx, l, cells, g, dst); err != nil {
		return err
	}
	store(dst.Height, g.height)
	storeShares(dst.Sediment, g.cover)
	storeShares(dst.Flow, g.flow)
	return nil
}

// resampled returns window r, on the given cells, of a grid of this level.
func (l level) resampled(src *grid, cells image.Point, r image.Rectangle) *grid {
	out := l.scratch.grid(r, l.source.Extent[0]/float64(cells.X))
	heightmap.Scale{From: l.cells, To: cells}.Resample(out, src)
	return out
}

// store copies src into its place in dst, if both exist.
func store(dst, src *grid) {
	if dst == nil || src == nil {
		return
	}
	for y := src.Rect.Min.Y; y < src.Rect.Max.Y; y++ {
		copy(dst.Data[dst.Index(src.Rect.Min.X, y):], src.Row(y))
	}
}

// storeShares is like store, and first limits src to 0 to 1.
func storeShares(dst, src *grid) {
	if dst != nil && src != nil {
		each(src, func(i int) { src.Data[i] = exact.Clamp(src.Data[i], 0, 1) })
		store(dst, src)
	}
}
