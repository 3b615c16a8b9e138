// Package targets knows what each program imports, and writes a build for it.
// Each program has a file of its name.
package targets

import (
	"fmt"
	"image"
	"slices"
	"sort"
	"strings"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/internal/export"
	"github.com/terrain/terrain/internal/names"
	"github.com/terrain/terrain/internal/shape"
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

// A Profile is what a target wants.
type Profile struct {
	target Target
	// sides are the samples a side that it imports; nil for any.
	sides  []int
	square bool
	// oneSpacing says that it cannot undo a stretch, so that only the longer side is fitted.
	oneSpacing bool
	// prepare, unless nil, changes the preset's keys to suit it.
	prepare func(*presets.Preset)

	Assets []export.Asset
	// Settings, unless nil, returns what to enter in its import dialog.
	Settings func(*Manifest) []Setting
	// Quantizes says that its heights have 16 bits, and HasMesh that it takes a mesh.
	Quantizes, HasMesh bool

	// TileSuffix, unless empty, formats a tile's column and row in its file names.
	TileSuffix     string
	TilesFromSouth bool
	// NoSharedBorder says that the maps of a tile end one sample short of its neighbour's.
	NoSharedBorder bool
}

var profiles = []Profile{unity, unreal, godot, blender, slicer}

var (
	colorMap  = export.MapAsset("color.png", export.Color)
	normalMap = export.MapAsset("normal.png", export.Normal)
)

// general is the set for no program in particular.
var general = Profile{Assets: []export.Asset{
	export.MapAsset("height.png", export.Height), colorMap, normalMap,
	export.MeshAsset("terrain.obj"), export.MeshAsset("terrain.stl"), export.PreviewAsset,
}}

// Targets lists every target.
func Targets() []Target { return names.Of(profiles, func(p Profile) Target { return p.target }) }

// ProfileOf returns what a target wants. The empty one wants the general set.
func ProfileOf(t Target) (Profile, error) {
	if i := slices.Index(Targets(), t); i >= 0 {
		return profiles[i], nil
	}
	if t == "" {
		return general, nil
	}
	return Profile{}, fmt.Errorf("unknown target %q; %s", t, suggest.Instead(string(t), Targets()))
}

func normals(c heightmap.Convention) func(*presets.Preset) {
	return func(p *presets.Preset) { p.Normals = c }
}

// Prepare changes the preset's keys to suit the target.
func (t Profile) Prepare(p *presets.Preset) {
	if t.prepare != nil {
		t.prepare(p)
	}
}

// adapt suits a plan to the target, and returns the size of its maps. Where the
// target has no size with the terrain's proportions, the maps are stretched.
func (t Profile) adapt(p *shape.Plan) image.Point {
	t.Prepare(p.Preset)
	if m := p.Preset.Mesh; t.target != "" && !t.HasMesh && (m.Exaggeration != 1 || m.Width != nil || m.Base > 0) {
		p.Notef("%s takes no mesh, so its width, base and exaggeration do nothing; "+
			"extent and elevation set the scale", t.target)
	}
	asked := *p.Preset.Size
	if t.sides == nil {
		return image.Pt(asked[0], asked[1])
	}
	long := max(asked[0], asked[1])
	p.Refit(t.Nearest(long))
	size := image.Pt(t.Nearest(p.Preset.Size[0]), t.Nearest(p.Preset.Size[1]))
	if t.square {
		size = image.Pt(t.Nearest(long), t.Nearest(long))
	}
	// A sample more or less is no stretch to speak of.
	own := image.Pt(p.Preset.Size[0], p.Preset.Size[1])
	if t.oneSpacing && !size.In(image.Rectangle{own, own.Add(image.Pt(1, 1))}.Inset(-1)) {
		size = own
	}
	if size != image.Pt(asked[0], asked[1]) {
		p.Notef("using %s, the nearest size to %dx%d that %s imports",
			export.Dimensions(size), asked[0], asked[1], t.target)
	}
	return size
}

// neighbours returns the valid sides on each side of n: one or two.
func (t Profile) neighbours(n int) []int {
	i := sort.SearchInts(t.sides, n)
	return t.sides[max(i-1, 0):min(i+1, len(t.sides))]
}

// Nearest returns the side closest to n that the target imports.
func (t Profile) Nearest(n int) int {
	if t.sides == nil {
		return n
	}
	return slices.MinFunc(t.neighbours(n), func(a, b int) int { return max(a-n, n-a) - max(b-n, n-b) })
}

// CheckSize returns an error unless the target imports that size.
func (t Profile) CheckSize(size presets.Size) error {
	for _, n := range size {
		if t.sides != nil && !slices.Contains(t.sides, n) {
			valid := strings.Replace(strings.Trim(fmt.Sprint(t.neighbours(n)), "[]"), " ", " or ", 1)
			return fmt.Errorf("%s does not import %d samples a side; use %s", t.target, n, valid)
		}
	}
	if t.square && size[0] != size[1] {
		return fmt.Errorf("%s imports only square heightmaps; use %d or %d", t.target, size[0], size[1])
	}
	return nil
}
