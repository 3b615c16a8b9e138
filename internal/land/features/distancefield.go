package features

import (
	"image"
	"math"

	"github.com/terrain/terrain/internal/base/plane"
	"github.com/terrain/terrain/internal/land/landform"
)

// A distanceField is a grid of signed distances to a ring, negative inside it.
type distanceField struct {
	*landform.Patch
	corner plane.Point
}

func distanceFieldOf(ring []plane.Point) distanceField {
	const cells = 128
	edge := plane.Rings(ring)
	box := edge.Box().Grown(edge.Box().Span() / 2)
	frame := landform.Frame{Extent: [2]float64{box.Span(), box.Span()}, Cells: image.Pt(cells, cells)}
	f := distanceField{frame.NewPatch(frame.Bounds(), 0), box.Min}
	f.EachBlock(plane.Box{Max: f.Extent}, func(block landform.Block) {
		near := edge.Edge(plane.BoxOf(block.Box.Min.Plus(f.corner), block.Box.Max.Plus(f.corner)), math.MaxFloat32)
		for i, at := range block.Samples() {
			f.Height.Data[i] = float32(near.Outside(at.Plus(f.corner)))
		}
	})
	return f
}

// inradius returns the radius of the largest circle within the ring.
func (f distanceField) inradius() float64 {
	deepest, _ := f.Height.Range()
	return max(-float64(deepest), f.Height.Cell/2)
}

// box returns the area that the field covers.
func (f distanceField) box() plane.Box { return plane.BoxOf(f.corner, f.corner.Plus(f.Extent)) }

// placeOf returns where the i-th sample lies.
func (f distanceField) placeOf(i int) plane.Point {
	columns := f.Height.Rect.Dx()
	return f.corner.Plus(plane.Point{float64(i % columns), float64(i / columns)}.Times(f.Height.Cell))
}

// each visits every sample, from many goroutines.
func (f distanceField) each(visit func(i int, at plane.Point)) {
	f.EachBlock(plane.Box{Max: f.Extent}, func(block landform.Block) {
		for i, at := range block.Samples() {
			visit(i, at.Plus(f.corner))
		}
	})
}
