package glb

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/terrain/terrain/internal/asset/model"
	"github.com/terrain/terrain/internal/base/exact"
	"github.com/terrain/terrain/internal/base/gltf"
)

// A placedPrimitive is a primitive under one node. It is checked, but not yet decoded.
type placedPrimitive struct {
	name        string
	transform   gltf.Transform
	level, mode int
	skin        *model.Skin
	uvTransform *gltf.TextureTransform
	// All but positions may be nil.
	positions, normals, uvs, colors, indices *gltf.Array
}

func (r *reader) place(index int, transform gltf.Transform, level int) error {
	mesh, err := gltf.At(r.Meshes, index, "mesh")
	if err != nil {
		return err
	}
	for _, primitive := range mesh.Primitives {
		if r.used.parts++; r.used.parts > r.limits.parts {
			return fmt.Errorf("it has more than %d primitives, which is the limit; join some of them", r.limits.parts)
		}
		p := placedPrimitive{name: fmt.Sprintf("mesh %d", index), transform: transform, level: level, mode: or(primitive.Mode, gltf.Triangles)}
		if mesh.Name != "" {
			p.name = fmt.Sprintf("mesh %.60q", mesh.Name)
		}
		if p.mode >= 0 && p.mode < gltf.Triangles {
			continue // points and lines have no surface to draw
		}
		if err := r.open(&p, primitive); err != nil {
			return fmt.Errorf("%s: %w", p.name, err)
		}
		r.used.triangles, r.used.vertices = r.used.triangles+p.triangles(), r.used.vertices+p.positions.Count
		if r.used.triangles > r.limits.triangles || r.used.vertices > r.limits.vertices {
			return fmt.Errorf("a model has at most %d triangles and %d vertices, and this one has at least %d and %d; simplify it",
				r.limits.triangles, r.limits.vertices, r.used.triangles, r.used.vertices)
		}
		r.placed = append(r.placed, p)
	}
	return nil
}

// or returns an optional property, or its default.
func or[T any](property *T, absent T) T {
	if property == nil {
		return absent
	}
	return *property
}

func (r *reader) open(p *placedPrimitive, primitive gltf.Primitive) (err error) {
	if p.mode < 0 || p.mode > gltf.TriangleFan {
		return fmt.Errorf("there is no primitive mode %d", p.mode)
	}
	var mapping gltf.TextureInfo
	if p.skin, mapping, err = r.skin(primitive.Material); err != nil {
		return err
	}
	if p.uvTransform = mapping.Extensions.Transform; p.uvTransform != nil {
		mapping.TexCoord = or(p.uvTransform.TexCoord, mapping.TexCoord)
	}
	if _, ok := primitive.Attributes["POSITION"]; !ok {
		return errors.New("it has no positions")
	}
	for _, attribute := range []struct {
		name   string
		array  **gltf.Array
		widths []int
	}{
		{"POSITION", &p.positions, []int{3}}, {"NORMAL", &p.normals, []int{3}},
		{fmt.Sprint("TEXCOORD_", mapping.TexCoord), &p.uvs, []int{2}}, {"COLOR_0", &p.colors, []int{3, 4}},
	} {
		index, ok := primitive.Attributes[attribute.name]
		if !ok {
			continue
		}
		a, err := r.Array(index)
		if err != nil {
			return err
		}
		*attribute.array = a
		if !slices.Contains(attribute.widths, a.Width) {
			return fmt.Errorf("its %s cannot be of the type %s", attribute.name, a.Type)
		}
		if a.Count != p.positions.Count {
			return fmt.Errorf("it has %d of %s for %d positions", a.Count, attribute.name, p.positions.Count)
		}
	}
	if primitive.Indices == nil {
		return nil
	}
	if p.indices, err = r.Array(*primitive.Indices); err == nil && (p.indices.Width != 1 || p.indices.ComponentType == gltf.Float || p.indices.Normalized) {
		err = errors.New("its indices are not whole numbers")
	}
	return err
}

