package landform

import (
	"image"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/internal/base/exact"
)

// A Frame is a terrain's footprint, divided into cells, at one moment.
type Frame struct {
	Extent, Origin [2]float64 // metres east and south
	Tileable       bool
	Cells          image.Point
	Time           float64

	omits omission
	// isReread marks a request from [Frame.reread], which earlier stages keep.
	isReread bool
	// While a step or its mask runs, before is the stage before the step, and
	// ground returns that stage's heights in the patch.
	before *Stage
	ground func() (*heightmap.Grid, error)
}

// An omission is a set of forms that the reader of a stage does not want.
type omission uint8

const (
	// omitDetail leaves out the detail steps.
	omitDetail omission = 1 << iota
	// omitGullies gives the ground that water is routed on, as [geomorph.Land.ForRouting] describes it.
	omitGullies
)

// Cell returns the size of a cell.
func (f Frame) Cell() [2]float64 {
	return [2]float64{f.Extent[0] / float64(f.Cells.X), f.Extent[1] / float64(f.Cells.Y)}
}

// Period returns the distances after which the terrain repeats, or zeros.
func (f Frame) Period() [2]float64 {
	if f.Tileable {
		return f.Extent
	}
	return [2]float64{}
}

// Bounds returns the samples that lie on the terrain.
func (f Frame) Bounds() image.Rectangle { return image.Rect(0, 0, f.Cells.X+1, f.Cells.Y+1) }

// Side returns the cells along the longer side.
func (f Frame) Side() int { return max(f.Cells.X, f.Cells.Y) }

// WithSide returns the frame with the given number of cells on its longer side.
func (f Frame) WithSide(cells int) Frame {
	long := max(f.Extent[0], f.Extent[1])
	along := func(extent float64) int { return max(int(float64(cells)*extent/long+0.5), 1) }
	f.Cells = image.Pt(along(f.Extent[0]), along(f.Extent[1]))
	return f
}

// place returns how far east (axis 0) or south (axis 1) of the north-west corner
// sample i lies.
func (f Frame) place(axis, i int) float64 {
	if f.Tileable {
		i = exact.Mod(i, [2]int{f.Cells.X, f.Cells.Y}[axis])
	}
	return float64(float64(i) * f.Cell()[axis])
}

// columns returns the metres east of each column of r, so that loops need not divide for each sample.
func (f Frame) columns(r image.Rectangle) []float64 {
	places := make([]float64, r.Dx())
	for i := range places {
		places[i] = f.place(0, r.Min.X+i)
	}
	return places
}
