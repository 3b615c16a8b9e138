package features

import (
	"image"
	"math"

	"github.com/terrain/terrain/internal/base/exact"
	"github.com/terrain/terrain/internal/base/plane"
	"github.com/terrain/terrain/internal/land/landform"
)

// A distanceField is a grid of signed distances to a ring, negative inside it.
type distanceField struct {
	*landform.Patch
	corner plane.Point
}

// distanceFieldOf returns a field with room around the ring for a shore to stray in.
func distanceFieldOf(ring []plane.Point) distanceField {
	edge := plane.Rings(ring)
	return distanceFieldAround(edge, edge.Box().Span()/2)
}

// distanceFieldAround returns a field that reaches a margin beyond an edge.
func distanceFieldAround(edge *plane.Segments, margin float64) distanceField {
	const cells = 128
	box := edge.Box().Grown(margin)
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

// at interpolates the distance at a place.
func (f distanceField) at(place plane.Point) float64 {
	cells := place.Minus(f.corner).Times(1 / f.Height.Cell)
	return exact.BilinearClamped(f.Height.Data, f.Height.Rect, cells[0], cells[1])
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
