package meshio

import (
	"bytes"
	"fmt"
	"image/color"
	"image/png"
	"io"
	"math"

	"github.com/terrain/terrain/internal/base/gltf"
	"github.com/terrain/terrain/mesh"
)

// A glb is a file that is laid out but not yet written.
type glb struct {
	gltf.Document
	size  int64           // of the binary chunk
	views []func(*stream) // what writes each buffer view
}

func encodeGLB(w io.Writer, m *mesh.Mesh, o EncodeOptions) error {
	g := &glb{Document: gltf.NewDocument()}
	for _, part := range o.Parts {
		if err := part.Mesh.Check(); err != nil {
			return fmt.Errorf("%s: %w", part.Options.name(), err)
		}
	}
	for _, part := range append([]Part{{m, o}}, o.Parts...) {
		if err := g.addNode(part.Mesh, part.Options); err != nil {
			return err
		}
	}
	return g.write(w)
}

func (g *glb) addNode(m *mesh.Mesh, o EncodeOptions) error {
	textured, mapped := len(o.ColorPNG) > 0, len(o.NormalPNG) > 0
	err := checkTextures(m, textured, mapped)
	if err == nil && mapped && !o.BakedNormals {
		o.NormalPNG, err = bakePNG(m, o.NormalPNG)
	}
	if err != nil {
		return err
	}
	g.Scenes[0].Nodes = append(g.Scenes[0].Nodes, len(g.Nodes))
	g.Nodes = append(g.Nodes, gltf.Node{Name: o.name(), Mesh: new(len(g.Meshes))})
	g.Meshes = append(g.Meshes, gltf.Mesh{Name: o.name()})

	ground := gltf.Material{Name: o.name()}
	if o.Glaze.A > 0 {
		ground.AlphaMode = "BLEND"
		ground.PBR = gltf.PBR{BaseColorFactor: new(linearRGBA(o.Glaze)), RoughnessFactor: new(float32(glazeRoughness))}
	}
	ground.PBR.BaseColorTexture, err = g.addTexture("color", o.ColorPNG)
	if err != nil {
		return err
	}
	ground.NormalTexture, err = g.addTexture("normal", o.NormalPNG)
	if err != nil {
		return err
	}

	attributes := g.addVertices(m, textured, mapped)
	surface, sides := splitSides(m)
	if !textured && !mapped {
		surface, sides = m.Triangles, nil
	}
	g.addPrimitive(surface, len(m.Positions), attributes, ground)
	if len(sides) > 0 {
		plain := map[string]int{"POSITION": attributes["POSITION"]}
		if m.Normals != nil {
			plain["NORMAL"] = attributes["NORMAL"]
		}
		earth := gltf.PBR{BaseColorFactor: new(linearRGBA(mesh.SideColor()))}
		g.addPrimitive(sides, len(m.Positions), plain, gltf.Material{Name: o.name() + sidesSuffix, PBR: earth})
	}
	return nil
}

// addVertices returns the accessor of each attribute.
func (g *glb) addVertices(m *mesh.Mesh, textured, mapped bool) map[string]int {
	attributes := map[string]int{}
	add := func(name string, a gltf.Accessor, stride int, write func(*stream)) {
		a.Count = len(m.Positions)
		view := gltf.BufferView{ByteLength: int64(a.Count) * int64(stride), ByteStride: stride, Target: gltf.ArrayBuffer}
		a.BufferView = new(g.addView(view, write))
		attributes[name] = len(g.Accessors)
		g.Accessors = append(g.Accessors, a)
	}
	positions := gltf.Accessor{Type: "VEC3", ComponentType: gltf.Float}
	lo, hi := m.Bounds()
	lo, hi = yUp(lo), yUp(hi)
	for k := range lo {
		positions.Min = append(positions.Min, float64(min(lo[k], hi[k])))
		positions.Max = append(positions.Max, float64(max(lo[k], hi[k])))
	}
	add("POSITION", positions, 12, func(s *stream) {
		records(s, m.Positions, func(b []byte, _ int, p [3]float32) []byte { return appendBinary(b, yUp(p)) })
	})
	if m.Normals != nil {
		add("NORMAL", gltf.Accessor{Type: "VEC3", ComponentType: gltf.Float}, 12, func(s *stream) {
			records(s, m.Normals, func(b []byte, _ int, n [3]float32) []byte { return appendBinary(b, yUp(n)) })
		})
	}
	if mapped {
		add("TANGENT", gltf.Accessor{Type: "VEC4", ComponentType: gltf.Float}, 16, func(s *stream) {
			records(s, m.Normals, func(b []byte, _ int, n [3]float32) []byte {
				// A handedness of 1 makes the bitangent point north, as a normal map's green does.
				return le.AppendUint32(appendBinary(b, yUp(tangentOf(n))), math.Float32bits(1))
			})
		})
	}
	if m.UVs != nil {
		add("TEXCOORD_0", gltf.Accessor{Type: "VEC2", ComponentType: gltf.Float}, 8, func(s *stream) {
			records(s, m.UVs, func(b []byte, _ int, uv [2]float32) []byte {
				return le.AppendUint32(le.AppendUint32(b, math.Float32bits(uv[0])), math.Float32bits(uv[1]))
			})
		})
	}
	if m.Colors != nil && !textured { // viewers would multiply vertex colours by the texture
		// Vertex colours are linear, and would band in 8 bits.
		shorts := gltf.Accessor{Type: "VEC4", ComponentType: gltf.UnsignedShort, Normalized: true}
		add("COLOR_0", shorts, 8, func(s *stream) {
			light := linear()
			records(s, m.Colors, func(b []byte, _ int, c color.NRGBA) []byte {
				for _, level := range [3]uint8{c.R, c.G, c.B} {
					b = le.AppendUint16(b, uint16(float32(light[level]*math.MaxUint16)+0.5))
				}
				return append(b, c.A, c.A)
			})
		})
	}
	return attributes
}

