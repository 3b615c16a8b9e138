package heightio

import (
	"bytes"
	"image"
	"image/color"
	"image/draw"
	"image/png"
	"testing"

	"github.com/terrain/terrain/heightmap"
)

// painted returns a PNG from the standard library.
func painted(t testing.TB, img draw.Image, pixel func(i int) color.Color) []byte {
	t.Helper()
	size := img.Bounds().Size()
	for i := range size.X * size.Y {
		img.Set(i%size.X, i/size.X, pixel(i))
	}
	var file bytes.Buffer
	if err := png.Encode(&file, img); err != nil {
		t.Fatal(err)
	}
	return file.Bytes()
}

func TestEightBitDataIsRecognised(t *testing.T) {
	r := image.Rect(0, 0, 32, 8)
	want := heightmap.New(r, 1)
	var greys color.Palette
	for i := range want.Data {
		want.Data[i] = float32(i) / 255
		greys = append(greys, color.Gray{Y: uint8(255 - i)})
	}
	for _, img := range []draw.Image{image.NewGray(r), image.NewRGBA(r), image.NewPaletted(r, greys), image.NewGray16(r), image.NewRGBA64(r)} {
		got, info := decode(t, painted(t, img, func(i int) color.Color { return color.Gray{Y: uint8(i)} }), DecodeOptions{Format: PNG})
		wantHeights(t, got, want, 0)
		if info.Bits != 8 || info.Metres || info.HasCell || got.Cell != 1 {
			t.Errorf("%T: got %+v", img, info)
		}
	}
	got, info := decode(t, painted(t, image.NewNRGBA64(r), func(i int) color.Color {
		return color.NRGBA64{R: uint16(i), G: uint16(i), B: uint16(i), A: 9}
	}), DecodeOptions{Format: PNG})
	wantHeights(t, got, mapped(want, func(v float32) float32 { return v / 257 }), 1e-9)
	if info.Bits != 16 {
		t.Errorf("16-bit colour: got %+v", info)
	}
}

func TestPackedColors(t *testing.T) {
	r := image.Rect(0, 0, 2, 2)
	for _, test := range []struct {
		format, other Format
		colors        []color.NRGBA
		want          []float32
	}{
		{TerrainRGB, Terrarium, []color.NRGBA{{1, 134, 160, 255}, {1, 134, 150, 255}, {2, 0, 1, 255}, {9, 9, 9, 0}}, []float32{0, -1, 3107.3, 1553.15}},
		{Terrarium, TerrainRGB, []color.NRGBA{{128, 0, 0, 255}, {127, 255, 128, 255}, {137, 219, 64, 255}, {9, 9, 9, 0}}, []float32{0, -0.5, 2523.25, 1261.375}},
	} {
		colors := color.Palette{test.colors[0], test.colors[1], test.colors[2], test.colors[3]}
		var channels []uint8
		for _, c := range test.colors {
			channels = append(channels, c.R, c.G, c.B, c.A)
		}
		for container, files := range map[Format][][]byte{
			PNG: {
				painted(t, image.NewNRGBA(r), func(i int) color.Color { return colors[i] }),
				painted(t, image.NewPaletted(r, colors), func(i int) color.Color { return colors[i] }),
			},
			TIFF: {tiffWith(channels, map[uint16]any{
				tagBits: []uint16{8}, tagSampleFormat: []uint16{sampleUnsigned}, tagBands: []uint16{4},
				tagPhotometric: []uint16{photometricRGB}, tagExtraBands: []uint16{2},
			})},
		} {
			for _, file := range files {
				got, info := decode(t, file, DecodeOptions{Format: test.format})
				wantHeights(t, got, &heightmap.Grid{Rect: r, Data: test.want}, 0.01)
				if !info.Metres || info.Filled != 1 || info.Format != test.format {
					t.Errorf("got %+v", info)
				}
				for _, wrong := range []Format{container, test.other} {
					_, info = decode(t, file, DecodeOptions{Format: wrong})
					wantNote(t, info, "looks like "+string(test.format))
				}
			}
		}
	}
}

func TestColorIsReadByBrightness(t *testing.T) {
	colors := []color.RGBA{{255, 0, 0, 255}, {0, 255, 0, 255}, {0, 0, 255, 255}, {255, 255, 255, 255}}
	img := image.NewRGBA(image.Rect(0, 0, 2, 2))
	got, info := decode(t, painted(t, img, func(i int) color.Color { return colors[i] }), DecodeOptions{Format: PNG})
	wantHeights(t, got, &heightmap.Grid{Rect: img.Rect, Data: []float32{0.299, 0.587, 0.114, 1}}, 0)
	wantNote(t, info, "by its brightness")
}
