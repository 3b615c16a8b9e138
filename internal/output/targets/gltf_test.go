package targets_test

import (
	"maps"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/terrain/terrain/internal/base/fixture"
	"github.com/terrain/terrain/internal/base/gltf"
	"github.com/terrain/terrain/internal/testbed"
	"github.com/terrain/terrain/pipeline"
)

// instancesIn returns the nodes under the groups that are named after a scatter entry's models.
func instancesIn(d delivery, stem string) (nodes []gltf.Node, last *gltf.File) {
	for _, path := range d.files("level*.glb") {
		last = fixture.Must(gltf.Parse(fixture.Must(os.ReadFile(path))))
		for _, group := range last.Nodes {
			for _, child := range group.Children {
				if strings.HasPrefix(group.Name, stem+"_") {
					nodes = append(nodes, last.Nodes[child])
				}
			}
		}
	}
	return nodes, last
}

func TestGLTFStandsSharedMeshesOnTheGround(t *testing.T) {
	t.Parallel()
	const cacti = "scatter=[{name: cactus, spacing: 50, size: [2, 4]}]"
	whole := deliver(t, pipeline.GLTF, testbed.EastwardRamp, "size=33", cacti, "mesh.exaggeration=2")
	if got := slices.Sorted(maps.Keys(fixture.Contents(t, whole.dir))); strings.Join(got, " ") != "features.json features_gltf.json level.glb manifest.json" {
		t.Errorf("the files are %v", got)
	}
	nodes, file := instancesIn(whole, "cactus")
	testbed.WantBetween(t, "the cacti", len(nodes), 50, 500)
	if len(file.ExtensionsUsed) > 0 || len(file.Meshes) != 4 {
		t.Errorf("there are %d meshes, and the extensions %v", len(file.Meshes), file.ExtensionsUsed)
	}
	for _, node := range nodes {
		at := node.Translation
		testbed.WantBetween(t, "a cactus's depth in the ground", at[0]/5-at[1], 0.01, 0.1)
		testbed.WantBetween(t, "its z", at[2], -1000, 0)
		testbed.WantBetween(t, "its size", node.Scale[1], 2, 4)
	}
	tiled, _ := instancesIn(deliverTiles(t, pipeline.Layout{Grid: [2]int{2, 2}, TileSize: 17, Target: pipeline.GLTF}, testbed.EastwardRamp, cacti), "cactus")
	testbed.WantNear(t, "the cacti on tiles", len(tiled), float64(len(nodes)), 0)
}

func TestGLTFSaysWhenItNeedsInstancing(t *testing.T) {
	t.Parallel()
	d := deliver(t, pipeline.GLTF, testbed.LevelGround, "size=9", "scatter=[{name: cactus, spacing: 5, size: [1, 2], cover: 1, clumps: 0}]")
	nodes, file := instancesIn(d, "cactus")
	if !slices.Contains(file.ExtensionsRequired, "EXT_mesh_gpu_instancing") || !strings.Contains(d.notes, "EXT_mesh_gpu_instancing") {
		t.Errorf("the file requires %v, and the notes are %q", file.ExtensionsRequired, d.notes)
	}
	testbed.WantNear(t, "the nodes of three variants in 4x4 cells", len(nodes), 48, 0)
	for _, node := range nodes {
		indices := file.Accessors[*file.Meshes[*node.Mesh].Primitives[0].Indices].Count
		testbed.WantBetween(t, "the triangles of each of so large a crowd", indices/3, 1, 1200)
	}
}
