package export

import (
	"context"
	"fmt"
	"image"
	"path/filepath"
	"slices"
	"strings"

	"github.com/terrain/terrain/internal/shape"
)

// An Asset adds one part of a build, which is usually one file.
type Asset func(ctx context.Context, s AssetSet) error

// An AssetSet is a build, or a tile, in the making.
type AssetSet struct {
	*Piece
	// Maps is what the maps show, and Size is what they are stretched to.
	Maps *Piece
	Size image.Point
	Out  *Output
	// Suffix follows the stem of every name.
	Suffix string
	LODs   int
}

func (s AssetSet) name(plain string) string { return withSuffix(plain, s.Suffix) }

func withSuffix(name, suffix string) string {
	return strings.TrimSuffix(name, filepath.Ext(name)) + suffix + filepath.Ext(name)
}

// Add stages the assets, and each extra kind of map as KIND.png.
func (s AssetSet) Add(ctx context.Context, assets []Asset, extra []MapKind) error {
	for _, kind := range extra {
		asset := MapAsset(string(kind)+".png", kind)
		if kind == Surfaces {
			asset = SurfaceAssets
		}
		assets = append(slices.Clip(assets), asset)
	}
	for _, add := range assets {
		if err := add(ctx, s); err != nil {
			return err
		}
	}
	return nil
}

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

// MeshAsset returns the asset of a mesh and its coarser copies.
func MeshAsset(name string) Asset {
	return func(ctx context.Context, s AssetSet) error {
		err := s.addMesh(ctx, s.Out, s.name(name), s.name("color.png"))
		for lod := 1; lod <= s.LODs && err == nil; lod++ {
			coarse := withSuffix(s.name(name), fmt.Sprint("_lod", lod))
			err = s.coarser(lod).addMesh(ctx, s.Out, coarse, s.name("color.png"))
		}
		return err
	}
}

// PreviewAsset adds preview.png.
func PreviewAsset(ctx context.Context, s AssetSet) error {
	return s.addPreview(ctx, s.Out, "preview.png")
}

// WeightAssets adds each channel of the splat map that is in use as a grey picture.
func WeightAssets(ctx context.Context, s AssetSet) error {
	m, err := s.Maps.Map(ctx, Splat)
	if err != nil {
		return err
	}
	splat := stretchSplat(m.(*image.NRGBA), s.Size)
	for channel, name := range channelNames(s.terrain) {
		if name == "" {
			continue
		}
		about := fmt.Sprintf("weight of %s, %s", name, Dimensions(s.Size))
		if err := s.Out.addPicture(ctx, s.name("weight_"+name+".png"), about, channelOf(splat, channel)); err != nil {
			return err
		}
	}
	return nil
}

// channelNames names each channel of a splat map after its first surface, or
// leaves it empty. The names differ, and are safe in file names.
func channelNames(t *shape.Terrain) (names [len(shape.SplatChannels)]string) {
	names[0] = shape.Bare
	for i, s := range t.Palette.Surfaces {
		if name := strings.ToLower(safeName(s.Name)); names[s.Channel] == "" && t.CanShow(i) {
			if name == "" || slices.Contains(names[:], name) {
				name += "_" + shape.SplatChannels[s.Channel:][:1]
			}
			names[s.Channel] = name
		}
	}
	return names
}

func channelOf(m *image.NRGBA, channel int) *image.Gray {
	out := image.NewGray(m.Rect)
	for y := range m.Rect.Dy() {
		for x := range m.Rect.Dx() {
			out.Pix[y*out.Stride+x] = m.Pix[y*m.Stride+4*x+channel]
		}
	}
	return out
}
