package meshio

import (
	"io"

	"github.com/terrain/terrain/mesh"
)

// encodePLY leaves out the name. It could only go in a comment, and some readers
// search the header for its keywords without regard to lines.
func encodePLY(w io.Writer, m *mesh.Mesh, _ EncodeOptions) error {
	s := &stream{w: w}
	s.printf("ply\nformat binary_little_endian 1.0\nelement vertex %d\n", len(m.Positions))
	s.printf("property float x\nproperty float y\nproperty float z\n")
	if m.Normals != nil {
		s.printf("property float nx\nproperty float ny\nproperty float nz\n")
	}
	if m.Colors != nil {
		s.printf("property uchar red\nproperty uchar green\nproperty uchar blue\nproperty uchar alpha\n")
	}
	s.printf("element face %d\nproperty list uchar int vertex_indices\nend_header\n", len(m.Triangles))
	records(s, m.Positions, func(b []byte, i int, p [3]float32) []byte {
		b = appendBinary(b, p)
		if m.Normals != nil {
			b = appendBinary(b, m.Normals[i])
		}
		if m.Colors != nil {
			c := m.Colors[i]
			b = append(b, c.R, c.G, c.B, c.A)
		}
		return b
	})
	records(s, m.Triangles, func(b []byte, _ int, t [3]uint32) []byte { return appendIndices(append(b, 3), t) })
	return s.err
}
