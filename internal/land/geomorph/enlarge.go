package geomorph

import (
	"context"
	"image"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/internal/base/exact"
	"github.com/terrain/terrain/internal/base/work"
)

// parentWindow returns the parent's samples that enlarge reads to fill r.
func parentWindow(r image.Rectangle) image.Rectangle {
	return image.Rect(r.Min.X>>1, r.Min.Y>>1, (r.Max.X+1)>>1, (r.Max.Y+1)>>1).Inset(-2)
}

// enlarge doubles the resolution of the parent's ground, which covers parentWindow(r).
func (l level) enlarge(parent *ground, r image.Rectangle) *ground {
	return parent.mapped(func(g *grid) *grid { return l.enlargeGrid(g, r) })
}

// enlargeGrid gives what [heightmap.Scale] would, but for rounding, several times
// as fast: every new sample lies halfway between old ones.
func (l level) enlargeGrid(parent *grid, r image.Rectangle) *grid {
	out, source := l.grid(r), parentWindow(r)
	parentRow := func(y int) []float32 { return parent.Data[parent.Index(source.Min.X, y):][:source.Dx()] }
	const rowsPerRun = 32
	work.Jobs((r.Dy()+rowsPerRun-1)/rowsPerRun, func(run int) {
		between := make([]float32, source.Dx())
		for y := r.Min.Y + run*rowsPerRun; y < min(r.Min.Y+(run+1)*rowsPerRun, r.Max.Y); y++ {
			line := parentRow(y >> 1)
			if y&1 != 0 {
				a, c, d := parentRow(y>>1-1), parentRow(y>>1+1), parentRow(y>>1+2)
				for i, b := range line {
					between[i] = halfway(a[i], b, c[i], d[i])
				}
				line = between
			}
			enlargeRow(out.Row(y), line[r.Min.X>>1-source.Min.X-1:], r.Min.X&1)
		}
	})
	return out
}

// enlargeRow doubles a line of samples. The row begins at line[1], or if odd is 1, halfway from there to line[2].
func enlargeRow(row, line []float32, odd int) {
	for i, at := odd, odd+1; i < len(row); i, at = i+2, at+1 {
		row[i] = line[at]
	}
	a, b, c := line[0], line[1], line[2]
	for i, at := 1-odd, 3; i < len(row); i, at = i+2, at+1 {
		row[i] = halfway(a, b, c, line[at])
		a, b, c = b, c, line[at]
	}
}

// halfway returns the cubic's value between b and c. Level ground stays exactly level.
func halfway(a, b, c, d float32) float32 {
	return float32(0.5*(b+c)) + float32(((b-a)+(c-d))/16)
}

// restoreDetail adds to g, which has the given cells and was made from this level,
// a share of the input's detail that was too fine for this level. Sediment hides that detail.
func (l level) restoreDetail(ctx context.Context, input Source, cells image.Point, g *ground, share float32) error {
	if share == 0 || cells == l.cells {
		return nil
	}
	r := g.height.Rect
	coarse := l.grid(heightmap.Scale{From: l.cells, To: cells}.Source(r))
	if err := input.fill(ctx, l.cells, coarse); err != nil {
		return err
	}
	smooth, fine := l.resampled(coarse, cells, r), l.scratch.grid(r, g.height.Cell)
	if err := input.fill(ctx, cells, fine); err != nil {
		return err
	}
	work.Rows(r.Min.Y, r.Max.Y, func(y int) {
		z, cover, was := g.height.Row(y), g.cover.Row(y), smooth.Row(y)
		for x, v := range fine.Row(y) {
			z[x] += float32(share * exact.Smoothstep(1, soilCover, cover[x]) * (v - was[x]))
		}
	})
	return nil
}
