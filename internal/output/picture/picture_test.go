package picture

import (
	"bytes"
	"image"
	"image/color"
	"image/gif"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/terrain/terrain/internal/base/fixture"
)

func encoded(t *testing.T, name string, m image.Image) []byte {
	var out bytes.Buffer
	fixture.OK(t, Encode(&out, name, m))
	return out.Bytes()
}

func load(t *testing.T, data []byte) (*image.NRGBA, error) {
	path := filepath.Join(t.TempDir(), "picture")
	fixture.OK(t, os.WriteFile(path, data, 0o666))
	return Load(path, 100)
}

func TestPhotographsAreTurnedUpright(t *testing.T) {
	stored := image.NewGray(image.Rect(0, 0, 32, 16))
	for i := range 64 {
		stored.Pix[i/8*32+i%8] = 255 // the first corner
	}
	jpeg := encoded(t, "a.jpg", stored)
	for orientation, corner := range []image.Point{1: {0, 0}, {31, 0}, {31, 15}, {0, 15}, {0, 0}, {15, 0}, {15, 31}, {0, 31}} {
		exif := "\xff\xe1\x00\x22Exif\x00\x00MM\x00*\x00\x00\x00\x08\x00\x01\x01\x12\x00\x03\x00\x00\x00\x01\x00" + string(rune(orientation)) + "\x00\x00\x00\x00\x00\x00"
		m := fixture.Must(load(t, slices.Concat(jpeg[:2], []byte(exif), jpeg[2:])))
		if m.NRGBAAt(corner.X, corner.Y).R < 200 || (m.Rect.Dx() == 16) != (orientation > 4) {
			t.Errorf("orientation %d: %v is dark in %v", orientation, corner, m.Rect)
		}
	}
}

func TestBadPicturesSayWhy(t *testing.T) {
	good := encoded(t, "a.png", image.NewGray(image.Rect(0, 0, 9, 9)))
	for want, data := range map[string][]byte{"not a PNG": []byte("text"), "cut off": good[:45], "101x1": encoded(t, "a.png", image.NewGray(image.Rect(0, 0, 101, 1)))} {
		if _, err := load(t, data); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestGIFKeepsColoursAlphaAndTime(t *testing.T) {
	m := image.NewNRGBA(image.Rect(0, 0, 256, 64))
	eachPixel(m, func(x, y int) color.NRGBA { return color.NRGBA{uint8(x), uint8(2 * y), 90, uint8(min(y, 1) * 255)} })
	var out bytes.Buffer
	fixture.OK(t, EncodeAnimation(&out, Animation{Size: m.Rect.Size(), Frames: 3, Rate: 30, Draw: func(frames int, show func(*image.NRGBA) error) error {
		for range frames {
			fixture.OK(t, show(m))
		}
		return nil
	}}))
	g := fixture.Must(gif.DecodeAll(&out))
	for i := range 256 * 64 {
		got, want := color.NRGBAModel.Convert(g.Image[2].At(i%256, i/256)).(color.NRGBA), m.NRGBAAt(i%256, i/256)
		if dr, dg := int(got.R)-int(want.R), int(got.G)-int(want.G); got.A != want.A || want.A > 0 && dr*dr+dg*dg > 20*20 {
			t.Fatalf("%v became %v", want, got)
		}
	}
	if !slices.Equal(g.Delay, []int{3, 4, 3}) {
		t.Errorf("the delays are %v", g.Delay)
	}
}

func TestCoverAndDisplace(t *testing.T) {
	under := &image.NRGBA{Pix: []byte{0, 0, 0, 255, 200, 0, 0, 255}, Stride: 8, Rect: image.Rect(0, 0, 2, 1)}
	top := &image.NRGBA{Pix: []byte{0, 100, 0, 255, 0, 100, 0, 0}, Stride: 8, Rect: under.Rect}
	if Cover(top, under, 0.5); !slices.Equal(top.Pix, []byte{0, 50, 0, 255, 200, 0, 0, 255}) {
		t.Error(top.Pix)
	}
	for wrap, want := range map[bool][]byte{true: {50, 0, 0, 255, 150, 0, 0, 255}, false: {50, 0, 0, 255, 200, 0, 0, 255}} {
		if got := Displace(under, wrap, func(_, _ int) (float32, float32) { return 0.25, 0 }); !slices.Equal(got.Pix, want) {
			t.Errorf("wrap %t: %v", wrap, got.Pix)
		}
	}
}
