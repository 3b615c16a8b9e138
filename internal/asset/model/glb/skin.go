package glb

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"image"
	"image/draw"
	"image/jpeg"
	"image/png"
	"io"
	"maps"
	"slices"

	"github.com/terrain/terrain/internal/asset/model"
	"github.com/terrain/terrain/internal/base/exact"
	"github.com/terrain/terrain/internal/base/gltf"
)

// defaultMaterial stands for the index of the material of a primitive that names none.
const defaultMaterial = -1

// skin returns a material's skin, and the texture whose UVs it uses. Its pictures are still empty.
func (r *reader) skin(index *int) (skin *model.Skin, mapping gltf.TextureInfo, err error) {
	m := &gltf.Material{}
	if index != nil {
		if m, err = gltf.At(r.Materials, *index, "material"); err != nil {
			return nil, mapping, err
		}
	}
	mapping = or(m.PBR.BaseColorTexture, or(m.NormalTexture, mapping))
	key := or(index, defaultMaterial)
	if r.skins[key] == nil {
		if r.skins[key], err = r.newSkin(m); err != nil {
			err = fmt.Errorf("material %.60q: %w", m.Name, err)
		}
	}
	return r.skins[key], mapping, err
}

func (r *reader) newSkin(m *gltf.Material) (skin *model.Skin, err error) {
	const defaultCutoff = 0.5
	factor := or(m.PBR.BaseColorFactor, [4]float32{1, 1, 1, 1})
	skin = &model.Skin{
		Name: m.Name, Factor: saturated([3]float32(factor[:])), DoubleSided: m.DoubleSided,
		Roughness: exact.Clamp(or(m.PBR.RoughnessFactor, 1), 0, 1),
	}
	if skin.Color, err = r.picture(m.PBR.BaseColorTexture); err != nil {
		return nil, err
	}
	if skin.Normal, err = r.picture(m.NormalTexture); err != nil {
		return nil, err
	}
	switch {
	case skin.Color == nil:
	case m.AlphaMode == "MASK" && factor[3] > 0:
		skin.Cutoff = exact.Clamp(or(m.AlphaCutoff, defaultCutoff)/factor[3], 0, 1)
	case m.AlphaMode == "BLEND": // thousands of instances cannot be sorted, so they are cut out
		skin.Cutoff = defaultCutoff
	}
	// A cut-out that is seen from both sides is nearly always foliage.
	extras := skinExtras{Translucent: skin.Cutoff > 0 && skin.DoubleSided}
	_ = json.Unmarshal(m.Extras, &extras) // other programs' extras may be anything
	skin.Translucent = extras.Translucent
	return skin, nil
}

// picture checks the size of a texture, which may be nil. It returns the picture that decodePictures will fill.
func (r *reader) picture(info *gltf.TextureInfo) (*image.NRGBA, error) {
	if info == nil {
		return nil, nil
	}
	texture, err := gltf.At(r.Textures, info.Index, "texture")
	if err != nil {
		return nil, err
	}
	if texture.Source == nil {
		return nil, fmt.Errorf("texture %d has no PNG or JPEG", info.Index)
	}
	index := *texture.Source
	source, err := gltf.At(r.Images, index, "image")
	if err != nil || r.pictures[index] != nil {
		return r.pictures[index], err
	}
	if r.encoded[index], err = r.ImageData(source); err == nil {
		err = r.checkPicture(r.encoded[index])
	}
	if err != nil {
		return nil, fmt.Errorf("image %d: %w", index, err)
	}
	r.pictures[index] = new(image.NRGBA)
	return r.pictures[index], nil
}

// A format is one of the two kinds of picture that glTF allows.
type format struct {
	measure func(io.Reader) (image.Config, error)
	decode  func(io.Reader) (image.Image, error)
}

func formatOf(data []byte) (format, bool) {
	if bytes.HasPrefix(data, []byte("\x89PNG")) {
		return format{png.DecodeConfig, png.Decode}, true
	}
	return format{jpeg.DecodeConfig, jpeg.Decode}, bytes.HasPrefix(data, []byte("\xff\xd8"))
}

func (r *reader) checkPicture(data []byte) error {
	// Deflate packs at most 1032 bytes into one, and a byte holds at most 8 texels.
	const mostTexelsInByte = 1032 * 8
	f, ok := formatOf(data)
	if !ok {
		return errors.New("it is neither a PNG nor a JPEG")
	}
	size, err := f.measure(bytes.NewReader(data))
	if err != nil {
		return err
	}
	if min(size.Width, size.Height) < 1 || max(size.Width, size.Height) > r.limits.side {
		return fmt.Errorf("it is %d × %d, and a side is from 1 to %d pixels", size.Width, size.Height, r.limits.side)
	}
	if size.Width*size.Height/mostTexelsInByte > len(data) {
		return fmt.Errorf("it is cut off: %d bytes cannot hold %d × %d pixels", len(data), size.Width, size.Height)
	}
	if r.used.texels += size.Width * size.Height; r.used.texels > r.limits.texels {
		return fmt.Errorf("a model's pictures have at most %d pixels in all; use smaller ones", r.limits.texels)
	}
	return nil
}

func (r *reader) decodePictures() error {
	for _, index := range slices.Sorted(maps.Keys(r.pictures)) {
		f, _ := formatOf(r.encoded[index])
		decoded, err := f.decode(bytes.NewReader(r.encoded[index]))
		if err != nil {
			return fmt.Errorf("image %d: %w", index, err)
		}
		picture, ok := decoded.(*image.NRGBA)
		if !ok {
			picture = image.NewNRGBA(decoded.Bounds())
			draw.Draw(picture, picture.Rect, decoded, image.Point{}, draw.Src)
		}
		*r.pictures[index] = *picture
	}
	return nil
}