func (g *glb) addPrimitive(triangles [][3]uint32, vertices int, attributes map[string]int, material gltf.Material) {
	a := gltf.Accessor{Type: "SCALAR", ComponentType: gltf.UnsignedInt, Count: 3 * len(triangles)}
	size, encode := int64(4), func(b []byte, _ int, t [3]uint32) []byte { return appendIndices(b, t) }
	if vertices <= math.MaxUint16 { // the index 65535 itself is forbidden
		a.ComponentType, size = gltf.UnsignedShort, 2
		encode = func(b []byte, _ int, t [3]uint32) []byte {
			return le.AppendUint16(le.AppendUint32(b, t[0]|t[1]<<16), uint16(t[2]))
		}
	}
	a.BufferView = new(g.addView(gltf.BufferView{ByteLength: int64(a.Count) * size, Target: gltf.ElementArrayBuffer},
		func(s *stream) { records(s, triangles, encode) }))
	primitive := gltf.Primitive{Attributes: attributes, Indices: new(len(g.Accessors)), Material: new(len(g.Materials))}
	last := &g.Meshes[len(g.Meshes)-1]
	last.Primitives = append(last.Primitives, primitive)
	g.Accessors = append(g.Accessors, a)
	g.Materials = append(g.Materials, material)
}

// addTexture returns nil for no data.
func (g *glb) addTexture(name string, data []byte) (*gltf.TextureInfo, error) {
	if len(data) == 0 {
		return nil, nil
	}
	if _, err := png.DecodeConfig(bytes.NewReader(data)); err != nil {
		return nil, fmt.Errorf("the %s texture is not a PNG: %w", name, err)
	}
	view := g.addView(gltf.BufferView{ByteLength: int64(len(data))}, func(s *stream) { s.write(data) })
	g.Samplers = []gltf.Sampler{{MagFilter: gltf.Linear, MinFilter: gltf.LinearMipmapLinear, WrapS: gltf.ClampToEdge, WrapT: gltf.ClampToEdge}}
	g.Textures = append(g.Textures, gltf.Texture{Source: new(len(g.Images))})
	g.Images = append(g.Images, gltf.Image{Name: name, MimeType: "image/png", BufferView: &view})
	return &gltf.TextureInfo{Index: len(g.Textures) - 1}, nil
}

func (g *glb) addView(v gltf.BufferView, write func(*stream)) int {
	v.ByteOffset = g.size
	g.size += v.ByteLength + gltf.Padding(v.ByteLength)
	g.BufferViews, g.views = append(g.BufferViews, v), append(g.views, write)
	return len(g.views) - 1
}

func (g *glb) write(w io.Writer) error {
	head, err := g.Head(g.size)
	if err != nil {
		return err
	}
	s := &stream{w: w}
	s.write(head)
	for i, write := range g.views {
		write(s)
		s.write(make([]byte, gltf.Padding(g.BufferViews[i].ByteLength)))
	}
	return s.err
}
