package meshio

import (
	"io"
	"strings"

	"github.com/terrain/terrain/mesh"
)

func encodeSTL(w io.Writer, m *mesh.Mesh, o EncodeOptions) error {
	if o.Text {
		return encodeTextSTL(w, m, o)
	}
	// Readers take a header that begins with "solid" for text, and one with
	// "COLOR=" for a coloured mesh.
	title := "binary STL: " + strings.ReplaceAll(o.word(), "=", "_")
	header := make([]byte, 80)
	copy(header, strings.ToValidUTF8(title[:min(len(title), len(header)-1)], ""))

	s := &stream{w: w}
	s.write(le.AppendUint32(header, uint32(len(m.Triangles))))
	records(s, m.Triangles, func(b []byte, _ int, t [3]uint32) []byte {
		b = appendBinary(b, faceNormal(m, t))
		for _, v := range t {
			b = appendBinary(b, m.Positions[v])
		}
		return append(b, 0, 0)
	})
	return s.err
}

func encodeTextSTL(w io.Writer, m *mesh.Mesh, o EncodeOptions) error {
	s := &stream{w: w}
	s.printf("solid %s\n", o.word())
	records(s, m.Triangles, func(b []byte, _ int, t [3]uint32) []byte {
		b = appendVector(append(b, "facet normal"...), faceNormal(m, t))
		b = append(b, "\n outer loop\n"...)
		for _, v := range t {
			b = append(appendVector(append(b, "  vertex"...), m.Positions[v]), '\n')
		}
		return append(b, " endloop\nendfacet\n"...)
	})
	s.printf("endsolid %s\n", o.word())
	return s.err
}
