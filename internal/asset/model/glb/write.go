// Package glb writes models as binary glTF, and reads a user's own.
package glb

import (
	"bytes"
	"encoding/binary"
	"encoding/json"
	"fmt"
	"image"
	"io"
	"math"
	"slices"

	"github.com/terrain/terrain/internal/asset/model"
	"github.com/terrain/terrain/internal/base/fastpng"
	"github.com/terrain/terrain/internal/base/gltf"
)

// What glTF has no property for is kept in the extras of the root node, and of materials.
type (
	modelExtras struct {
		Spread      float32 `json:"spread"`
		TrunkRadius float32 `json:"trunk_radius"`
	}
	skinExtras struct {
		Translucent bool `json:"translucent"`
	}
)

// Write writes a model as a node with the given name, whose children NAME_LOD0, NAME_LOD1 and
// NAME_LOD2 hold its levels. Its pictures are embedded.
func Write(w io.Writer, name string, m *model.Model) error {
	b := NewBuilder()
	b.AddModel(name, m, [3]float64{})
	return b.Write(w)
}

// A Builder gathers meshes into a GLB, with one copy of each skin.
type Builder struct {
	gltf.Document
	data      bytes.Buffer
	materials map[*model.Skin]int
	textures  map[*image.NRGBA]int
	// err is the first failure, which Write returns.
	err error
}

// NewBuilder returns a builder with one empty scene.
func NewBuilder() *Builder {
	return &Builder{Document: gltf.NewDocument(), materials: map[*model.Skin]int{}, textures: map[*image.NRGBA]int{}}
}

// Write writes the file.
func (b *Builder) Write(w io.Writer) error {
	head, err := b.Head(int64(b.data.Len()))
	if b.keep(err); b.err != nil {
		return b.err
	}
	if _, err := w.Write(head); err != nil {
		return err
	}
	_, err = w.Write(b.data.Bytes())
	return err
}

func (b *Builder) keep(err error) {
	if b.err == nil {
		b.err = err
	}
}

// AddModel adds a model to the scene, with the nodes that [Write] gives it, and its origin at a place.
func (b *Builder) AddModel(name string, m *model.Model, at [3]float64) {
	root := gltf.Node{Name: name, Translation: at, Extras: b.extras(modelExtras{m.Spread, m.TrunkRadius})}
	for level, parts := range m.Levels {
		node := gltf.Node{Name: fmt.Sprintf("%s_LOD%d", name, level)}
		node.Mesh = new(b.AddMesh(node.Name, parts))
		root.Children = append(root.Children, gltf.Add(&b.Nodes, node))
	}
	b.Scenes[0].Nodes = append(b.Scenes[0].Nodes, gltf.Add(&b.Nodes, root))
}

func (b *Builder) extras(values any) json.RawMessage {
	text, err := json.Marshal(values)
	b.keep(err)
	return text
}

// AddMesh adds one level of a model, and returns the mesh's index.
func (b *Builder) AddMesh(name string, parts []model.Part) int {
	mesh := gltf.Mesh{Name: name}
	for i := range parts {
		part := &parts[i]
		mesh.Primitives = append(mesh.Primitives, gltf.Primitive{
			Attributes: b.addVertices(part), Indices: new(b.addIndices(part)), Material: new(b.material(part.Skin)),
		})
	}
	return gltf.Add(&b.Meshes, mesh)
}

