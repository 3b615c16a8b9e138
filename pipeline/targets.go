package pipeline

import (
	"cmp"
	"fmt"
	"image"
	"slices"
	"sort"
	"strings"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/internal/names"
	"github.com/terrain/terrain/internal/suggest"
	"github.com/terrain/terrain/presets"
)

// A Target is a program that files are made for.
type Target string

// The targets.
const (
	Unity   Target = "unity"
	Unreal  Target = "unreal"
	Godot   Target = "godot" // Godot 4, with Terrain3D or as a plain mesh
	Blender Target = "blender"
	Print   Target = "print" // any slicer
)

// A profile is what a target wants.
type profile struct {
	target Target
	// sides are the samples a side that it imports; nil for any.
	sides  []int
	square bool
	// oneSpacing says that it cannot undo a stretch, so that only the longer side is fitted.
	oneSpacing bool
	// prepare changes the preset's keys to suit it.
	prepare  func(*presets.Preset)
	assets   []asset
	settings func(*Manifest) []Setting
	// quantizes says that its heights have 16 bits, and hasMesh that it takes a mesh.
	quantizes, hasMesh bool

	// tileSuffix, unless empty, formats a tile's column and row in its file names.
	tileSuffix     string
	tilesFromSouth bool
	// abuts says that the maps of neighbouring tiles share no border.
	abuts bool
}

var general = profile{assets: []asset{
	mapAsset("height.png", Height), mapAsset("color.png", Color), mapAsset("normal.png", Normal),
	meshAsset("terrain.obj"), meshAsset("terrain.stl"), previewAsset,
}}

var profiles = []profile{
	{
		target: Unity, sides: []int{33, 65, 129, 257, 513, 1025, 2049, 4097}, square: true, prepare: normals(heightmap.OpenGL),
		assets: []asset{
			mapFile{name: "height.raw", kind: Height, southFirst: true}.asset,
			mapAsset("splat.png", Splat), mapAsset("color.png", Color), mapAsset("normal.png", Normal),
		},
		settings: unitySettings, quantizes: true, tileSuffix: "_%d_%d", tilesFromSouth: true,
	},
	{
		target: Unreal, sides: []int{127, 253, 505, 1009, 2017, 4033, 8129}, prepare: normals(heightmap.DirectX),
		assets:   []asset{mapAsset("height.png", Height), weightAssets, mapAsset("color.png", Color), mapAsset("normal.png", Normal)},
		settings: unrealSettings, quantizes: true, tileSuffix: "_X%d_Y%d",
	},
	{
		target: Godot, sides: []int{64, 128, 256, 512, 1024, 2048, 4096, 8192, 16384}, prepare: normals(heightmap.OpenGL),
		assets:   []asset{mapAsset("height.exr", Height), mapAsset("color.png", Color), mapAsset("normal.png", Normal), meshAsset("terrain.glb")},
		settings: godotSettings, hasMesh: true, abuts: true, oneSpacing: true,
	},
	{target: Blender, assets: []asset{meshAsset("terrain.glb")}, settings: blenderSettings, hasMesh: true},
	{
		target: Print, prepare: preparePrint, assets: []asset{meshAsset("terrain.3mf"), meshAsset("terrain.stl")},
		settings: printSettings, hasMesh: true,
	},
}

// Targets lists every target.
func Targets() []Target { return names.Of(profiles, func(p profile) Target { return p.target }) }

func (t Target) profile() (profile, error) {
	if i := slices.Index(Targets(), t); i >= 0 {
		return profiles[i], nil
	}
	if t == "" {
		return general, nil
	}
	return profile{}, fmt.Errorf("unknown target %q; %s", t, suggest.Instead(string(t), Targets()))
}

func normals(c heightmap.Convention) func(*presets.Preset) {
	return func(p *presets.Preset) { p.Normals = c }
}

// A print's longer side and base, in millimetres. It fits the bed of any common printer.
const printSide, printBase = 150, 3

func preparePrint(p *presets.Preset) {
	width := printSide * min(1, float64(p.Size[0]-1)/float64(p.Size[1]-1))
	p.Mesh.Width, p.Mesh.Base, p.Mesh.FlatSea = cmp.Or(p.Mesh.Width, &width), cmp.Or(p.Mesh.Base, printBase), true
}

// adapt suits a plan to the target, and returns the size of its maps. Where the
// target has no size with the terrain's proportions, the maps are stretched.
func (t profile) adapt(p *plan) image.Point {
	if t.prepare != nil {
		t.prepare(p.preset)
	}
	if m := p.preset.Mesh; t.target != "" && !t.hasMesh && (m.Exaggeration != 1 || m.Width != nil || m.Base > 0) {
		p.options.notef("%s takes no mesh, so its width, base and exaggeration do nothing; extent and elevation set the scale", t.target)
	}
	asked := *p.preset.Size
	if t.sides == nil {
		return image.Pt(asked[0], asked[1])
	}
	long := max(asked[0], asked[1])
	p.resize(t.nearest(long))
	size := image.Pt(t.nearest(p.preset.Size[0]), t.nearest(p.preset.Size[1]))
	if t.square {
		size = image.Pt(t.nearest(long), t.nearest(long))
	}
	// A sample more or less is no stretch to speak of.
	if own := image.Pt(p.preset.Size[0], p.preset.Size[1]); t.oneSpacing && !size.In(image.Rectangle{own, own.Add(image.Pt(1, 1))}.Inset(-1)) {
		size = own
	}
	if size != image.Pt(asked[0], asked[1]) {
		p.options.notef("using %s, the nearest size to %dx%d that %s imports", dimensions(size), asked[0], asked[1], t.target)
	}
	return size
}

// neighbours returns the valid sides on each side of n: one or two.
func (t profile) neighbours(n int) []int {
	i := sort.SearchInts(t.sides, n)
	return t.sides[max(i-1, 0):min(i+1, len(t.sides))]
}

func (t profile) nearest(n int) int {
	return slices.MinFunc(t.neighbours(n), func(a, b int) int { return max(a-n, n-a) - max(b-n, n-b) })
}

func (t profile) checkSize(size presets.Size) error {
	for _, n := range size {
		if t.sides != nil && !slices.Contains(t.sides, n) {
			valid := strings.Trim(fmt.Sprint(t.neighbours(n)), "[]")
			return fmt.Errorf("%s does not import %d samples a side; use %s", t.target, n, strings.Replace(valid, " ", " or ", 1))
		}
	}
	if t.square && size[0] != size[1] {
		return fmt.Errorf("%s imports only square heightmaps; use %d or %d", t.target, size[0], size[1])
	}
	return nil
}
