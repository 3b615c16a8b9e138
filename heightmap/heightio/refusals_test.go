package heightio

import (
	"bytes"
	"encoding/binary"
	"hash/crc32"
	"image"
	"image/jpeg"
	"maps"
	"math"
	"slices"
	"testing"
)

// tiffWith returns a TIFF of 2×2 floats, with some tags added or replaced.
func tiffWith(samples any, tags map[uint16]any) []byte {
	data := appendLittle(nil, samples)
	all := map[uint16]any{
		tagWidth: []uint32{2}, tagHeight: []uint32{2}, tagBits: []uint16{32}, tagSampleFormat: []uint16{sampleFloat},
		tagStripOffsets: []uint32{0}, tagStripLengths: []uint32{uint32(len(data))},
	}
	maps.Copy(all, tags)
	var entries []entry
	for _, tag := range slices.Sorted(maps.Keys(all)) {
		entries = append(entries, entry{tag, all[tag]})
	}
	all[tagStripOffsets].([]uint32)[0] = uint32(len(tiffHeader(entries)))
	return append(tiffHeader(entries), data...)
}

var four = []float32{10, 20, 30, 40}

// claiming returns a small file whose header says that it has side samples a side.
func claiming(t *testing.T, f Format, side uint32) []byte {
	t.Helper()
	switch f {
	case PNG:
		file := encode(t, lopsided(small, 0), f, EncodeOptions{})
		binary.BigEndian.PutUint32(file[16:], side)
		binary.BigEndian.PutUint32(file[20:], side)
		binary.BigEndian.PutUint32(file[29:], crc32.ChecksumIEEE(file[12:29]))
		return file
	case JPEG:
		var file bytes.Buffer
		if err := jpeg.Encode(&file, image.NewGray(image.Rect(0, 0, 8, 8)), nil); err != nil {
			t.Fatal(err)
		}
		_, frame, _ := bytes.Cut(file.Bytes(), []byte{0xff, 0xc0})
		binary.BigEndian.PutUint32(frame[3:], side<<16|side)
		return file.Bytes()
	case EXR:
		file := encode(t, lopsided(small, 0), f, EncodeOptions{})
		return bytes.Replace(file, appendLittle(nil, []int32{44, 36}), appendLittle(nil, side-1, side-1), 1)
	case TIFF:
		return tiffWith(four, map[uint16]any{tagWidth: []uint32{side}, tagHeight: []uint32{side}, tagCompression: []uint16{8}})
	}
	return []byte("ncols " + decimal(float64(side)) + " nrows " + decimal(float64(side)) + " cellsize 1\n1 2 3 4")
}

func TestSizesAreCheckedBeforeAllocating(t *testing.T) {
	for f, tooShort := range map[Format]string{PNG: "cannot hold", JPEG: "cannot hold", EXR: "cut off", TIFF: "cannot hold", ASC: "cut off"} {
		for side, want := range map[uint32]string{1: "at least 2×2", 16385: tooShort, 16386: "16385 a side", 65535: "16385 a side"} {
			file := claiming(t, f, side)
			if f == TIFF && side > 16385 { // a crop of it could be read, if it were whole
				want = tooShort
			}
			var err error
			if n := allocatedBy(func() { _, _, err = tryDecode(file, DecodeOptions{Format: f}) }); n > 1<<20 {
				t.Errorf("%s of side %d: allocated %d bytes", f, side, n)
			}
			wantError(t, err, want)
		}
	}
	_, _, err := Decode(bytes.NewReader(nil), 4*20000*20000, DecodeOptions{Format: R32})
	wantError(t, err, "16385 a side")
}

