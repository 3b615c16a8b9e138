// Package targets knows what each program imports, and writes a build for it.
// Each program has a file of its name.
package targets

import (
	"fmt"
	"image"
	"slices"
	"strings"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/internal/base/choices"
	"github.com/terrain/terrain/internal/output/export"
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
	// oneSpacing says that it cannot undo a stretch.
	oneSpacing bool
	// Fit, unless nil, returns the size nearest to one that is wanted, or zero, for a target that takes more
	// than its sides. It joins a grid of tiles into one map of that size, and they have no sample beyond it.
	Fit func(want, grid image.Point) image.Point
	// cells, unless zero, are the least and the most metres between samples, and widest the most samples a side.
	cells  [2]float64
	widest int
	// prepare, unless nil, changes the preset's keys to suit it.
	prepare func(*presets.Preset)

	// place sets the space of the level. It is nil for a target that takes only the ground, whose assets get no level.
	place  func(*Export)
	assets func(*export.Level) []export.Asset
	// scripts and settings may be nil.
	scripts  func(*Export) []export.Asset
	settings func(*Export) []Setting
	// hasPreview says that a build ends with a picture.
	hasPreview bool
	// Quantizes says that its heights have 16 bits, and HasMesh that it takes a mesh.
	Quantizes, HasMesh bool

	// suffix, unless nil, spells a tile's column and row in its file names.
	suffix func(at, grid image.Point) string
	// NoSharedBorder says that the maps of a tile end one sample short of its neighbour's.
	NoSharedBorder bool
}

var profiles = []Profile{unity, unreal, godot, blender, slicer}

var normalMap = export.MapAsset("normal.png", export.Normal)

// opaque is the alpha of a plain colour map.
const opaque = 255

// general is the set for no program in particular.
var general = Profile{place: placeAsModel, hasPreview: true, assets: func(l *export.Level) []export.Asset {
	return []export.Asset{
		export.MapAsset("height.png", export.Height), export.MapAsset("color.png", export.Color), normalMap,
		export.MeshAsset("terrain.obj", l), export.MeshAsset("terrain.stl", nil),
	}
}}

// Plain returns the profile of no program that has only the given assets.
func Plain(assets []export.Asset) Profile {
	return Profile{assets: func(*export.Level) []export.Asset { return assets }}
}

// Targets lists every target.
func Targets() []Target { return choices.Names(profiles, func(p Profile) Target { return p.target }) }

// ProfileOf returns what a target wants. The empty one wants the general set.
func ProfileOf(t Target) (Profile, error) {
	if i := slices.Index(Targets(), t); i >= 0 {
		return profiles[i], nil
	}
	if t == "" {
		return general, nil
	}
	return Profile{}, fmt.Errorf("unknown target %q; %s", t, choices.Suggest(string(t), Targets()))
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

// Suffix returns what follows the stem in the names of a tile's files. Rows count from the north.
func (t Profile) Suffix(at, grid image.Point) string {
	if t.suffix != nil {
		return t.suffix(at, grid)
	}
	return fmt.Sprintf("_x%d_y%d", at.X, at.Y)
}

// scriptAsset returns that of a script, with the facts of a terrain in place of its line "# FACTS".
func scriptAsset(name, about, script, facts string) export.Asset {
	return export.TextAsset(name, about, []byte(strings.Replace(script, "# FACTS", facts, 1)))
}