// corners returns the length of the list from which triangles are made.
func (p *placedPrimitive) corners() int {
	if p.indices == nil {
		return p.positions.Count
	}
	return p.indices.Count
}

func (p *placedPrimitive) triangles() int {
	if p.mode == gltf.Triangles {
		return p.corners() / 3
	}
	return max(p.corners()-2, 0)
}

func (p *placedPrimitive) decode() (part model.Part, err error) {
	part.Skin = p.skin
	forNormals := p.transform.ForNormals()
	if part.Positions, err = values(p.positions, func(e [4]float64) [3]float32 { return narrow(p.transform.Point([3]float64(e[:]))) }); err != nil {
		return part, err
	}
	if part.Normals, err = values(p.normals, func(e [4]float64) [3]float32 { return narrow(unit(forNormals.Direction([3]float64(e[:])))) }); err != nil {
		return part, err
	}
	if part.Colors, err = values(p.colors, func(e [4]float64) [3]float32 { return saturated(narrow([3]float64(e[:]))) }); err != nil {
		return part, err
	}
	if part.UVs, err = values(p.uvs, uvMapper(p.uvTransform)); err != nil {
		return part, err
	}
	part.Triangles, err = p.decodeTriangles()
	return part, err
}

// values converts the elements of an array, which may be nil.
func values[T any](a *gltf.Array, convert func([4]float64) T) ([]T, error) {
	if a == nil {
		return nil, nil
	}
	list := make([]T, a.Count)
	return list, a.Each(func(i int, element [4]float64) { list[i] = convert(element) })
}

func narrow(v [3]float64) [3]float32 { return [3]float32{float32(v[0]), float32(v[1]), float32(v[2])} }

func saturated(c [3]float32) [3]float32 {
	return [3]float32{exact.Clamp(c[0], 0, 1), exact.Clamp(c[1], 0, 1), exact.Clamp(c[2], 0, 1)}
}

// unit leaves a vector of no length as it is.
func unit(v [3]float64) [3]float64 {
	if length := exact.Hypot(exact.Hypot(v[0], v[1]), v[2]); length > 0 {
		return [3]float64{v[0] / length, v[1] / length, v[2] / length}
	}
	return v
}

// uvMapper returns the function that applies KHR_texture_transform, which may be nil.
func uvMapper(transform *gltf.TextureTransform) func([4]float64) [2]float32 {
	t := or(transform, gltf.TextureTransform{})
	scale := or(t.Scale, [2]float32{1, 1})
	sin, cos := exact.SinCos(float64(t.Rotation * (180 / math.Pi)))
	return func(e [4]float64) [2]float32 {
		u, v := e[0]*float64(scale[0]), e[1]*float64(scale[1])
		return [2]float32{t.Offset[0] + float32(cos*u) + float32(sin*v), t.Offset[1] - float32(sin*u) + float32(cos*v)}
	}
}

func (p *placedPrimitive) decodeTriangles() ([][3]uint32, error) {
	indices, err := values(p.indices, func(e [4]float64) uint32 { return uint32(int64(e[0])) })
	if err != nil {
		return nil, err
	}
	if i := slices.IndexFunc(indices, func(i uint32) bool { return int64(i) >= int64(p.positions.Count) }); i >= 0 {
		return nil, fmt.Errorf("a triangle uses vertex %d of %d", indices[i], p.positions.Count)
	}
	triangles, mirrored := make([][3]uint32, p.triangles()), p.transform.Mirrors()
	for i := range triangles {
		corners := [3]int{3 * i, 3*i + 1, 3*i + 2}
		switch p.mode {
		case gltf.TriangleStrip:
			corners = [3]int{i, i + 1 + i%2, i + 2 - i%2}
		case gltf.TriangleFan:
			corners = [3]int{i + 1, i + 2, 0}
		}
		if mirrored {
			corners[1], corners[2] = corners[2], corners[1]
		}
		for k, corner := range corners {
			if triangles[i][k] = uint32(corner); indices != nil {
				triangles[i][k] = indices[corner]
			}
		}
	}
	return triangles, nil
}
