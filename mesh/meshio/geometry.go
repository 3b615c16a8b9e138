package meshio

import (
	"encoding/binary"
	"math"

	"github.com/terrain/terrain/mesh"
)

// sideColor is the sRGB colour of a solid's walls and floor under a texture.
var sideColor = [3]uint8{124, 108, 92}

// yUp turns east, north, up into east, up, south.
func yUp(v [3]float32) [3]float32 { return [3]float32{v[0], v[2], 0 - v[1]} }

// shadingNormal returns the normal to write for a vertex. Under a normal map,
// which holds the whole slope, that of the surface is straight up.
func shadingNormal(n [3]float32, mapped bool) [3]float32 {
	if mapped && n[2] > 0 {
		return [3]float32{0, 0, 1}
	}
	return n
}

// faceNormal returns the outward unit normal, or zero for a triangle of no area.
func faceNormal(m *mesh.Mesh, t [3]uint32) [3]float32 {
	a, b, c := &m.Positions[t[0]], &m.Positions[t[1]], &m.Positions[t[2]]
	ux, uy, uz := float64(b[0])-float64(a[0]), float64(b[1])-float64(a[1]), float64(b[2])-float64(a[2])
	vx, vy, vz := float64(c[0])-float64(a[0]), float64(c[1])-float64(a[1]), float64(c[2])-float64(a[2])
	x, y, z := float64(uy*vz)-float64(uz*vy), float64(uz*vx)-float64(ux*vz), float64(ux*vy)-float64(uy*vx)
	length := math.Sqrt(float64(x*x) + float64(y*y) + float64(z*z))
	if length == 0 {
		return [3]float32{}
	}
	scale := 1 / length
	return [3]float32{float32(x * scale), float32(y * scale), float32(z * scale)}
}

// splitSides separates the surface from the walls and floor that follow it in a
// solid, which are the triangles that do not face up.
func splitSides(m *mesh.Mesh) (surface, sides [][3]uint32) {
	for n := len(m.Triangles); n > 0; n-- {
		if faceNormal(m, m.Triangles[n-1])[2] > 0 {
			return m.Triangles[:n], m.Triangles[n:]
		}
	}
	return m.Triangles, nil
}

var le = binary.LittleEndian

// appendBinary appends three little-endian floats.
func appendBinary(b []byte, v [3]float32) []byte {
	b = le.AppendUint64(b, uint64(math.Float32bits(v[0]))|uint64(math.Float32bits(v[1]))<<32)
	return le.AppendUint32(b, math.Float32bits(v[2]))
}
