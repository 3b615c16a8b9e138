package pipeline

import (
	"context"
	"image"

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
		Header: newHeader(buildKind), Target: o.Target,
		Size: [2]int{size.X, size.Y}, Extent: t.frame.Extent, Preset: t.preset,
	}
	m.HeightRange[0], m.HeightRange[1] = p.heightRange()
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
