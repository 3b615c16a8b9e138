package pipeline

import (
	"context"
	"image"

	"github.com/terrain/terrain/internal/version"
	"github.com/terrain/terrain/presets"
)

// BuildOptions say which set of files to write.
type BuildOptions struct {
	Options
	// Target is the program that the files are for. Without one, they are a
	// general set: heights, colours, normals, OBJ, STL and a preview.
	Target Target
	// ExactSize refuses a size that the target cannot import. Otherwise the
	// nearest valid one is used.
	ExactSize bool
	// Maps are written besides the set, each as KIND.png.
	Maps []MapKind
}

const (
	manifestName    = "manifest.json"
	manifestVersion = 1
)

// A Manifest describes a build. It is written as manifest.json.
type Manifest struct {
	// Version is that of the manifest's format, and Generator that of terrain.
	Version   int    `json:"version"`
	Generator string `json:"generator"`
	Target    Target `json:"target,omitempty"`
	// Size is in samples and Extent in metres, west to east and north to south.
	Size   [2]int     `json:"size"`
	Extent [2]float64 `json:"extent"`
	// HeightRange is the lowest and the highest point in metres: black and white
	// in a 16-bit heightmap.
	HeightRange [2]float32 `json:"height_range"`
	Files       []File     `json:"files"`
	// Import is what to enter in the target's import dialog.
	Import []Setting `json:"import,omitempty"`
	// Preset has every default spelled out, and builds the same terrain again.
	Preset *presets.Preset `json:"preset"`
}

// A Setting is one field of an import dialog.
type Setting struct {
	Name  string `json:"name"`
	Value string `json:"value"`
}

// Build writes a set of files into dir, and returns its manifest, whose Files end
// with manifest.json itself.
func Build(ctx context.Context, preset *presets.Preset, dir string, o BuildOptions) (*Manifest, error) {
	target, err := o.Target.profile()
	if err != nil {
		return nil, err
	}
	for _, kind := range o.Maps {
		if _, err := kind.mapper(); err != nil {
			return nil, err
		}
	}
	if o.ExactSize && preset.Size != nil {
		if err := target.checkSize(*preset.Size); err != nil {
			return nil, err
		}
	}
	earlier, err := earlierBuild(dir)
	if err != nil {
		return nil, err
	}
	plan, err := newPlan(preset, o.Options)
	if err != nil {
		return nil, err
	}
	size := target.adapt(plan)
	if err := checkWindow(image.Rectangle{Max: size}); err != nil {
		return nil, err
	}
	t, err := plan.terrain(ctx)
	if err != nil {
		return nil, err
	}
	p, err := t.Piece(ctx, t.Bounds())
	if err != nil {
		return nil, err
	}
	m := &Manifest{
		Version: manifestVersion, Generator: generator(), Target: o.Target,
		Size: [2]int{size.X, size.Y}, Extent: t.frame.Extent, Preset: t.preset,
	}
	m.HeightRange[0], m.HeightRange[1] = p.span()
	m.Files, err = t.write(dir, len(target.assets)+len(o.Maps)+1, func(out *output) error {
		set := assetSet{Piece: p, maps: p, out: out, size: size}
		if err := set.add(ctx, target.assets, o.Maps); err != nil {
			return err
		}
		if m.Files = out.files; target.settings != nil {
			m.Import = target.settings(m)
		}
		return out.addJSON(ctx, manifestName, "what was built, and from which preset", m)
	})
	if err != nil {
		return nil, err
	}
	o.noteLeftovers(dir, earlier, m.Files)
	return m, nil
}

func generator() string { return "terrain " + version.String() }
