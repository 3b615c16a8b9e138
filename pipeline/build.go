package pipeline

import (
	"context"

	"github.com/terrain/terrain/internal/output/export"
	"github.com/terrain/terrain/internal/output/targets"
	"github.com/terrain/terrain/presets"
)

// A Target is a program that files are made for.
type Target string

// The targets.
const (
	Unity   = Target(targets.Unity)
	Unreal  = Target(targets.Unreal)
	Godot   = Target(targets.Godot) // Godot 4, with Terrain3D or as a plain mesh
	Blender = Target(targets.Blender)
	GLTF    = Target(targets.GLTF)  // any program that reads glTF
	Print   = Target(targets.Print) // any slicer
)

// Targets lists every target.
func Targets() []Target { return retyped[Target](targets.Targets()) }

// BuildOptions say which set of files to write.
type BuildOptions struct {
	Options
	// Target is the program that the files are for. Without one, they are a
	// general set: heights, colours, normals, OBJ, STL and a preview.
	Target Target
	// ExactSize refuses a size that the target cannot import. Otherwise the
	// nearest valid one is used.
	ExactSize bool
	// Maps are written as well as the set, each as KIND.png.
	Maps []MapKind
}

// Build writes a set of files into dir, and returns its manifest, whose Files end
// with manifest.json itself.
func Build(ctx context.Context, preset *presets.Preset, dir string, o BuildOptions) (*Manifest, error) {
	m, err := targets.Build(ctx, preset, dir, targets.BuildOptions{
		Options: o.internal(), Target: targets.Target(o.Target), ExactSize: o.ExactSize,
		Maps: retyped[export.MapKind](o.Maps),
	})
	return manifestOf(m), err
}

// WriteContactSheet writes labelled previews of a preset on several seeds, side
// by side in one picture that is about as wide as the preset's preview.
func WriteContactSheet(
	ctx context.Context, preset *presets.Preset, path string, seeds []presets.Seed, o Options,
) ([]File, error) {
	return written(export.WriteContactSheet(ctx, preset, path, seeds, o.internal()))
}

// TextureOptions say what a texture is laid on or made from. At most one of the
// files may be named, and the texture takes its size.
type TextureOptions struct {
	Options
	// Over is a picture that the noise covers, as fog would.
	Over string
	// Distort is a picture that the noise displaces.
	Distort string
}

// WriteTexture draws a preset's values through its palette, as its texture key
// says. An animation is one GIF, or else numbered pictures: NAME_000.png and on.
func WriteTexture(ctx context.Context, preset *presets.Preset, path string, o TextureOptions) ([]File, error) {
	return written(export.WriteTexture(ctx, preset, path, export.TextureOptions{
		Options: o.internal(), Over: o.Over, Distort: o.Distort,
	}))
}
