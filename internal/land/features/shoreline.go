package features

import (
	"cmp"
	"image"
	"math"
	"slices"

	"github.com/terrain/terrain/internal/base/choices"
	"github.com/terrain/terrain/internal/base/exact"
	"github.com/terrain/terrain/internal/base/plane"
	"github.com/terrain/terrain/internal/land/hydro"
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

// shoreline returns an outline with its corners rounded and bays added. Like a natural shore, it reaches out
// over low ground and draws back from high ground.
func (b *builder) shoreline(outline []plane.Point, roughness float64) ([]plane.Point, error) {
	if roughness == 0 {
		return outline, nil
	}
	f := distanceFieldOf(outline)
	const cells = 32
	ground, err := b.survey(plane.BoxOf(f.corner, f.corner.Plus(f.Extent)), f.Extent[0]/cells)
	if err != nil {
		return nil, err
	}
	around := choices.Names(plane.Spaced(plane.Closed(outline), ground.cell[0]), ground.height)
	slices.Sort(around)
	const gentlest = 2 // metres; less relief than this hardly steers a shore
	middle, relief := around[len(around)/2], max(around[len(around)*3/4]-around[len(around)/4], gentlest)

	const wear, bays, contours, wavelength, coves = 0.3, 0.45, 0.5, 1.3, 0.04 // in inradii, at full roughness
	inradius := f.inradius()
	f.Height.Blur(float64(wear * roughness * inradius))
	f.EachBlock(plane.Box{Max: f.Extent}, func(block landform.Block) {
		for i, at := range block.Samples() {
			at = at.Plus(f.corner)
			above := (ground.height(at) - middle) / relief
			back := float64(bays*b.noiseAt(at, float64(wavelength*inradius))) + contours*above/exact.Hypot(above, 1)
			f.Height.Data[i] += float32(roughness * inradius * back)
		}
	})
	f.Height.Blur(float64(coves * inradius))
	lakes := hydro.Outline(f.Height, f.Height, f.Extent)
	if lakes == nil { // the outline is thinner than the cells
		return outline, nil
	}
	byArea := func(a, b hydro.Lake) int { return cmp.Compare(plane.Area(a.Outline), plane.Area(b.Outline)) }
	return shifted(slices.MaxFunc(lakes, byArea).Outline, f.corner), nil
}

// shifted moves points in place.
func shifted(points []plane.Point, by plane.Point) []plane.Point {
	for i := range points {
		points[i] = points[i].Plus(by)
	}
	return points
}
