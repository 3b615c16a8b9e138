package mesh

import (
	"cmp"
	"errors"
	"fmt"
	"image"
	"image/color"
	"math"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/internal/base/raster"
)

// Drape adds UVs and smooth normals to a mesh as [Triangulate] returned it, and
// colours too unless colors is nil.
//
// The mesh was made from the samples of g in window. Where g reaches a sample
// or more beyond the window, neighbouring tiles get the same normals along
// their border. Colors has one pixel per sample, of the window or of all of g.
func (m *Mesh) Drape(g *heightmap.Grid, window image.Rectangle, colors *image.NRGBA) error {
	if m == nil {
		return errors.New("there is no mesh")
	}
	if err := cmp.Or(g.Check(), raster.CheckColors(colors)); err != nil {
		return err
	}
	if window.Empty() || !window.In(g.Rect) {
		return fmt.Errorf("the window %v is not part of the grid %v", window, g.Rect)
	}
	var (
		normals = make([][3]float32, len(m.Positions))
		uvs     = make([][2]float32, len(m.Positions))
		painted []color.NRGBA
		toPixel image.Point
	)
	if colors != nil {
		switch colors.Rect.Size() {
		case window.Size():
			toPixel = colors.Rect.Min.Sub(window.Min)
		case g.Rect.Size():
			toPixel = colors.Rect.Min.Sub(g.Rect.Min)
		default:
			return fmt.Errorf("the colours are %dx%d but the heights are %dx%d",
				colors.Rect.Dx(), colors.Rect.Dy(), window.Dx(), window.Dy())
		}
		painted = make([]color.NRGBA, len(m.Positions))
	}
	for i, p := range m.Positions {
		x := int(math.Round(float64(p[0]) / g.Cell))
		y := window.Dy() - 1 - int(math.Round(float64(p[1])/g.Cell))
		at := window.Min.Add(image.Pt(x, y))
		if !at.In(window) {
			return errors.New("the mesh does not lie on the grid's samples")
		}
		normals[i] = normalAt(g, at.X, at.Y)
		uvs[i] = [2]float32{float32(2*x+1) / float32(2*window.Dx()), float32(2*y+1) / float32(2*window.Dy())}
		if colors != nil {
			painted[i] = colors.NRGBAAt(at.X+toPixel.X, at.Y+toPixel.Y)
		}
	}
	m.Normals, m.UVs, m.Colors = normals, uvs, painted
	return nil
}

// normalAt takes central differences, and one-sided ones at the grid's edge.
func normalAt(g *heightmap.Grid, x, y int) [3]float32 {
	west, east := max(x-1, g.Rect.Min.X), min(x+1, g.Rect.Max.X-1)
	north, south := max(y-1, g.Rect.Min.Y), min(y+1, g.Rect.Max.Y-1)
	return unit(
		(float64(g.At(west, y))-float64(g.At(east, y)))/float64(east-west),
		(float64(g.At(x, south))-float64(g.At(x, north)))/float64(south-north),
		g.Cell)
}
