package targets

import (
	"cmp"
	"context"
	"image"

	"github.com/terrain/terrain/internal/cover"
	"github.com/terrain/terrain/internal/land"
	"github.com/terrain/terrain/internal/output/export"
	"github.com/terrain/terrain/internal/plan"
	"github.com/terrain/terrain/presets"
)

// BuildOptions mirror pipeline.BuildOptions, which documents the fields.
type BuildOptions struct {
	plan.Options
	Target    Target
	ExactSize bool
	Maps      []export.MapKind
}

// Build writes a set of files into dir, and returns its manifest.
func Build(ctx context.Context, preset *presets.Preset, dir string, o BuildOptions) (*Manifest, error) {
	target, err := ProfileOf(o.Target)
	if err := cmp.Or(err, export.CheckMapKinds(o.Maps)); err != nil {
		return nil, err
	}
	if o.ExactSize && preset != nil && preset.Size != nil {
		if err := target.CheckSize(*preset.Size); err != nil {
			return nil, err
		}
	}
	earlier, err := earlierBuild(dir)
	if err != nil {
		return nil, err
	}
	if err := target.CheckFolder(dir, earlier); err != nil {
		return nil, err
	}
	settled, err := plan.New(preset, o.Options)
	if err != nil {
		return nil, err
	}
	size := target.adapt(settled, o.ExactSize)
	if err := land.CheckWindow(image.Rectangle{Max: size}); err != nil {
		return nil, err
	}
	if err := settled.CheckScatter(1); err != nil {
		return nil, err
	}
	t, err := cover.Build(ctx, settled)
	if err != nil {
		return nil, err
	}
	m := &Manifest{
		Header: export.NewHeader(export.BuildKind), Target: o.Target,
		Size: [2]int{size.X, size.Y}, Extent: t.Frame.Extent, Preset: t.Preset,
	}
	m.Files, err = export.Write(settled, dir, func(out *export.Output) error {
		if err := target.addFiles(ctx, out, t, m, o.Maps); err != nil {
			return err
		}
		m.Files = out.Files
		return out.AddJSON(ctx, export.ManifestName, "what was built, and from which preset", m)
	})
	if err != nil {
		return nil, err
	}
	noteLeftovers(o.Options, dir, earlier, m.Files)
	return m, nil
}

// addFiles adds a build's files to out, and records their range of heights and import settings in m.
func (t Profile) addFiles(
	ctx context.Context, out *export.Output, land *cover.Terrain, m *Manifest, maps []export.MapKind,
) error {
	p, err := export.NewPiece(ctx, land, land.Bounds())
	if err != nil {
		return err
	}
	if err := p.CheckScale(); err != nil {
		return err
	}
	m.HeightRange[0], m.HeightRange[1] = p.Scale()
	size := image.Pt(m.Size[0], m.Size[1])
	lowest, highest := p.HeightRange()
	e, err := t.ExportWhole(ctx, land, [2]float32{lowest, highest}, size)
	if err != nil {
		return err
	}
	p.WillPaint(e.Paints(maps))
	assets := append(e.Assets(maps), e.WorldAssets()...)
	// An estimate for the progress bar: each scatter entry has a list and a map, then come the preview and manifest.
	out.Expected = len(assets) + 2*len(land.Preset.Scatter) + 2
	if err := (export.AssetSet{Piece: p, Maps: p, Out: out, Size: size}).Add(ctx, assets); err != nil {
		return err
	}
	m.Import = e.Settings()
	if t.hasPreview {
		return out.AddPreview(ctx, p)
	}
	return nil
}
