package glb

import (
	"slices"

	"github.com/terrain/terrain/internal/base/gltf"
)

// Extend returns a builder that adds to a GLB with one scene, which this program wrote.
func Extend(data []byte) (*Builder, error) {
	file, err := gltf.Parse(data)
	if err != nil {
		return nil, err
	}
	b := NewBuilder()
	b.Document = file.Document
	b.data.Write(data[len(data)-int(file.Buffers[0].ByteLength):]) // the binary chunk comes last
	return b, nil
}

// A Placement is where one copy of a mesh stands. Its rotation is a unit quaternion, with w last.
type Placement struct {
	At       [3]float64
	Rotation [4]float64
	Scale    float64
}

// AddCopy adds a node that shows a mesh, and returns its index.
func (b *Builder) AddCopy(name string, mesh int, p Placement) int {
	return gltf.Add(&b.Nodes, gltf.Node{
		Name: name, Mesh: &mesh, Translation: p.At, Rotation: &p.Rotation, Scale: &[3]float64{p.Scale, p.Scale, p.Scale},
	})
}

// AddInstances adds one node that shows a mesh many times, and returns its index. The file then requires
// EXT_mesh_gpu_instancing, since a reader that ignored it would show a single copy.
func (b *Builder) AddInstances(name string, mesh int, placements []Placement) int {
	const extension = "EXT_mesh_gpu_instancing"
	if !slices.Contains(b.ExtensionsUsed, extension) {
		b.ExtensionsUsed, b.ExtensionsRequired = append(b.ExtensionsUsed, extension), append(b.ExtensionsRequired, extension)
	}
	var places, rotations, scales []float32
	for _, p := range placements {
		for _, v := range p.At {
			places, scales = append(places, float32(v)), append(scales, float32(p.Scale))
		}
		for _, v := range p.Rotation {
			rotations = append(rotations, float32(v))
		}
	}
	add := func(kind string, values []float32) int {
		return b.addAccessor(gltf.Accessor{Type: kind, ComponentType: gltf.Float, Count: len(placements)}, 0, values)
	}
	attributes := map[string]int{"TRANSLATION": add("VEC3", places), "ROTATION": add("VEC4", rotations), "SCALE": add("VEC3", scales)}
	extensions := b.extras(map[string]any{extension: map[string]any{"attributes": attributes}})
	return gltf.Add(&b.Nodes, gltf.Node{Name: name, Mesh: &mesh, Extensions: extensions})
}

// AddGroup adds a node to the scene, unless it would have no children.
func (b *Builder) AddGroup(name string, children []int) {
	if len(children) > 0 {
		b.Scenes[0].Nodes = append(b.Scenes[0].Nodes, gltf.Add(&b.Nodes, gltf.Node{Name: name, Children: children}))
	}
}
