// Package targets knows what each program imports, and writes a build for it.
// Each program has a source file named after it.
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
	Godot   Target = "godot" // Godot 4, as a project that plays, or with Terrain3D
	Blender Target = "blender"
	GLTF    Target = "gltf"  // any program that reads glTF
	Print   Target = "print" // any slicer
)

// A Profile describes a target: the sizes that it imports, its axes, its files and its import settings.
type Profile struct {
	// target is empty for a set of files that is made for no particular program.
	target Target

	// sides lists, in rising order, the samples a side that it imports. It is nil if any number will do.
	sides []int
	// square says that it imports only square maps, and can stretch them to an oblong terrain.
	square bool
	// Fit is set for a target that joins all tiles into one heightmap, as Unreal does. It returns the valid size of
	// that heightmap that is nearest to want and divides into the grid. Such a target also takes sizes not in sides.
	Fit func(want, grid image.Point) (size image.Point, ok bool)
	// limits is nil if it has none.
	limits *limits

	// prepare, if set, changes the preset's keys to suit it.
	prepare func(*presets.Preset)
	// place sets the axes, unit and origin of the export's level. It is nil for a target that takes only the ground:
	// no water, scatter or features in axes of its own.
	place func(*Export)
	// assets lists the files of a build, or of each tile. The level is nil if place is.
	assets func(*export.Level) []export.Asset
	// paints is the pictures of the surfaces that the assets need, so that one pass can make them all.
	paints export.Paints
	// scripts, if set, lists import scripts, which are written once however many tiles there are.
	scripts func(*Export) []export.Asset
	// replaces holds patterns for its files whose names a game may well use too, such as level/level.gd.
	replaces []string
	// settings, if set, lists what to enter in its import dialog.
	settings func(*Export) []Setting
	// isSelfContained says that its mesh holds the scatter and the models, so they get no files of their own.
	isSelfContained bool
	// hasPreview says that a build ends with a picture.
	hasPreview bool
	// Quantizes says that its heights have 16 bits.
	Quantizes bool
	// HasMesh says that it takes the ground as a mesh.
	HasMesh bool

	// suffix, if set, spells a tile's column and row in its file names.
	suffix func(at, grid image.Point) string
	// NoSharedBorder says that neighbouring tiles' maps abut, and do not both hold the samples on their border.
	NoSharedBorder bool
}

// isProgram reports whether the files are made for one program, and so are in its axes.
func (t Profile) isProgram() bool { return t.target != "" }

func (t Profile) takesAnySize() bool { return t.sides == nil }

// JoinsTiles reports whether the target joins all tiles into one heightmap, whose size must satisfy Fit.
func (t Profile) JoinsTiles() bool { return t.Fit != nil }

var profiles = []Profile{unity, unreal, godotProfile, blender, singleFile, slicer}

var normalMap = export.MapAsset("normal.png", export.Normal)

// textureMaps are the maps that Unity and Unreal use as textures. Unlike the others, they need not match the heights.
var textureMaps = export.AtTextureSize(export.BedAsset(opaque), normalMap, export.MaterialWeightAssets)

// opaque is the alpha of a plain colour map.
const opaque = 255

// general is the set for no program in particular.
var general = Profile{
	place: placeAsModel, hasPreview: true, paints: export.Paints{Color: true, Bed: true},
	assets: func(l *export.Level) []export.Asset {
		return []export.Asset{
			export.MapAsset("height.png", export.Height), export.MapAsset("color.png", export.Color), normalMap,
			export.MeshAsset("terrain.obj", l), export.MeshAsset("terrain.stl", nil),
		}
	},
}

// Plain returns a profile that writes only the given assets, for no particular program.
func Plain(assets []export.Asset) Profile {
	return Profile{assets: func(*export.Level) []export.Asset { return assets }}
}

// Targets lists every target.
func Targets() []Target { return choices.Names(profiles, func(p Profile) Target { return p.target }) }

// ProfileOf returns a target's profile. The empty target stands for the general set.
func ProfileOf(t Target) (Profile, error) {
	if i := slices.Index(Targets(), t); i >= 0 {
		return profiles[i], nil
	}
	if t == "" {
		return general, nil
	}
	return Profile{}, fmt.Errorf("unknown target %q; %s", t, choices.Suggest(string(t), Targets()))
}

// useNormals returns a prepare function that sets the convention of normal maps.
func useNormals(c heightmap.Convention) func(*presets.Preset) {
	return func(p *presets.Preset) { p.Normals = c }
}

// Prepare changes the preset's keys to suit the target.
func (t Profile) Prepare(p *presets.Preset) {
	if t.prepare != nil {
		t.prepare(p)
	}
}

// Suffix returns what a tile's file names have before their extension, such as _x0_y1. Rows count from the north.
func (t Profile) Suffix(at, grid image.Point) string {
	if t.suffix != nil {
		return t.suffix(at, grid)
	}
	return fmt.Sprintf("_x%d_y%d", at.X, at.Y)
}

// scriptAsset writes a script whose line "# FACTS" is replaced by constants that describe the terrain.
func scriptAsset(name, about, script, constants string) export.Asset {
	return export.TextAsset(name, about, []byte(strings.Replace(script, "# FACTS", constants, 1)))
}
