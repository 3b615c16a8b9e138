package meshio

import (
	"fmt"
	"io"
	"strings"

	"github.com/terrain/terrain/mesh"
)

func encodeOBJ(w io.Writer, m *mesh.Mesh, o EncodeOptions) error {
	if err := o.checkFileNames(); err != nil {
		return err
	}
	material := o.MaterialFile != ""
	textured, mapped := material && o.ColorFile != "", material && o.NormalFile != ""
	if err := checkTextures(m, textured, mapped); err != nil {
		return err
	}
	colored := m.Colors != nil && !textured
	surface, sides := splitSides(m)
	// An OBJ face indexes positions separately from normals, so duplicates can be welded and a
	// solid stays in one piece. Vertex colours belong to positions, so a coloured mesh is not welded.
	shape := welded{positions: m.Positions}
	if !colored {
		shape = weld(m, sides)
	}

	turn := yUp
	if o.ZUp {
		turn = func(v [3]float32) [3]float32 { return v }
	}

	s := &stream{w: w}
	if material {
		s.printf("mtllib %s\n", o.MaterialFile)
	}
	s.printf("o %s\n", o.word())
	records(s, shape.positions, func(b []byte, i int, p [3]float32) []byte {
		b = appendVector(append(b, 'v'), turn(p))
		if colored {
			for _, part := range [3]uint8{m.Colors[i].R, m.Colors[i].G, m.Colors[i].B} {
				b = appendFixed(b, float32(part)/255, 4)
			}
		}
		return append(b, '\n')
	})
	records(s, m.UVs, func(b []byte, _ int, uv [2]float32) []byte {
		// Six places are a sixtieth of a texel of the largest texture.
		b = appendFixed(append(b, "vt"...), uv[0], 6)
		return append(appendFixed(b, 1-uv[1], 6), '\n') // OBJ counts from the bottom
	})
	records(s, m.Normals, func(b []byte, _ int, n [3]float32) []byte {
		b = append(b, "vn"...)
		if mapped && !o.BakedNormals && n[2] > 0 { // a world-space map already holds the slope
			n = [3]float32{0, 0, 1}
		}
		for _, part := range turn(n) {
			b = appendFixed(b, part, 4)
		}
		return append(b, '\n')
	})

	face := func(b []byte, _ int, t [3]uint32) []byte {
		b = append(b, 'f')
		for _, v := range t {
			b = appendUint(append(b, ' '), uint64(shape.index(v))+1)
			if m.UVs != nil || m.Normals != nil {
				b = append(b, '/')
			}
			if m.UVs != nil {
				b = appendUint(b, uint64(v)+1)
			}
			if m.Normals != nil {
				b = appendUint(append(b, '/'), uint64(v)+1)
			}
		}
		return append(b, '\n')
	}
	if material {
		s.printf("usemtl %s\n", o.word())
	}
	records(s, surface, face)
	if material && len(sides) > 0 {
		s.printf("usemtl %s%s\n", o.word(), sidesSuffix)
	}
	records(s, sides, face)
	return s.err
}

// EncodeMTL writes the materials of an OBJ that is written with the same options.
func EncodeMTL(w io.Writer, o EncodeOptions) error {
	if w == nil {
		return errNoWriter
	}
	if err := o.checkFileNames(); err != nil {
		return err
	}
	const matte = "Ka 0 0 0\nKs 0 0 0\nNs 0\nd 1\nillum 1\n"
	s := &stream{w: w}
	if c := linearRGBA(o.Glaze); o.Glaze.A > 0 {
		const glossy = "Ka 0 0 0\nKs 0.25 0.25 0.25\nNs 775\nillum 2\n" // Blender converts Ns 775 to glazeRoughness
		s.printf("newmtl %s\nKd %.4f %.4f %.4f\nd %.2f\n%s", o.word(), c[0], c[1], c[2], c[3], glossy)
	} else {
		s.printf("newmtl %s\nKd 1 1 1\n%s", o.word(), matte)
	}
	if o.ColorFile != "" {
		s.printf("map_Kd %s\n", textureName(o.ColorFile))
	}
	if o.NormalFile != "" {
		// Blender reads a normal map from map_Bump, and Assimp from norm.
		s.printf("map_Bump %[1]s\nnorm %[1]s\n", textureName(o.NormalFile))
	}
	c := linearRGBA(mesh.SideColor())
	s.printf("\nnewmtl %s%s\nKd %.4f %.4f %.4f\n%s", o.word(), sidesSuffix, c[0], c[1], c[2], matte)
	return s.err
}

// textureName prefixes a name that starts with "-", so that it is not read as an option.
func textureName(file string) string {
	if strings.HasPrefix(file, "-") {
		return "./" + file
	}
	return file
}

// checkFileNames refuses file names that a reader would split. The object's name can be
// cleaned up, but these cannot, because they must match files.
func (o EncodeOptions) checkFileNames() error {
	for _, name := range []string{o.MaterialFile, o.ColorFile, o.NormalFile} {
		if strings.ContainsFunc(name, breaksWord) {
			return fmt.Errorf(`an OBJ cannot refer to a file named %q; use a name without spaces, # or \`, name)
		}
	}
	return nil
}
