// Package lowpoly makes a mesh of few triangles look like its terrain: it puts vertices
// on the shore, and gives each a colour that stands for the ground around it.
package lowpoly

import (
	"context"
	"image"
	"math"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/internal/base/raster"
	"github.com/terrain/terrain/mesh"
)

const (
	// rampShare is the width of the temporary ramp behind a shore, as a share of the grid's longer side.
	rampShare = 1.0 / 64
	// rampErrors is the ramp's height, as a multiple of the plain mesh's error. The mesh
	// then follows the shore to within about the ramp's width divided by rampErrors.
	rampErrors = 5
	// The ramp into the sea is shallowRamps times as wide, and shallowErrors times the error deep.
	shallowRamps, shallowErrors = 4, 4
)

// Triangulate is like [mesh.Triangulate] for a budget of triangles, but spends some of them on the
// sea's shore. A flat coast has no height error and would get no vertices, so the land behind it
// is raised by a ramp while it is triangulated.
func Triangulate(ctx context.Context, g *heightmap.Grid, sea float32, o mesh.Options) (*mesh.Mesh, float64, error) {
	m, reached, err := mesh.Triangulate(ctx, g, o)
	if lo, hi := g.Range(); err != nil || reached == 0 || lo > sea || hi <= sea {
		return m, reached, err
	}
	width := float32(max(rampShare*float64(max(g.Rect.Dx(), g.Rect.Dy())), 1))
	lifted, height := g.Clone(), float32(rampErrors*reached)
	addRamp(lifted, distances(g, width, func(z float32) bool { return z <= sea }), width, height)
	// A gentler ramp into the sea gives the shallows their own vertices, to hold their colours.
	width *= shallowRamps
	addRamp(lifted, distances(g, width, func(z float32) bool { return z > sea }), width, float32(-shallowErrors*reached))
	m, _, err = mesh.Triangulate(ctx, lifted, o)
	if err != nil {
		return nil, 0, err
	}
	for v := range m.Positions {
		at := sampleOf(m, uint32(v), g)
		m.Positions[v][2] = g.At(at.X, at.Y)
	}
	return m, errorOf(m, g), nil
}

// addRamp raises g by height, gradually over width cells of distance. It eases off at the top, so
// that its only kink is at distance 0.
func addRamp(g, distance *heightmap.Grid, width, height float32) {
	for i, d := range distance.Data {
		left := 1 - d/width
		g.Data[i] += float32(height * (1 - float32(left*left)))
	}
}

// distances returns each sample's distance in cells, up to limit, from the nearest sample
// that isOfKind accepts. It is a two-pass chamfer transform.
func distances(g *heightmap.Grid, limit float32, isOfKind func(z float32) bool) *heightmap.Grid {
	out := heightmap.New(g.Rect, g.Cell)
	for i, z := range g.Data {
		if !isOfKind(z) {
			out.Data[i] = limit
		}
	}
	w, h := g.Rect.Dx(), g.Rect.Dy()
	sweep := func(at func(x, y int) *float32) {
		for y := range h {
			for x := range w {
				d := at(x, y)
				*d = min(*d, *at(max(x-1, 0), y)+1, *at(x, max(y-1, 0))+1,
					*at(max(x-1, 0), max(y-1, 0))+math.Sqrt2, *at(min(x+1, w-1), max(y-1, 0))+math.Sqrt2)
			}
		}
	}
	sweep(func(x, y int) *float32 { return &out.Data[y*w+x] })
	sweep(func(x, y int) *float32 { return &out.Data[len(out.Data)-1-y*w-x] })
	return out
}

// errorOf returns the furthest that a mesh lies above or below a sample.
func errorOf(m *mesh.Mesh, g *heightmap.Grid) (worst float64) {
	for _, t := range m.Triangles {
		cover(m, t, g, func(x, y int, weights [3]float64) {
			off := -float64(g.At(x, y))
			for k, v := range t {
				off += float64(weights[k] * float64(m.Positions[v][2]))
			}
			worst = max(worst, math.Abs(off))
		})
	}
	return worst
}

// sampleOf returns the sample of g that a vertex was made from.
func sampleOf(m *mesh.Mesh, v uint32, g *heightmap.Grid) image.Point {
	east, north := math.Round(float64(m.Positions[v][0])/g.Cell), math.Round(float64(m.Positions[v][1])/g.Cell)
	return image.Pt(g.Rect.Min.X+int(east), g.Rect.Max.Y-1-int(north))
}

// cover visits the samples of g under a triangle.
func cover(m *mesh.Mesh, t [3]uint32, g *heightmap.Grid, visit func(x, y int, weights [3]float64)) {
	var corners [3][2]float64
	for k, v := range t {
		at := sampleOf(m, v, g)
		corners[k] = [2]float64{float64(at.X), float64(at.Y)}
	}
	raster.Triangle(corners, g.Rect, visit)
}
