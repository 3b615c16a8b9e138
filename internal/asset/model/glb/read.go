package glb

import (
	"errors"
	"fmt"
	"image"
	"regexp"
	"slices"
	"strconv"

	"github.com/terrain/terrain/internal/asset/model"
	"github.com/terrain/terrain/internal/base/gltf"
)

// mostBytes is the size of the largest file that is read.
const mostBytes = 256 << 20

// limits bound the memory and time that a file can ask for. A mesh counts once for each node that places it.
type limits struct {
	triangles, vertices, parts int
	// side is for each picture, and texels for all of them together.
	side, texels int
}

var statedLimits = limits{triangles: 1_000_000, vertices: 3_000_000, parts: 10_000, side: 8192, texels: 8 * 4096 * 4096}

// supported lists the extensions that a file may require.
var supported = []string{"KHR_mesh_quantization", "KHR_texture_transform"}

// remedies says what to do about the extensions that exporters most often require.
var remedies = map[string]string{
	"KHR_draco_mesh_compression": "export it without Draco compression",
	"EXT_meshopt_compression":    "export it without meshopt compression",
	"KHR_meshopt_compression":    "export it without meshopt compression",
	"KHR_texture_basisu":         "export it with PNG or JPEG textures",
	"EXT_texture_webp":           "export it with PNG or JPEG textures",
}

// Read returns the model in a GLB, as [model.Assemble] completes it. Every count and range in the
// file is checked before any vertex or picture is decoded.
func Read(data []byte) (*model.Model, error) { return read(data, statedLimits) }

// A reader turns one file into a model.
type reader struct {
	*gltf.File
	limits limits
	// used counts toward the limits.
	used limits

	visited []bool
	placed  []placedPrimitive
	skins   map[int]*model.Skin
	// pictures holds an empty picture for each image in use, and encoded the data that will fill it.
	pictures map[int]*image.NRGBA
	encoded  map[int][]byte
}

// Check returns the errors that Read finds before it decodes anything.
func Check(data []byte) error {
	_, err := newReader(data, statedLimits)
	return err
}

// CheckSize returns an error if a file has too many bytes to be read.
func CheckSize(bytes int64) error {
	if bytes > mostBytes {
		return fmt.Errorf("a model's file is at most %d MiB, and this one is %.1f MiB", mostBytes>>20, float64(bytes)/(1<<20))
	}
	return nil
}

func newReader(data []byte, l limits) (*reader, error) {
	if err := CheckSize(int64(len(data))); err != nil {
		return nil, err
	}
	file, err := gltf.Parse(data)
	if err != nil {
		return nil, err
	}
	r := &reader{
		File: file, limits: l, visited: make([]bool, len(file.Nodes)),
		skins: map[int]*model.Skin{}, pictures: map[int]*image.NRGBA{}, encoded: map[int][]byte{},
	}
	if err := r.checkExtensions(); err != nil {
		return nil, err
	}
	return r, r.walkScene()
}

func read(data []byte, l limits) (*model.Model, error) {
	r, err := newReader(data, l)
	if err != nil {
		return nil, err
	}
	if err := r.decodePictures(); err != nil {
		return nil, err
	}
	levels, err := r.levels()
	if err != nil {
		return nil, err
	}
	return model.Assemble(levels)
}

func (r *reader) checkExtensions() error {
	for _, name := range r.ExtensionsRequired {
		if slices.Contains(supported, name) {
			continue
		}
		remedy, ok := remedies[name]
		if !ok {
			remedy = "export it as plain glTF 2.0"
		}
		return fmt.Errorf("it needs the extension %.60q, which is not supported; %s", name, remedy)
	}
	return nil
}

// everyLevel is the level of a node that is under no name like tree_LOD1.
const everyLevel = -1

// levelSuffix allows the number that Blender adds to a name that is taken.
var levelSuffix = regexp.MustCompile(`(?i)(?:^|[_ .-])LOD_?(\d{1,2})(?:\.\d+)?$`)

func (r *reader) walkScene() error {
	scene, err := gltf.At(r.Scenes, r.Scene, "scene")
	if err != nil {
		return err
	}
	for _, root := range scene.Nodes {
		if err := r.walk(root, gltf.Identity(), everyLevel, 0); err != nil {
			return err
		}
	}
	if len(r.placed) == 0 {
		return errors.New("its scene has no triangles")
	}
	return nil
}

// walk opens the primitives of a node and of all below it.
func (r *reader) walk(index int, parent gltf.Transform, level, depth int) error {
	const deepest = 256
	node, err := gltf.At(r.Nodes, index, "node")
	switch {
	case err != nil:
		return err
	case r.visited[index]:
		return fmt.Errorf("node %d has two parents, or is its own ancestor", index)
	case depth > deepest:
		return fmt.Errorf("its nodes are nested more than %d deep", deepest)
	}
	r.visited[index] = true
	transform := parent.Of(node.Transform())
	if match := levelSuffix.FindStringSubmatch(node.Name); match != nil {
		level, _ = strconv.Atoi(match[1]) // it is two digits at most
	}
	if node.Mesh != nil {
		if err := r.place(*node.Mesh, transform, level); err != nil {
			return err
		}
	}
	for _, child := range node.Children {
		if err := r.walk(child, transform, level, depth+1); err != nil {
			return err
		}
	}
	return nil
}

// levels decodes the file's two finest levels and its coarsest, or as many as it has.
func (r *reader) levels() ([][]model.Part, error) {
	var numbers []int
	for _, p := range r.placed {
		if p.level != everyLevel && !slices.Contains(numbers, p.level) {
			numbers = append(numbers, p.level)
		}
	}
	slices.Sort(numbers)
	if len(numbers) == 0 {
		numbers = []int{everyLevel}
	} else if len(numbers) > model.Levels {
		numbers = slices.Delete(numbers, model.Levels-1, len(numbers)-1)
	}
	levels := make([][]model.Part, len(numbers))
	for i, number := range numbers {
		for _, p := range r.placed {
			if p.level != number && p.level != everyLevel {
				continue
			}
			part, err := p.decode()
			if err != nil {
				return nil, fmt.Errorf("%s: %w", p.name, err)
			}
			levels[i] = append(levels[i], part)
		}
	}
	return levels, nil
}
