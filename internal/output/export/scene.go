package export

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"maps"
	"math"
	"slices"

	"github.com/terrain/terrain/internal/asset/model"
	"github.com/terrain/terrain/internal/asset/model/glb"
	"github.com/terrain/terrain/internal/base/exact"
	"github.com/terrain/terrain/internal/base/gltf"
	"github.com/terrain/terrain/internal/base/plane"
	"github.com/terrain/terrain/internal/cover/scatter"
	"github.com/terrain/terrain/internal/land/features"
)

const (
	// mostNodes is the most instances that get a node each. Editors make an object of every node, and crawl with more.
	mostNodes = 30_000
	// sceneTriangles bounds the scatter's triangles where it can. glTF has no levels of detail, so a viewer draws them all.
	sceneTriangles = 20_000_000
	// cutoffShare lowers the alpha at which leaves are cut out. A viewer's plain mipmaps average alpha away,
	// which would leave distant trees bare.
	cutoffShare = 0.4
	// cullingCells is the cells a side into which instanced meshes are split, so that a viewer can skip those out of view.
	cullingCells = 4
)

// SceneAsset returns the asset of one GLB that holds the ground, the water, the bridges, the listed scatter and
// a node for each pad. The level's space must have glTF's axes.
func (l *Level) SceneAsset(name string) Asset {
	return func(ctx context.Context, s AssetSet) error {
		return s.addMeshes(ctx, name, &meshFile{level: l, isScene: true})
	}
}

// addScene writes a piece's GLB, with all that stands on it. encode writes the ground and the water.
func (l *Level) addScene(ctx context.Context, p *Piece, out *Output, file File, encode func(io.Writer) error) error {
	var ground bytes.Buffer
	if err := encode(&ground); err != nil {
		return err
	}
	scene, err := glb.Extend(ground.Bytes())
	if err != nil {
		return err
	}
	stands, err := l.stands(ctx, p)
	if err != nil {
		return err
	}
	file.About += l.addStands(scene, p, stands)
	if err := l.addSceneBridges(ctx, scene, p); err != nil {
		return err
	}
	var pads []int
	for _, pad := range l.Pads() {
		if p.owns(pad.Place) {
			// The validator objects to a node that has nothing but a name and a place.
			pads = append(pads, gltf.Add(&scene.Nodes, gltf.Node{Name: pad.Name, Translation: pad.At, Extras: json.RawMessage(`{"pad":true}`)}))
		}
	}
	scene.AddGroup("pads", pads)
	return out.addFile(ctx, file, scene.Write)
}

// owns reports whether a place belongs to the piece. Of a world's tiles, exactly one owns any place.
func (p *Piece) owns(at plane.Point) bool {
	box, extent := p.terrain.Box(p.heights.Rect), p.terrain.Frame.Extent
	for axis, v := range at {
		if v < box.Min[axis] && box.Min[axis] > 0 || v >= box.Max[axis] && box.Max[axis] < extent[axis] {
			return false
		}
	}
	return true
}

// A stand is all the instances of one model on a piece.
type stand struct {
	name  string
	model *model.Model
	// cells holds the instances by their cell for culling.
	cells map[int][]glb.Placement
	count int
}

// stands returns the models that occur on a piece, with their instances on its mesh.
func (l *Level) stands(ctx context.Context, p *Piece) (all []stand, err error) {
	box, onGround, steepen := l.Terrain.Box(p.heights.Rect), p.onMesh(p.surface), l.Space.exaggeration()
	for entry, stem := range ScatterStems(l.Terrain) {
		e := l.Terrain.Entries()[entry]
		if !e.Listed {
			continue
		}
		models, err := l.Terrain.Models(ctx, entry)
		if err != nil {
			return nil, err
		}
		first := len(all)
		for i, m := range models {
			all = append(all, stand{name: fmt.Sprint(stem, "_", i+1), model: m, cells: map[int][]glb.Placement{}})
		}
		err = l.Terrain.Scatter(ctx, entry, box, p.heights, func(some []scatter.Instance) error {
			for _, in := range some {
				height, gradient := onGround(in)
				pose := model.PoseOn(gradient[0]*steepen, gradient[1]*steepen, e.Tilt)
				at, size := l.Space.Place(in.East, in.South, height), l.Space.Length(in.Size)
				at[1] -= float64(pose.Sink * size)
				along := func(v float64, axis int) int {
					return min(int((v-box.Min[axis])/(box.Max[axis]-box.Min[axis])*cullingCells), cullingCells-1)
				}
				s, cell := &all[first+model.VariantOf(in.Yaw, len(models))], along(in.South, 1)*cullingCells+along(in.East, 0)
				s.cells[cell] = append(s.cells[cell], placement(at, size, in.Yaw, pose))
				s.count++
			}
			return nil
		})
		if err != nil {
			return nil, err
		}
	}
	return slices.DeleteFunc(all, func(s stand) bool { return s.count == 0 }), nil
}

