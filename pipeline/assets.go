package pipeline

import (
	"context"
	"fmt"
	"image"
	"path/filepath"
	"slices"
	"strings"

	"github.com/terrain/terrain/palette"
)

// An asset adds one part of a build, which is usually one file.
type asset func(ctx context.Context, s assetSet) error

// An assetSet is a build, or a tile, in the making.
type assetSet struct {
	*Piece
	// maps is what the maps show, and size is what they are stretched to.
	maps *Piece
	size image.Point
	out  *output
	// suffix follows the stem of every name.
	suffix string
	lods   int
}

func (s assetSet) name(plain string) string { return withSuffix(plain, s.suffix) }

func withSuffix(name, suffix string) string {
	return strings.TrimSuffix(name, filepath.Ext(name)) + suffix + filepath.Ext(name)
}

func (s assetSet) add(ctx context.Context, assets []asset, extra []MapKind) error {
	for _, kind := range extra {
		assets = append(slices.Clip(assets), mapAsset(string(kind)+".png", kind))
	}
	for _, add := range assets {
		if err := add(ctx, s); err != nil {
			return err
		}
	}
	return nil
}

func mapAsset(name string, kind MapKind) asset { return mapFile{name: name, kind: kind}.asset }

func (f mapFile) asset(ctx context.Context, s assetSet) error {
	if f.name, f.size = s.name(f.name), s.size; s.out.has(f.name) {
		return nil
	}
	return s.maps.addMap(ctx, s.out, f)
}

func meshAsset(name string) asset {
	return func(ctx context.Context, s assetSet) error {
		err := s.addMesh(ctx, s.out, s.name(name), s.name("color.png"))
		for lod := 1; lod <= s.lods && err == nil; lod++ {
			err = s.coarser(lod).addMesh(ctx, s.out, withSuffix(s.name(name), fmt.Sprint("_lod", lod)), s.name("color.png"))
		}
		return err
	}
}

func previewAsset(ctx context.Context, s assetSet) error {
	return s.addPreview(ctx, s.out, "preview.png")
}

// weightAssets adds each channel of the splat map that is in use as a grey picture.
func weightAssets(ctx context.Context, s assetSet) error {
	m, err := s.maps.Map(ctx, Splat)
	if err != nil {
		return err
	}
	splat := stretchSplat(m.(*image.NRGBA), s.size)
	for channel, name := range channelNames(s.terrain.palette) {
		if name == "" {
			continue
		}
		about := fmt.Sprintf("weight of %s, %s", name, dimensions(s.size))
		if err := s.out.addPicture(ctx, s.name("weight_"+name+".png"), about, channelOf(splat, channel)); err != nil {
			return err
		}
	}
	return nil
}

// channelNames names each channel of a splat map after its first surface, or
// leaves it empty. The names differ, and are safe in file names.
func channelNames(p palette.Palette) (names [len(channels)]string) {
	names[0] = "ground"
	for _, s := range p.Surfaces {
		if name := strings.ToLower(safeName(s.Name)); names[s.Channel] == "" {
			if name == "" || slices.Contains(names[:], name) {
				name += "_" + channels[s.Channel:][:1]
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