// addVertices returns the accessor of each attribute.
func (b *Builder) addVertices(part *model.Part) map[string]int {
	attributes := map[string]int{}
	add := func(name, kind string, values any) {
		a := gltf.Accessor{Type: kind, ComponentType: gltf.Float, Count: len(part.Positions)}
		attributes[name] = b.addAccessor(a, gltf.ArrayBuffer, values)
	}
	add("POSITION", "VEC3", part.Positions)
	low, high := model.Bounds([]model.Part{*part})
	positions := &b.Accessors[attributes["POSITION"]]
	for axis := range low {
		positions.Min, positions.Max = append(positions.Min, float64(low[axis])), append(positions.Max, float64(high[axis]))
	}
	add("NORMAL", "VEC3", part.Normals)
	if part.Skin.Color != nil || part.Skin.Normal != nil {
		add("TEXCOORD_0", "VEC2", part.UVs)
	}
	if part.Skin.Normal != nil {
		add("TANGENT", "VEC4", part.Tangents())
	}
	if part.Colors != nil {
		add("COLOR_0", "VEC3", part.Colors)
	}
	return attributes
}

func (b *Builder) addIndices(part *model.Part) int {
	a := gltf.Accessor{Type: "SCALAR", ComponentType: gltf.UnsignedInt, Count: 3 * len(part.Triangles)}
	if len(part.Positions) > math.MaxUint16 { // the index 65535 itself is forbidden
		return b.addAccessor(a, gltf.ElementArrayBuffer, part.Triangles)
	}
	shorts := make([]uint16, 0, a.Count)
	for _, t := range part.Triangles {
		shorts = append(shorts, uint16(t[0]), uint16(t[1]), uint16(t[2]))
	}
	a.ComponentType = gltf.UnsignedShort
	return b.addAccessor(a, gltf.ElementArrayBuffer, shorts)
}

func (b *Builder) addAccessor(a gltf.Accessor, target int, values any) int {
	a.BufferView = new(b.addView(target, func(w io.Writer) error { return binary.Write(w, binary.LittleEndian, values) }))
	return gltf.Add(&b.Accessors, a)
}

func (b *Builder) addView(target int, write func(io.Writer) error) int {
	view := gltf.BufferView{ByteOffset: int64(b.data.Len()), Target: target}
	b.keep(write(&b.data))
	view.ByteLength = int64(b.data.Len()) - view.ByteOffset
	b.data.Write(make([]byte, gltf.Padding(view.ByteLength)))
	return gltf.Add(&b.BufferViews, view)
}

func (b *Builder) material(skin *model.Skin) int {
	if index, ok := b.materials[skin]; ok {
		return index
	}
	m := gltf.Material{Name: skin.Name, DoubleSided: skin.DoubleSided, PBR: gltf.PBR{
		BaseColorFactor:  &[4]float32{skin.Factor[0], skin.Factor[1], skin.Factor[2], 1},
		BaseColorTexture: b.texture(skin.Name+"_color", skin.Color),
		RoughnessFactor:  &skin.Roughness,
	}}
	m.NormalTexture = b.texture(skin.Name+"_normal", skin.Normal)
	if skin.Cutoff > 0 {
		m.AlphaMode, m.AlphaCutoff = "MASK", &skin.Cutoff
	}
	m.Extras = b.extras(skinExtras{skin.Translucent})
	b.materials[skin] = gltf.Add(&b.Materials, m)
	return b.materials[skin]
}

// texture returns nil for no picture.
func (b *Builder) texture(name string, picture *image.NRGBA) *gltf.TextureInfo {
	if picture == nil {
		return nil
	}
	if _, ok := b.textures[picture]; !ok {
		view := b.addView(0, func(w io.Writer) error { return fastpng.Encode(w, picture) })
		source := gltf.Add(&b.Images, gltf.Image{Name: name, MimeType: "image/png", BufferView: &view})
		repeating := gltf.Sampler{MagFilter: gltf.Linear, MinFilter: gltf.LinearMipmapLinear, WrapS: gltf.Repeat, WrapT: gltf.Repeat}
		if !slices.Contains(b.Samplers, repeating) {
			b.Samplers = append(b.Samplers, repeating)
		}
		b.textures[picture] = gltf.Add(&b.Textures, gltf.Texture{Source: &source, Sampler: slices.Index(b.Samplers, repeating)})
	}
	return &gltf.TextureInfo{Index: b.textures[picture]}
}
