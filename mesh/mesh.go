// Package mesh turns height grids into indexed triangles, and those into
// watertight solids. File formats are in package meshio.
//
// The steps come in this order, and all but the first may be left out:
// [Triangulate], [Mesh.Drape], [Mesh.Transform], [Mesh.Solid].
package mesh

import (
	"image/color"

	"github.com/terrain/terrain/internal/base/exact"
)

// A Mesh is a list of vertices and the triangles between them. Normals, UVs and
// Colors are each nil or as long as Positions.
type Mesh struct {
	// Positions have x east, y north and z up.
	Positions [][3]float32
	// Normals have unit length.
	Normals [][3]float32
	// UVs have their origin at the top left. They address the texel centres of
	// a texture that has one texel per sample.
	UVs [][2]float32
	// Colors are sRGB.
	Colors []color.NRGBA
	// Triangles run counter-clockwise, seen from outside.
	Triangles [][3]uint32
}

// Bounds returns the corners of the smallest box around the vertices.
func (m *Mesh) Bounds() (lo, hi [3]float32) {
	if len(m.Positions) == 0 {
		return lo, hi
	}
	lo, hi = m.Positions[0], m.Positions[0]
	for i := range m.Positions {
		p := &m.Positions[i]
		if p[0] < lo[0] || p[0] > hi[0] || p[1] < lo[1] || p[1] > hi[1] || p[2] < lo[2] || p[2] > hi[2] { // seldom
			for k, v := range p {
				if v < lo[k] {
					lo[k] = v
				} else if v > hi[k] {
					hi[k] = v
				}
			}
		}
	}
	return lo, hi
}

// Transform multiplies every position by scale, which must be positive, and
// then adds offset. Normals follow the surface.
func (m *Mesh) Transform(scale, offset [3]float64) {
	for i := range m.Positions {
		p := &m.Positions[i]
		for k := range p {
			p[k] = float32(float64(float64(p[k])*scale[k]) + offset[k])
		}
	}
	if scale[0] == scale[1] && scale[1] == scale[2] {
		return
	}
	for i, n := range m.Normals {
		m.Normals[i] = unit(float64(n[0])/scale[0], float64(n[1])/scale[1], float64(n[2])/scale[2])
	}
}

func unit(x, y, z float64) [3]float32 {
	length := exact.Sqrt(float64(x*x) + float64(y*y) + float64(z*z))
	return [3]float32{float32(x / length), float32(y / length), float32(z / length)}
}
