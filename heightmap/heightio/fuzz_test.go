package heightio

import (
	"bytes"
	"encoding/binary"
	"hash/crc32"
	"image"
	"image/color"
	"image/color/palette"
	"testing"
)

// fuzz checks that whatever a format accepts keeps the promises of Decode.
func fuzz(f *testing.F, format Format, mend func([]byte) []byte, seeds ...[]byte) {
	limit := maxSide
	maxSide = 300
	f.Cleanup(func() { maxSide = limit })
	if c, _ := codecOf(format); c.encode != nil {
		seeds = append(seeds, encode(f, lopsided(image.Pt(4, 4), 0), format, EncodeOptions{}))
	}
	for _, file := range foreignFiles {
		if of, _ := FormatOf(file.name); of == format {
			seeds = append(seeds, readFile(f, "testdata", file.name))
		}
	}
	for _, seed := range seeds {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, file []byte) {
		if mend != nil {
			file = mend(file)
		}
		g, info, err := tryDecode(file, DecodeOptions{Format: format, Name: "N89E000"})
		if err != nil {
			return
		}
		if checkSize(g.Rect.Dx(), g.Rect.Dy()) != nil || len(g.Data) != g.Rect.Dx()*g.Rect.Dy() || !isLength(g.Cell) || firstVoid(g.Data) >= 0 {
			t.Errorf("got %v on cells of %v, first void at %d, %+v", g.Rect, g.Cell, firstVoid(g.Data), info)
		}
	})
}

// mendChecksums lets a changed PNG past its checksums.
func mendChecksums(file []byte) []byte {
	file = bytes.Clone(file)
	for rest := file[min(8, len(file)):]; len(rest) >= 12; {
		end := 8 + uint64(binary.BigEndian.Uint32(rest))
		if end+4 > uint64(len(rest)) {
			break
		}
		binary.BigEndian.PutUint32(rest[end:], crc32.ChecksumIEEE(rest[4:end]))
		rest = rest[end+4:]
	}
	return file
}

func FuzzPNG(f *testing.F) {
	r, pixel := image.Rect(0, 0, 3, 3), func(i int) color.Color { return color.NRGBA{R: 1, G: uint8(i * 30), A: uint8(i)} }
	fuzz(f, PNG, mendChecksums, painted(f, image.NewNRGBA(r), pixel), painted(f, image.NewPaletted(r, palette.Plan9[:4]), pixel),
		encode(f, lopsided(r.Max, 0), TerrainRGB, EncodeOptions{}))
}

func FuzzTIFF(f *testing.F) {
	fuzz(f, TIFF, nil, tiffWith(four, map[uint16]any{
		tagTransformation: matrix(0.1, 0.01, 0.01, -0.3), tagGeoKeys: []uint16{1, 1, 0, 1, keyModel, 0, 1, modelGeographic},
	}))
}

func FuzzEXR(f *testing.F)  { fuzz(f, EXR, nil) }
func FuzzASC(f *testing.F)  { fuzz(f, ASC, nil, []byte(ascSample), []byte(edited(".", ","))) }
func FuzzJPEG(f *testing.F) { fuzz(f, JPEG, nil) }
func FuzzR32(f *testing.F)  { fuzz(f, R32, nil) }
func FuzzR16(f *testing.F)  { fuzz(f, R16, nil) }
func FuzzHGT(f *testing.F)  { fuzz(f, HGT, nil, []byte("\x80\x00\x00\x01\x00\x02\x00\x03")) }
