package heightio

import (
	"bytes"
	"encoding/binary"
	"hash/crc32"
	"image"
	"image/color"
	"image/color/palette"
	"maps"
	"testing"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/heightmap/heightio/internal/archive"
)

// fuzz checks that whatever a format accepts keeps the promises of Decode.
func fuzz(f *testing.F, format Format, mend func([]byte) []byte, seeds ...[]byte) {
	keepSmall(f)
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
		wantPromises(t, g, info, err)
	})
}

// wantPromises checks what was read, if anything was, and that it can be written again with its place.
func wantPromises(t *testing.T, g *heightmap.Grid, info Info, err error) {
	t.Helper()
	if err != nil {
		return
	}
	if checkSize(g.Rect.Dx(), g.Rect.Dy()) != nil || g.Check() != nil || g.Rect.Min != (image.Point{}) || firstVoid(g.Data) >= 0 {
		t.Fatalf("got %v on cells of %v, first void at %d, %+v", g.Rect, g.Cell, firstVoid(g.Data), info)
	}
	if info.Place != nil {
		encode(t, g, TIFF, EncodeOptions{Place: info.Place})
	}
}

// keepSmall bounds what a few bytes can make the reader allocate.
func keepSmall(f *testing.F) {
	side, bytes := maxSide, archive.Limit
	maxSide, archive.Limit = 300, 1<<20
	f.Cleanup(func() { maxSide, archive.Limit = side, bytes })
}

// fuzzBeside changes one file of a folder, and reads the named ones.
func fuzzBeside(f *testing.F, others folder, read []string, changed string, seeds ...string) {
	keepSmall(f)
	for _, seed := range seeds {
		f.Add(seed, false)
		f.Add(seed, true)
	}
	f.Fuzz(func(t *testing.T, content string, cropped bool) {
		files, o := maps.Clone(others), DecodeOptions{}
		files[changed] = content
		if cropped {
			o.Crop, o.SeaLevel = &[4]float64{500000, 4000000, 500100, 4000100}, new(0.0)
		}
		g, info, err := files.tryRead(o, read...)
		wantPromises(t, g, info, err)
	})
}

// mendChecksums recomputes a mutated PNG's checksums, so that the decoder reads on.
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
	}), tiffWith(four, map[uint16]any{
		tagPixelScale: []float64{30, 30}, tagGeoDoubles: []float64{40},
		tagGeoKeys: []uint16{1, 1, 0, 3, keyModel, 0, 1, modelProjected, keyMethod, 0, 1, 8, keyParallel, tagGeoDoubles, 1, 0},
	}))
}

func FuzzEXR(f *testing.F)  { fuzz(f, EXR, nil) }
func FuzzASC(f *testing.F)  { fuzz(f, ASC, nil, []byte(ascSample), []byte(edited(".", ","))) }
func FuzzJPEG(f *testing.F) { fuzz(f, JPEG, nil) }
func FuzzR32(f *testing.F)  { fuzz(f, R32, nil) }
func FuzzR16(f *testing.F)  { fuzz(f, R16, nil) }
func FuzzHGT(f *testing.F)  { fuzz(f, HGT, nil, []byte("\x80\x00\x00\x01\x00\x02\x00\x03")) }
func FuzzBMP(f *testing.F)  { fuzz(f, BMP, nil, []byte(bmpOf(f, 3, 2))) }

func FuzzXYZ(f *testing.F) {
	fuzz(f, XYZ, nil, []byte(xyzSample), []byte("Y;X;Z\r\n0,5;0;1\r\n0,5;1;2\r\n1,5;0;\r\n1,5;1;\"4\"\r\n"))
}

func FuzzRaw(f *testing.F) {
	fuzzBeside(f, folder{}, []string{"a.raw"}, "a.raw", "abcd", "abcdefgh", string(appendLittle(nil, four)))
}

func FuzzHeader(f *testing.F) {
	fuzzBeside(f, folder{"a.bil": sixSamples}, []string{"a.bil"}, "a.hdr", esriSample, enviSample)
}

func FuzzWorldFile(f *testing.F) {
	files := folder{"a.tif": string(tiffWith(four, nil))}
	fuzzBeside(f, files, []string{"a.tif"}, "a.tfw", worldSample, "0\n-5\n5,5\n0\n1\n2\n")
}

func FuzzAuxiliary(f *testing.F) {
	fuzzBeside(f, folder{"a.asc": ascSample}, []string{"a.asc"}, "a.asc.aux.xml", auxiliarySample)
}

func FuzzJoin(f *testing.F) {
	files := folder{"a.asc": tileAt(500000, 4000000, 30, 4, 4)}
	fuzzBeside(f, files, []string{"a.asc", "b.asc"}, "b.asc", tileAt(500090, 4000000, 30, 3, 3), tileAt(499951, 4000007, 45, 2, 3))
}

func FuzzZip(f *testing.F) {
	fuzzBeside(f, folder{}, []string{"a.zip"}, "a.zip",
		zipped(f, folder{"a.asc": ascSample}), zipped(f, folder{"d/a.bil": sixSamples, "d/a.hdr": esriSample}))
}

func FuzzGzip(f *testing.F) { fuzzBeside(f, folder{}, []string{"a.gz"}, "a.gz", gzipped(f, ascSample)) }
