package cover

import (
	"context"
	"image"
	"iter"
	"math"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/internal/base/exact"
	"github.com/terrain/terrain/internal/base/plane"
	"github.com/terrain/terrain/internal/cover/zone"
	"github.com/terrain/terrain/internal/plan"
)

func (m masker) featureDistances(
	ctx context.Context, s surface, r image.Rectangle, reach float64,
) (*heightmap.Grid, error) {
	z, err := m.zones(ctx)
	if err != nil {
		return nil, err
	}
	return m.distances(z.features[s.Feature], r, reach), nil
}

func (m masker) waterDistances(
	ctx context.Context, _ surface, r image.Rectangle, reach float64,
) (*heightmap.Grid, error) {
	z, err := m.zones(ctx)
	if err != nil {
		return nil, err
	}
	out, err := m.seaDistances(ctx, r, reach)
	if err != nil {
		return nil, err
	}
	for i, d := range m.distances(z.fresh, r, reach).Data {
		out.Data[i] = min(out.Data[i], d)
	}
	return out, nil
}

// distances returns how far each sample in r is from a zone, capped at the reach.
func (t *Terrain) distances(z zone.Zone, r image.Rectangle, reach float64) *heightmap.Grid {
	out := heightmap.New(r, t.Frame.Cell()[0])
	for square := range t.squares(r) {
		gauge := z.Gauge(t.boxOf(square), reach, t.Frame.Period())
		for y := square.Min.Y; y < square.Max.Y; y++ {
			row := out.Data[out.Index(square.Min.X, y):][:square.Dx()]
			for i := range row {
				row[i] = float32(reach)
				if !gauge.IsClear() {
					row[i] = float32(gauge.Distance(t.placeOf(square.Min.X+i, y)))
				}
			}
		}
	}
	return out
}

// seaDistances returns how far each sample in r is from the sea, capped at the reach.
// The longer the reach, the coarser the ground that it searches, which bounds the cost.
func (t *Terrain) seaDistances(ctx context.Context, r image.Rectangle, reach float64) (*heightmap.Grid, error) {
	const cellsInReach = 24
	out, sea := heightmap.New(r, t.Frame.Cell()[0]), float32(t.Preset.SeaLevel)
	if t.Limits()[0] >= sea {
		for i := range out.Data {
			out.Data[i] = float32(reach)
		}
		return out, nil
	}
	const farthest = 4 // in extents; a sea further off is no part of the terrain
	long := max(t.Frame.Extent[0], t.Frame.Extent[1])
	searched := min(reach, farthest*long)
	side := math.Ceil(cellsInReach * long / searched)
	coarse := t.Coarsened(int(min(side, plan.MostCells))).Frame
	scale := heightmap.Scale{From: coarse.Cells, To: t.Frame.Cells}
	p := coarse.NewPatch(scale.Source(r).Inset(-zone.ShoreHalo(searched, coarse.Cell()[0])), 0)
	if err := t.Stage().Fill(ctx, p); err != nil {
		return nil, err
	}
	distances := zone.Shore(p.Height, sea, searched)
	for i, d := range distances.Data {
		if d >= float32(searched) {
			distances.Data[i] = float32(reach)
		}
	}
	scale.Resample(out, distances)
	return out, nil
}

// squares cuts a window into parts small enough for one [zone.Gauge] each. None crosses an edge at which the terrain wraps.
func (t *Terrain) squares(r image.Rectangle) iter.Seq[image.Rectangle] {
	const side = 64
	next := func(from, end, cells int) int {
		if t.Frame.Tileable {
			end = min(end, from+cells-exact.Mod(from, cells))
		}
		return min(from+side, end)
	}
	return func(yield func(image.Rectangle) bool) {
		for y := r.Min.Y; y < r.Max.Y; y = next(y, r.Max.Y, t.Frame.Cells.Y) {
			for x := r.Min.X; x < r.Max.X; x = next(x, r.Max.X, t.Frame.Cells.X) {
				if !yield(image.Rect(x, y, next(x, r.Max.X, t.Frame.Cells.X), next(y, r.Max.Y, t.Frame.Cells.Y))) {
					return
				}
			}
		}
	}
}

// placeOf returns where a sample lies, wrapped onto the terrain if that is tileable.
func (t *Terrain) placeOf(x, y int) plane.Point {
	if t.Frame.Tileable {
		x, y = exact.Mod(x, t.Frame.Cells.X), exact.Mod(y, t.Frame.Cells.Y)
	}
	cell := t.Frame.Cell()
	return plane.Point{float64(float64(x) * cell[0]), float64(float64(y) * cell[1])}
}

// boxOf returns the metres that one of the squares spans.
func (t *Terrain) boxOf(square image.Rectangle) plane.Box {
	return plane.Box{Min: t.placeOf(square.Min.X, square.Min.Y), Max: t.placeOf(square.Max.X-1, square.Max.Y-1)}
}
