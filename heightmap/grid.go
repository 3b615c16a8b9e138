// Package heightmap holds terrain as a grid of heights, with filters and the
// maps derived from it. File formats are in package heightio.
//
// Heights are metres. Row 0 is north and x runs east. A grid may be a window
// of a larger one, and keeps that one's coordinates, as an image.Image does.
//
// Methods that return no error expect a grid that passes [Grid.Check], and may
// panic on any other.
package heightmap

import (
	"errors"
	"fmt"
	"image"
	"math"
	"slices"
)

// MaxSide is the most samples a side of a grid that is built or read in one piece.
const MaxSide = 16385

// A Grid is a rectangle of samples on square cells.
type Grid struct {
	// Rect is the samples that the grid holds.
	Rect image.Rectangle
	// Cell is the distance between neighbouring samples, in metres.
	Cell float64
	// Data holds the rows, north first, with no gaps between them.
	Data []float32
}

// New returns a grid of zeros.
func New(r image.Rectangle, cell float64) *Grid {
	return &Grid{Rect: r, Cell: cell, Data: make([]float32, r.Dx()*r.Dy())}
}

// Check returns an error unless g has samples, as many as Rect says, on cells of
// a positive size. It does not look at their values. Any companions that are not
// nil must pass too, and have the same Rect.
func (g *Grid) Check(companions ...*Grid) error {
	switch {
	case g == nil || g.Rect.Empty():
		return errors.New("the grid has no samples")
	case float64(len(g.Data)) != float64(g.Rect.Dx())*float64(g.Rect.Dy()):
		return fmt.Errorf("the grid is %dx%d but holds %d samples", g.Rect.Dx(), g.Rect.Dy(), len(g.Data))
	case !(g.Cell > 0) || math.IsInf(g.Cell, 0):
		return fmt.Errorf("the cell size is %g m; it must be positive and finite", g.Cell)
	}
	for _, other := range companions {
		if other == nil {
			continue
		}
		if other.Rect != g.Rect {
			return fmt.Errorf("one grid covers %v, but another covers %v", g.Rect, other.Rect)
		}
		if err := other.Check(); err != nil {
			return err
		}
	}
	return nil
}

// Index returns where the sample (x, y) lies in Data.
func (g *Grid) Index(x, y int) int {
	return (y-g.Rect.Min.Y)*g.Rect.Dx() + x - g.Rect.Min.X
}

// At returns the sample (x, y), which must lie in Rect.
func (g *Grid) At(x, y int) float32 { return g.Data[g.Index(x, y)] }

// Set changes the sample (x, y), which must lie in Rect.
func (g *Grid) Set(x, y int, v float32) { g.Data[g.Index(x, y)] = v }

// Row returns row y, west first. It shares the grid's memory.
func (g *Grid) Row(y int) []float32 {
	width := g.Rect.Dx()
	return g.Data[g.Index(g.Rect.Min.X, y):][:width:width]
}

// Extent returns the distances from the first sample to the last, west to east
// and north to south, in metres.
func (g *Grid) Extent() (x, y float64) {
	return float64(g.Cell * float64(g.Rect.Dx()-1)), float64(g.Cell * float64(g.Rect.Dy()-1))
}

// Range returns the lowest and the highest sample.
func (g *Grid) Range() (lo, hi float32) {
	if len(g.Data) == 0 {
		return 0, 0
	}
	lo, hi = g.Data[0], g.Data[0]
	for _, v := range g.Data {
		if v < lo {
			lo = v
		}
		if v > hi {
			hi = v
		}
	}
	return lo, hi
}

// Clone returns a copy of g.
func (g *Grid) Clone() *Grid {
	return &Grid{Rect: g.Rect, Cell: g.Cell, Data: slices.Clone(g.Data)}
}

// Crop returns a copy of the samples in r. Where r reaches outside the grid,
// the nearest edge sample is repeated.
func (g *Grid) Crop(r image.Rectangle) *Grid {
	out := New(r, g.Cell)
	g.copyTo(out)
	return out
}

func (g *Grid) copyTo(out *Grid) {
	r := out.Rect
	// Columns [from, to) of the result lie inside the grid.
	from := min(max(g.Rect.Min.X-r.Min.X, 0), r.Dx())
	to := min(max(g.Rect.Max.X-r.Min.X, 0), r.Dx())
	for y := r.Min.Y; y < r.Max.Y; y++ {
		src, dst := g.Row(min(max(y, g.Rect.Min.Y), g.Rect.Max.Y-1)), out.Row(y)
		for x := range from {
			dst[x] = src[0]
		}
		if from < to {
			copy(dst[from:to], src[r.Min.X+from-g.Rect.Min.X:])
		}
		for x := to; x < len(dst); x++ {
			dst[x] = src[len(src)-1]
		}
	}
}

// Wrap returns a copy of the samples in r, treating g as a tile that repeats every
// period samples. The period must be from 1 to the grid's size.
func (g *Grid) Wrap(r image.Rectangle, period image.Point) *Grid {
	out := New(r, g.Cell)
	tile := image.Rectangle{g.Rect.Min, g.Rect.Min.Add(period)}
	for y := r.Min.Y; y < r.Max.Y; y++ {
		start := image.Pt(r.Min.X, y).Mod(tile)
		src, dst := g.Row(start.Y)[:period.X], out.Row(y)
		for n := copy(dst, src[start.X-tile.Min.X:]); n < len(dst); {
			n += copy(dst[n:], src)
		}
	}
	return out
}