// placement turns a model by its yaw, and then tips it as its pose says. Rounding keeps the file's text short.
func placement(at [3]float64, size, yaw float64, pose model.Pose) glb.Placement {
	short := func(v float64) float64 {
		const steps = 1e6
		return math.Round(v*steps)/steps + 0
	}
	// The shortest turn from y to the pose's up is about a level axis.
	length := math.Sqrt(2 * (1 + pose.Up[2]))
	x, z, w := pose.Up[1]/length, -pose.Up[0]/length, (1+pose.Up[2])/length
	sin, cos := exact.SinCos(-yaw / 2)
	return glb.Placement{
		At: [3]float64{short(at[0]), short(at[1]), short(at[2])}, Scale: short(size),
		Rotation: [4]float64{
			short(float64(x*cos) - float64(z*sin)), short(w * sin), short(float64(z*cos) + float64(x*sin)), short(w * cos),
		},
	}
}

// addStands adds the scatter to a scene, and returns what to say of it.
func (l *Level) addStands(scene *glb.Builder, p *Piece, stands []stand) (about string) {
	count := 0
	for _, s := range stands {
		count += s.count
	}
	if count == 0 {
		return ""
	}
	levels, triangles := sceneLevels(stands, min(p.lod, model.Levels-1))
	for i, s := range stands {
		mesh := scene.AddMesh(s.name, s.model.Levels[levels[i]])
		var nodes []int
		for _, cell := range slices.Sorted(maps.Keys(s.cells)) {
			if count > mostNodes {
				nodes = append(nodes, scene.AddInstances(s.name, mesh, s.cells[cell]))
				continue
			}
			for _, at := range s.cells[cell] {
				// Blender is slow to tell thousands of equal names apart.
				nodes = append(nodes, scene.AddCopy(fmt.Sprint(s.name, "_", len(nodes)+1), mesh, at))
			}
		}
		scene.AddGroup(s.name, nodes)
	}
	for i, m := range scene.Materials {
		if m.AlphaCutoff != nil {
			scene.Materials[i].AlphaCutoff = new(*m.AlphaCutoff * cutoffShare)
		}
	}
	if count > mostNodes {
		l.Terrain.Notef("over %d instances are too many for a node each, so they use EXT_mesh_gpu_instancing, which Godot "+
			"and Blender 3 cannot read; for those, use their own --target, or widen the scatter's `spacing`", mostNodes)
	}
	return fmt.Sprintf("; %d instances, of %d triangles", count, triangles)
}

// sceneLevels picks a level of detail for each stand, and counts their triangles. Until all fit the budget,
// it coarsens the costliest of the stands that are still finest.
func sceneLevels(stands []stand, finest int) (levels []int, triangles int64) {
	levels = slices.Repeat([]int{finest}, len(stands))
	for {
		costliest, most := 0, int64(0)
		triangles, finest = 0, slices.Min(levels)
		for i, s := range stands {
			cost := int64(s.count) * int64(s.model.Triangles(levels[i]))
			if triangles += cost; cost > most && levels[i] == finest {
				costliest, most = i, cost
			}
		}
		if triangles <= sceneTriangles || finest == model.Levels-1 {
			return levels, triangles
		}
		levels[costliest]++
	}
}

func (l *Level) addSceneBridges(ctx context.Context, scene *glb.Builder, p *Piece) error {
	// Most of a world's tiles are far from any bridge, and need not make them all.
	box := l.Terrain.Box(p.heights.Rect)
	if !slices.ContainsFunc(l.Layout.Roads, func(road features.Road) bool {
		return slices.ContainsFunc(road.Bridges, func(span [2]int) bool {
			return plane.BoxOf(road.Points[span[0] : span[1]+1]...).Grown(road.Width).Overlaps(box)
		})
	}) {
		return nil
	}
	steepen := l.Space.exaggeration()
	bridges, err := l.Terrain.Bridges(ctx, steepen)
	var nodes []int
	for i, b := range bridges {
		if east, up, south := b.Origin[0], b.Origin[1], b.Origin[2]; p.owns(plane.Point{east, south}) {
			name := fmt.Sprint("bridge_", i+1)
			at := glb.Placement{At: l.Space.Place(east, south, up/steepen), Rotation: [4]float64{0, 0, 0, 1}, Scale: l.Space.Length(1)}
			nodes = append(nodes, scene.AddCopy(name, scene.AddMesh(name, b.Levels[min(p.lod, model.Levels-1)]), at))
		}
	}
	scene.AddGroup("bridges", nodes)
	return err
}
