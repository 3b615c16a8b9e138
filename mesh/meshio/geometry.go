package meshio

import (
	"encoding/binary"
	"math"
	"slices"

	"github.com/terrain/terrain/mesh"
)

// yUp turns east, north, up into east, up, south.
func yUp(v [3]float32) [3]float32 { return [3]float32{v[0], v[2], 0 - v[1]} }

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

// splitSides separates the surface from a solid's walls and floor, which are the
// triangles at the end of the list that do not face up.
func splitSides(m *mesh.Mesh) (surface, sides [][3]uint32) {
	for n := len(m.Triangles); n > 0; n-- {
		if faceNormal(m, m.Triangles[n-1])[2] > 0 {
			return m.Triangles[:n], m.Triangles[n:]
		}
	}
	return m.Triangles, nil
}

// welded is a mesh's positions with the duplicates merged. A solid duplicates
// vertices so that its sides shade flat.
type welded struct {
	positions [][3]float32
	indices   []uint32 // the new index of each of the mesh's vertices; nil if nothing was merged
}

func weld(m *mesh.Mesh, sides [][3]uint32) welded {
	if len(sides) == 0 {
		return welded{positions: m.Positions}
	}
	const unseen = math.MaxUint32
	first := map[[3]float32]uint32{}
	for _, t := range sides {
		for _, v := range t {
			first[m.Positions[v]] = unseen
		}
	}
	w := welded{make([][3]float32, 0, len(m.Positions)), make([]uint32, len(m.Positions))}
	for v, p := range m.Positions {
		i, shared := first[p]
		if !shared || i == unseen {
			i = uint32(len(w.positions))
			w.positions = append(w.positions, p)
			if shared {
				first[p] = i
			}
		}
		w.indices[v] = i
	}
	return w
}

func (w *welded) index(v uint32) uint32 {
	if w.indices == nil {
		return v
	}
	return w.indices[v]
}

// isClosed reports whether the mesh is watertight: each edge is used exactly once in each direction.
func (w *welded) isClosed(triangles [][3]uint32) bool {
	var rising, falling []uint64
	for _, t := range triangles {
		for k := range t {
			from, to := uint64(w.index(t[k])), uint64(w.index(t[(k+1)%3]))
			if from < to {
				rising = append(rising, from<<32|to)
			} else {
				falling = append(falling, to<<32|from)
			}
		}
	}
	slices.Sort(rising)
	slices.Sort(falling)
	return slices.Equal(rising, falling) && len(slices.Compact(rising)) == len(falling)
}

var le = binary.LittleEndian

// appendBinary appends three little-endian floats.
func appendBinary(b []byte, v [3]float32) []byte {
	return appendIndices(b, [3]uint32{math.Float32bits(v[0]), math.Float32bits(v[1]), math.Float32bits(v[2])})
}

// appendIndices appends three little-endian 32-bit integers.
func appendIndices(b []byte, t [3]uint32) []byte {
	return le.AppendUint32(le.AppendUint64(b, uint64(t[0])|uint64(t[1])<<32), t[2])
}
