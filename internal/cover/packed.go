package cover

import (
	"image"
	"math"
	"slices"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/internal/base/exact"
	"github.com/terrain/terrain/internal/base/work"
)

// A packedGrid holds a grid in less memory, row by row. Its zero value stands for no grid.
type packedGrid struct {
	rect image.Rectangle
	cell float64
	rows []packedRow
}

// A packedRow is one packed row. unpack writes its samples from index first on into out, which must hold zeros.
type packedRow interface {
	unpack(out []float32, first int)
}

// add packs some rows of a grid whose bounds are whole. A nil band adds nothing.
func (p *packedGrid) add(whole image.Rectangle, band *heightmap.Grid, pack func([]float32) packedRow) {
	if band == nil {
		return
	}
	if p.rows == nil {
		*p = packedGrid{whole, band.Cell, make([]packedRow, whole.Dy())}
	}
	work.Rows(band.Rect.Min.Y, band.Rect.Max.Y, func(y int) { p.rows[y-whole.Min.Y] = pack(band.Row(y)) })
}

// crop returns the samples in r, which lies within the grid, or nil if there is no grid.
func (p *packedGrid) crop(r image.Rectangle) *heightmap.Grid {
	if p.rows == nil {
		return nil
	}
	g := heightmap.New(r, p.cell)
	for y := r.Min.Y; y < r.Max.Y; y++ {
		p.rows[y-p.rect.Min.Y].unpack(g.Row(y), r.Min.X-p.rect.Min.X)
	}
	return g
}

// shares are values from 0 to 1, as finely as a 16-bit map stores them.
type shares []uint16

func packShares(values []float32) packedRow {
	row := make(shares, len(values))
	for i, v := range values {
		row[i] = uint16(float32(math.MaxUint16*exact.Clamp(v, 0, 1)) + 0.5)
	}
	return row
}

func (s shares) unpack(out []float32, first int) {
	for i, v := range s[first:][:len(out)] {
		out[i] = float32(v) / math.MaxUint16
	}
}

// A sparseRow is mostly zeros, and keeps the runs of other values exactly.
type sparseRow struct {
	runs   [][2]int32 // from and to
	values []float32
}

func packSparse(values []float32) packedRow {
	var row sparseRow
	for i, v := range values {
		if v == 0 {
			continue
		}
		if i == 0 || values[i-1] == 0 {
			row.runs = append(row.runs, [2]int32{int32(i)})
		}
		row.runs[len(row.runs)-1][1], row.values = int32(i+1), append(row.values, v)
	}
	return sparseRow{slices.Clone(row.runs), slices.Clone(row.values)} // cloning drops the spare capacity
}

func (s sparseRow) unpack(out []float32, first int) {
	values := s.values
	for _, run := range s.runs {
		from, to := int(run[0])-first, int(run[1])-first
		if to > 0 && from < len(out) {
			copy(out[max(from, 0):], values[max(-from, 0):to-from])
		}
		values = values[to-from:]
	}
}