func TestCutOffFilesSaySo(t *testing.T) {
	files := map[string][]byte{}
	for _, f := range []Format{PNG, R32, R16, EXR, TIFF, ASC} {
		files["own."+string(f)] = encode(t, lopsided(small, 0), f, EncodeOptions{})
	}
	for _, name := range []string{"gdal.jpg", "gdal.png", "cloud-optimised.tif", "bigtiff-big-endian.tif", "half-piz.exr", "tiled-rle.exr"} {
		files[name] = readFile(t, "testdata", name)
	}
	for name, file := range files {
		t.Run(name, func(t *testing.T) {
			// Two cuts cannot be detected: one within a text's last number, and one within GDAL's trailer.
			for size := 5; size < len(file)-12 && !t.Failed(); size += 1 + size/40 {
				if _, _, err := tryDecode(file[:size], DecodeOptions{Name: name, Size: small}); name != "own.asc" || size > 110 {
					wantError(t, err, "cut off")
				} else if err == nil {
					t.Errorf("read %q", file[:size])
				}
			}
		})
	}
}

func TestRefusalsNameTheCause(t *testing.T) {
	picture := encode(t, lopsided(small, 0), PNG, EncodeOptions{})
	flipped := func(file []byte, fromEnd int) []byte {
		file = bytes.Clone(file)
		file[len(file)-fromEnd] ^= 0x10
		return file
	}
	exr := encode(t, lopsided(small, 0), EXR, EncodeOptions{})
	nan := float32(math.NaN())
	for _, test := range []struct {
		o    DecodeOptions
		file []byte
		want string
	}{
		{DecodeOptions{Name: "a.bin"}, make([]byte, 99), "use one of .png"},
		{DecodeOptions{Name: "a.png"}, nil, "empty"},
		{DecodeOptions{Name: "a.png"}, []byte("hello, world, hello, world"), "not a PNG"},
		{DecodeOptions{Name: "a.tif"}, picture, "rename it to .png"},
		{DecodeOptions{Name: "a.hgt"}, []byte("PK\x03\x04 and so on"), "ZIP archive"},
		{DecodeOptions{Name: "a.exr"}, []byte("version https://git-lfs.github.com/spec/v1\n"), "git lfs pull"},
		{DecodeOptions{Name: "a.png"}, flipped(picture, 100), "checksum"},
		{DecodeOptions{Name: "a.tif"}, flipped(readFile(t, "testdata", "float-predictor2.tif"), 2), "cannot be unpacked"},
		{DecodeOptions{Format: Terrarium}, picture, "not such a picture"},
		{DecodeOptions{Format: TerrainRGB}, tiffWith(four, nil), "not such a picture"},
		{DecodeOptions{Name: "a.r16"}, make([]byte, 12), "width and height must be given"},
		{DecodeOptions{Name: "a.r16", Size: image.Pt(2, 2)}, make([]byte, 12), "size is wrong"},
		{DecodeOptions{Name: "a.r32"}, appendLittle(nil, nan, nan, nan, nan), "every sample"},
		{DecodeOptions{Name: "a.exr"}, append([]byte(exrMagic+"\x02\x08"), exr[6:]...), "deep"},
		{DecodeOptions{Name: "a.tif"}, tiffWith(four, map[uint16]any{tagCompression: []uint16{7}}), "JPEG compression"},
		{DecodeOptions{Name: "a.tif"}, tiffWith(four, map[uint16]any{tagRowsPerStrip: []uint16{0}}), "2×0"},
		{DecodeOptions{Name: "a.tif"}, tiffWith(four, map[uint16]any{tagRowsPerStrip: []uint16{1}}), "1 of the 2 strips"},
		{DecodeOptions{Name: "a.tif"}, tiffWith(four, map[uint16]any{tagPixelScale: []float64{1, math.NaN()}}), "its cells"},
		{DecodeOptions{Name: "a.tif"}, tiffWith(four, map[uint16]any{
			tagPixelScale: []float64{30, 30}, tagTiePoint: []float64{0, 0, 0, 5e5, 4e6, 0}, tagGeoKeys: []uint16{1, 1, 0, 1, keyModel, 0, 1, modelGeographic},
		}), "said to be in degrees"},
	} {
		_, _, err := tryDecode(test.file, test.o)
		wantError(t, err, test.want)
	}
}
