// Package picture reads, combines and writes ordinary pictures: stills,
// contact sheets and animations.
package picture

import (
	"bytes"
	"errors"
	"fmt"
	"image"
	"image/draw"
	"image/jpeg"
	"io"
	"os"
	"path/filepath"
	"strings"

	_ "image/png" // for Load

	_ "golang.org/x/image/bmp" // for Load
	_ "golang.org/x/image/tiff"
	_ "golang.org/x/image/webp"

	"github.com/terrain/terrain/internal/base/exif"
	"github.com/terrain/terrain/internal/base/fastpng"
)

// Extensions lists the file extensions that [Encode] knows.
func Extensions() []string { return []string{".png", ".jpg", ".jpeg", ".gif"} }

// Encode writes m in the format that the name's extension stands for.
func Encode(w io.Writer, name string, m image.Image) error {
	switch strings.ToLower(filepath.Ext(name)) {
	case ".jpg", ".jpeg":
		return jpeg.Encode(w, m, &jpeg.Options{Quality: 90})
	case ".gif":
		still := toNRGBA(m)
		return EncodeAnimation(w, Animation{Size: still.Rect.Size(), Frames: 1, Rate: 1, Draw: func(_ int, show func(*image.NRGBA) error) error {
			return show(still)
		}})
	default:
		return fastpng.Encode(w, m)
	}
}

// Load reads a picture of at most maxSide pixels a side, and turns it upright.
func Load(path string, maxSide int) (*image.NRGBA, error) {
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	config, _, err := image.DecodeConfig(bytes.NewReader(data))
	switch {
	case errors.Is(err, image.ErrFormat):
		return nil, fmt.Errorf("%s is not a PNG, JPEG, GIF, WebP, TIFF or BMP picture", path)
	case err == nil && (max(config.Width, config.Height) > maxSide || min(config.Width, config.Height) < 1):
		return nil, fmt.Errorf("%s is %dx%d; a picture may have from 1 to %d pixels a side", path, config.Width, config.Height, maxSide)
	}
	m, _, err := image.Decode(bytes.NewReader(data))
	if err != nil {
		return nil, fmt.Errorf("%s is damaged or cut off: %w", path, err)
	}
	orientation, _ := exif.Scan(data)
	return upright(toNRGBA(m), orientation), nil
}

// toNRGBA returns m with its corner at (0, 0).
func toNRGBA(m image.Image) *image.NRGBA {
	if same, ok := m.(*image.NRGBA); ok && same.Rect.Min == (image.Point{}) {
		return same
	}
	out := image.NewNRGBA(image.Rectangle{Max: m.Bounds().Size()})
	draw.Draw(out, out.Rect, m, m.Bounds().Min, draw.Src)
	return out
}

func upright(m *image.NRGBA, o exif.Orientation) *image.NRGBA {
	if o <= 1 {
		return m
	}
	stored := m.Rect.Size()
	out := image.NewNRGBA(image.Rectangle{Max: o.Size(stored)})
	for y := range stored.Y {
		for x := range stored.X {
			at := o.Place(image.Pt(x, y), stored)
			out.SetNRGBA(at.X, at.Y, m.NRGBAAt(x, y))
		}
	}
	return out
}
