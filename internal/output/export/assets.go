package export

import (
	"context"
	"image"
	"path/filepath"
	"slices"
	"strings"

	"github.com/terrain/terrain/internal/cover"
)

// An Asset adds one part of a build, which is usually one file.
type Asset func(ctx context.Context, s AssetSet) error

// An AssetSet is what the assets of one build, or one tile, are made from and written to.
type AssetSet struct {
	*Piece
	// Maps is the piece that the maps show, which for some tiles is a sample narrower. They are stretched to Size.
	Maps *Piece
	Size image.Point
	Out  *Output
	// Suffix goes before the extension of every file's name. It tells tiles apart.
	Suffix string
	LODs   int
}

func (s AssetSet) name(plain string) string { return withSuffix(plain, s.Suffix) }

func withSuffix(name, suffix string) string {
	return strings.TrimSuffix(name, filepath.Ext(name)) + suffix + filepath.Ext(name)
}

// Add writes the assets to the set's output.
func (s AssetSet) Add(ctx context.Context, assets []Asset) error {
	for _, add := range assets {
		if err := add(ctx, s); err != nil {
			return err
		}
	}
	return nil
}

// MapAssets returns an asset for each kind of map, which writes KIND.png.
func MapAssets(kinds []MapKind) (assets []Asset) {
	for _, kind := range kinds {
		asset := MapAsset(string(kind)+".png", kind)
		if kind == Surfaces {
			asset = SurfaceAssets
		}
		assets = append(assets, asset)
	}
	return assets
}

// ScatterAsset adds the scatter in a preset's own axes.
func ScatterAsset(ctx context.Context, s AssetSet) error { return s.AddScatter(ctx, PresetAxes) }

// MapAsset returns the asset of one map.
func MapAsset(name string, kind MapKind) Asset { return mapFile{name: name, kind: kind}.asset }

// SouthFirstHeights returns the asset of a height file whose first row is the south.
func SouthFirstHeights(name string) Asset {
	return mapFile{name: name, kind: Height, southFirst: true}.asset
}

func (f mapFile) asset(ctx context.Context, s AssetSet) error {
	f.name, f.size = s.name(f.name), s.Size
	if s.Out.has(f.name) {
		return nil
	}
	return s.Maps.addMap(ctx, s.Out, f)
}

// channelNames names each channel of a splat map after its first surface, or
// leaves it empty. The names differ, and are safe in file names.
func channelNames(t *cover.Terrain) (names [len(cover.SplatChannels)]string) {
	names[0] = cover.Bare
	for i, s := range t.Palette.Surfaces {
		if name := strings.ToLower(safeName(s.Name)); names[s.Channel] == "" && t.CanShow(i) {
			if name == "" || slices.Contains(names[:], name) {
				name += "_" + cover.SplatChannels[s.Channel:][:1]
			}
			names[s.Channel] = name
		}
	}
	return names
}
