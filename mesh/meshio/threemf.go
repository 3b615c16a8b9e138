package meshio

import (
	"archive/zip"
	"encoding/xml"
	"html"
	"io"

	"github.com/klauspost/compress/flate"

	"github.com/terrain/terrain/mesh"
)

const (
	schemas      = "http://schemas.microsoft.com/3dmanufacturing/"
	modelPath    = "3D/3dmodel.model"
	contentTypes = xml.Header + `<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types">
<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>
<Default Extension="model" ContentType="application/vnd.ms-package.3dmanufacturing-3dmodel+xml"/>
</Types>
`
	relationships = xml.Header + `<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">
<Relationship Id="model" Target="/` + modelPath + `" Type="` + schemas + `2013/01/3dmodel"/>
</Relationships>
`
	modelHead = xml.Header + `<model unit="millimeter" xmlns="` + schemas + `core/2015/02">
<resources>
<object id="1" type="%s" name="%s">
<mesh>
<vertices>
`
	modelTail = `</triangles>
</mesh>
</object>
</resources>
<build>
<item objectid="1" transform="1 0 0 0 1 0 0 0 1%s"/>
</build>
</model>
`
)

func encode3MF(w io.Writer, m *mesh.Mesh, o EncodeOptions) error {
	archive := zip.NewWriter(w)
	archive.RegisterCompressor(zip.Deflate, func(w io.Writer) (io.WriteCloser, error) {
		return flate.NewWriter(w, flate.BestSpeed)
	})
	s := new(stream)
	begin := func(name string) {
		if s.err == nil {
			const firstDay = 1<<5 | 1 // 1 January 1980, for the same bytes on every day
			//nolint:staticcheck // Modified would add a Unix extra field to every part
			s.w, s.err = archive.CreateHeader(&zip.FileHeader{Name: name, Method: zip.Deflate, ModifiedDate: firstDay})
		}
	}
	begin("[Content_Types].xml")
	s.write([]byte(contentTypes))
	begin("_rels/.rels")
	s.write([]byte(relationships))
	begin(modelPath)
	writeModel(s, m, o)
	if s.err != nil {
		return s.err
	}
	return archive.Close()
}

func writeModel(s *stream, m *mesh.Mesh, o EncodeOptions) {
	// 3MF checks that a solid is closed by its vertex indices, so duplicate positions must be welded.
	_, sides := splitSides(m)
	shape := weld(m, sides)
	kind := "surface" // a model must be manifold: Core Specification, 4.1
	if len(sides) > 0 && shape.isClosed(m.Triangles) {
		kind = "model"
	}
	s.printf(modelHead, kind, html.EscapeString(o.name()))
	records(s, shape.positions, func(b []byte, _ int, p [3]float32) []byte {
		b = appendFloat(append(b, `<vertex x="`...), p[0])
		b = appendFloat(append(b, `" y="`...), p[1])
		b = appendFloat(append(b, `" z="`...), p[2])
		return append(b, "\"/>\n"...)
	})
	s.printf("</vertices>\n<triangles>\n")
	records(s, m.Triangles, func(b []byte, _ int, t [3]uint32) []byte {
		b = appendUint(append(b, `<triangle v1="`...), uint64(shape.index(t[0])))
		b = appendUint(append(b, `" v2="`...), uint64(shape.index(t[1])))
		b = appendUint(append(b, `" v3="`...), uint64(shape.index(t[2])))
		return append(b, "\"/>\n"...)
	})
	// What is printed must lie in the positive octant.
	lo, _ := m.Bounds()
	s.printf(modelTail, appendVector(nil, [3]float32{max(0, -lo[0]), max(0, -lo[1]), max(0, -lo[2])}))
}
