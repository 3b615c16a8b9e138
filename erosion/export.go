package erosion

import (
	"context"
	"image"
	"math"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/internal/exact"
	"github.com/terrain/terrain/internal/work"
)

// export resamples the level onto the given cells, and stores block r in dst.
func (l level) export(ctx context.Context, cells image.Point, r image.Rectangle, dst *Land) error {
	scale := heightmap.Scale{From: l.cells, To: cells}
	g, err := l.covering(ctx, scale.Source(r), l.cells == cells && dst.Water == nil)
	if err != nil {
		return err
	}
	water := l.water(g, dst.Water != nil)
	resample := func(src *heightmap.Grid) *heightmap.Grid {
		if src == nil || l.cells == cells {
			return src
		}
		out := heightmap.New(r, dst.Height.Cell)
		scale.Resample(out, src)
		return out
	}
	height, cover := resample(g.height), resample(g.cover)
	if l.cells != cells {
		if err := l.restoreDetail(ctx, cells, height, cover); err != nil {
			return err
		}
	}
	store := func(dst, src *heightmap.Grid, convert func(float32) float32) {
		work.Rows(r.Min.Y, r.Max.Y, func(y int) {
			row := dst.Data[dst.Index(r.Min.X, y):][:r.Dx()]
			for x, v := range src.Data[src.Index(r.Min.X, y):][:r.Dx()] {
				row[x] = convert(v)
			}
		})
	}
	store(dst.Height, height, func(z float32) float32 { return z })
	if dst.Sediment != nil {
		store(dst.Sediment, cover, func(c float32) float32 { return exact.Clamp(c, 0, 1) })
	}
	if dst.Flow != nil && g.discharge != nil {
		store(dst.Flow, resample(g.discharge), flowOf)
	}
	if water != nil {
		store(dst.Water, resample(water), func(d float32) float32 { return max(d, 0) })
	}
	if dst.River != nil && g.discharge != nil {
		discharge := resample(g.discharge)
		for y := r.Min.Y; y < r.Max.Y; y++ {
			for x := r.Min.X; x < r.Max.X; x++ {
				nearest := image.Pt(nearestOf(x, cells.X, l.cells.X), nearestOf(y, cells.Y, l.cells.Y))
				dst.Lake.Set(x, y, noLake)
				if level := g.lake.At(nearest.X, nearest.Y); level > height.At(x, y) {
					dst.Lake.Set(x, y, level)
				}
				if height.At(x, y) >= float32(l.options.SeaLevel) {
					dst.River.Set(x, y, l.riverDepth(discharge.At(x, y)))
				}
			}
		}
	}
	return nil
}

func nearestOf(i, from, to int) int { return int(math.Round(float64(i) * float64(to) / float64(from))) }

// covering returns the window r. If it is only to be read, it may be all of a
// solved level, which saves copying it.
func (l level) covering(ctx context.Context, r image.Rectangle, onlyRead bool) (*ground, error) {
	if onlyRead && l.index <= drainageLevel && r.In(l.domain()) {
		return l.shared(ctx)
	}
	return l.window(ctx, r)
}

// flowOf maps discharge to a flow of 0 where a hundred-thousandth of the terrain
// drains by, and of 1 at about a twentieth.
func flowOf(discharge float32) float32 {
	// A float's bits are its binary logarithm, to within a tenth.
	log2 := float32(float32(math.Float32bits(max(discharge, 1e-9)))/(1<<23)) - 127
	return exact.Clamp(float32((log2+9)/6), 0, 1)
}

// water returns the depth of lakes and rivers, if it is wanted and known.
func (l level) water(g *ground, wanted bool) *heightmap.Grid {
	if !wanted || g.discharge == nil {
		return nil
	}
	out, sea := l.grid(g.height.Rect), float32(l.options.SeaLevel)
	work.Rows(out.Rect.Min.Y, out.Rect.Max.Y, func(y int) {
		depth, lake, discharge := out.Row(y), g.lake.Row(y), g.discharge.Row(y)
		for x, z := range g.height.Row(y) {
			if z >= sea {
				depth[x] = max(lake[x]-z, l.riverDepth(discharge[x]))
			}
		}
	})
	return out
}

// riverDepth is 0 below a discharge that the Rivers option sets.
func (l level) riverDepth(discharge float32) float32 {
	if l.options.Rivers == 0 {
		return 0
	}
	// A coarse grid draws every river wide, so it draws only the larger ones.
	coarseness := max(float32(1<<drainageLevel)/l.perBaseCell(), 1)
	least := 0.02 * exact.Sqrt(coarseness*exact.Sqrt(coarseness)) / float32(l.options.Rivers)
	return exact.Clamp(float32(40*(discharge-least)), 0, 6)
}
