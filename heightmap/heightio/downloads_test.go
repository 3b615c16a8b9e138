package heightio

import (
	"encoding/binary"
	"image"
	"math"
	"slices"
	"strings"
	"testing"
	"unicode/utf16"

	"golang.org/x/image/bmp"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/internal/base/fixture"
)

// These all hold the plane on 3×2 samples.
const (
	xyzSample  = "500000 4000030 506\n500030 4000030 509\n500060 4000030 512\n500000 4000000 500\n500030 4000000 503\n500060 4000000 506\n"
	esriSample = "BYTEORDER I\nLAYOUT BIL\nNROWS 2\nNCOLS 3\nNBITS 16\nPIXELTYPE SIGNEDINT\nULXMAP 500000\nULYMAP 4000030\nXDIM 30\nYDIM 30\n"
	enviSample = "ENVI\ndescription = {\nsamples = 9}\nsamples = 3\nlines = 2\ndata type = 2\nbyte order = 0\n" +
		"map info = {UTM, 1, 1, 499985, 4000045, 30, 30, 33, North,\n WGS-84}\n"
)

var (
	six        = []int16{506, 509, 512, 500, 503, 506}
	sixSamples = string(appendLittle(nil, six))
	sixBounds  = [4]float64{500000, 4000000, 500060, 4000030}
)

func swapped(text string, pairs ...string) string { return strings.NewReplacer(pairs...).Replace(text) }

func TestXYZHoweverSaved(t *testing.T) {
	lines := strings.SplitAfter(xyzSample, "\n")
	var reordered string
	for _, line := range lines[:6] {
		v := strings.Fields(line)
		reordered += strings.Join([]string{"p", v[2], v[1], v[0]}, ",") + "\n"
	}
	slices.Sort(lines)
	for name, text := range map[string]string{
		"plain":             xyzSample,
		"by columns":        strings.Join(lines, ""),
		"commas":            "X,Y,Z\n" + swapped(xyzSample, " ", ","),
		"commas and spaces": swapped(xyzSample, " ", ", "),
		"decimal commas":    swapped(xyzSample, " ", ",0;", "\n", ",00\r\n"),
		"and with spaces":   swapped(xyzSample, " ", ",0 ", "\n", ",00\r"),
		"quoted":            `"` + strings.TrimSuffix(swapped(xyzSample, " ", `","`, "\n", "\"\n\""), `"`),
		"tabs":              "\ufeffSurvey of 2020\n\n# notes\n" + swapped(xyzSample, " ", "\t", "\n", "\t\n\n"),
		"named columns":     "id,Height (m),Northing,Easting\n" + reordered,
		"repeated":          xyzSample + xyzSample,
		"UTF-16":            string(appendLittle(nil, utf16.Encode([]rune("\ufeff"+xyzSample)))),
	} {
		for _, file := range []string{"a.xyz", "a.asc", "a.txt"} {
			t.Run(name+" in "+file, func(t *testing.T) {
				g, info := folder{file: text}.read(t, DecodeOptions{}, file)
				wantPlane(t, g, info, sixBounds)
				wantNote(t, info, "")
			})
		}
	}
	for text, want := range map[string]string{
		xyzSample + "500007 4000011 1\n500043.3 4000019 1\n": "gdal_grid",
		xyzSample + "500000 4000000 7\n":                     "line 7: (500000, 4000000) has two heights",
		xyzSample + "500090 4000000\n":                       "line 7",
		"#DIV/0!" + xyzSample[6:]:                            "line 1",
		"n/a" + xyzSample[6:]:                                "line 1",
		swapped(xyzSample, "\n", " 1\n"):                     "names the columns",
		swapped(xyzSample, "509", "1,509"):                   "decimals or thousands",
		"X Y Z\n":                                            "no points",
	} {
		folder{"a.xyz": text}.wantRefusal(t, want, "a.xyz")
	}
}

// Written in degrees with six decimals, samples an arc-second apart differ by 277 or 278 millionths.
func TestXYZWithRoundedPlaces(t *testing.T) {
	var places []float64
	for i := range 3601 {
		if i < 100 || i > 2000 {
			places = append(places, math.Round(7e6+float64(i)*1e6/3600)/1e6)
		}
	}
	if a, ok := fitAxis(places); !ok || a.samples != 3601 {
		t.Errorf("got %+v, %v", a, ok)
	}
}

func TestSamplesWithAHeader(t *testing.T) {
	floats := string(appendLittle(nil, []float32{506, 509, 512, 500, 503, 506}))
	for name, files := range map[string]folder{
		"plain":      {"a.bil": sixSamples, "a.hdr": esriSample},
		"capitals":   {"a.bil": sixSamples, "a.HDR": strings.ToLower(swapped(esriSample, "\n", " metres\r\n", " ", "\t"))},
		"big-endian": {"a.dem": string(fixture.Must(binary.Append(nil, binary.BigEndian, six))), "a.hdr": swapped(esriSample, "R I", "R M")},
		"skipped":    {"a.bil": "head" + sixSamples[:6] + "--" + sixSamples[6:], "a.hdr": esriSample + "SKIPBYTES 4\nTOTALROWBYTES 8"},
		"float":      {"a.flt": floats, "a.hdr": "ncols 3\nnrows 2\nxllcorner 499985\nyllcorner 3999985\ncellsize 30\nbyteorder LSBFIRST"},
		"ENVI":       {"a.dat": sixSamples, "a.hdr": enviSample},
		"ENVI raw":   {"a.raw": sixSamples, "a.hdr": enviSample},
		"world file": {"a.bil": sixSamples, "a.hdr": strings.Split(esriSample, "ULX")[0], "a.blw": worldSample},
	} {
		t.Run(name, func(t *testing.T) {
			for file := range files {
				if !slices.Contains(sideExtensions, extensionOf(file)) {
					g, info := files.read(t, DecodeOptions{}, file)
					wantPlane(t, g, info, sixBounds)
					wantNote(t, info, "")
				}
			}
		})
	}
	for header, want := range map[string]string{
		swapped(esriSample, "NROWS 2", "NROWS 3"):     "cut off, or a.hdr is wrong",
		swapped(esriSample, "NCOLS 3", "NCOLS 1.201"): `a.hdr: line 4: ncols is "1.201"`,
		swapped(esriSample, "500000", "500 000"):      `ulxmap is "500 000"`,
		swapped(esriSample, "YDIM 30", ""):            "needs ydim",
		swapped(esriSample, "ULYMAP", "UL_Y"):         "both coordinates",
		swapped(esriSample, "NBITS 16", "NBITS 12"):   "8, 16, 32 or 64",
		swapped(esriSample, "R I", "R X"):             "byteorder",
		esriSample + "NROWS 1":                        "given twice",
		swapped(enviSample, "type = 2", "type = 6"):   "data type",
	} {
		folder{"a.bil": sixSamples, "a.hdr": header}.wantRefusal(t, want, "a.bil")
	}
	folder{"a.bil": sixSamples}.wantRefusal(t, "its header, a.hdr, is not beside it", "a.bil")
	folder{"a.hdr": esriSample}.wantRefusal(t, "only describes a height file", "a.hdr")
}

// bmpOf returns a picture whose grey counts its pixels.
func bmpOf(t testing.TB, width, height int) string {
	picture := image.NewGray(image.Rect(0, 0, width, height))
	for i := range picture.Pix {
		picture.Pix[i] = uint8(i)
	}
	var file strings.Builder
	fixture.OK(t, bmp.Encode(&file, picture))
	return file.String()
}

func TestBMPIsNorthFirst(t *testing.T) {
	g, _ := folder{"a.bmp": bmpOf(t, 3, 2)}.read(t, DecodeOptions{}, "a.bmp")
	wantHeights(t, g, fixture.Grid(3, 2, 1, func(x, y float64) float64 { return (x + 3*y) / 255 }), 1e-7)
}

func TestRawFindsItsDepth(t *testing.T) {
	for _, side := range []int{64, 65, 130} {
		g := lopsided(image.Pt(side, side), 0)
		shares := mapped(g, func(v float32) float32 { return v / 2000 })
		var bytes []uint8
		var words []uint16
		var longs []uint32
		for _, v := range shares.Data {
			bytes, words = append(bytes, uint8(v*255+0.5)), append(words, uint16(v*65535+0.5))
			longs = append(longs, uint32(float64(v)*math.MaxUint32))
		}
		for name, test := range map[string]struct {
			samples   any
			want      *heightmap.Grid
			tolerance float64
		}{
			"bytes": {bytes, shares, 0.002}, "words": {words, shares, 1e-5}, "integers": {longs, shares, 1e-6},
			"metres": {g.Data, g, 0}, "shares": {shares.Data, shares, 0},
		} {
			t.Run(name, func(t *testing.T) {
				for _, size := range []image.Point{{}, g.Rect.Size()} {
					got, info := decode(t, appendLittle(nil, test.samples), DecodeOptions{Name: "a.raw", Size: size})
					wantHeights(t, got, test.want, test.tolerance)
					if info.Metres != (name == "metres") {
						t.Errorf("got %+v", info)
					}
				}
			})
		}
	}
	// The file's length fits both a square of 8-bit samples and a square of 32-bit ones.
	_, _, err := tryDecode(encode(t, lopsided(image.Pt(128, 64), 0), R16, EncodeOptions{}), DecodeOptions{Name: "a.raw"})
	wantError(t, err, ErrNeedsSize.Error())
}

func TestOtherFormatsAreNamed(t *testing.T) {
	files := folder{
		"a.img": "EHFA_HEADER_TAG\x00\x01\x02", "my dem.dem": "USGS  1  2", "a.vrt": "<VRTDataset>", "a.laz": "LASF\x00\x00\x00",
		"a.tar.gz": gzipped(t, strings.Repeat("\x00", 257)+"ustar"), "a.bin": "\x01\x02\x03\x04\x05", "a.zip": "<html>",
	}
	for name, want := range map[string]string{
		"a.img":      "is ERDAS Imagine, which is not read; convert it with: gdal_translate a.img a.tif",
		"my dem.dem": `gdal_translate "my dem.dem" "my dem.tif"`,
		"a.vrt":      "give the files that it lists",
		"a.laz":      "point cloud",
		"a.tar.gz":   "a tar archive",
		"a.bin":      "no known format",
		"a.zip":      "download may have failed",
	} {
		files.wantRefusal(t, want, name)
		if !Recognize(name, []byte(files[name])) {
			t.Errorf("%s would be taken for a preset", name)
		}
	}
	for _, preset := range []string{"", "seed: 7\n", "layers:\n- file: a.tif\n  nodata: 0\n", "# 山\ndescription: 高い山と深い谷\n", "\xff\xfes\x00e\x00e\x00d\x00", "{\"size\": [3,\n3]}"} {
		if Recognize("preset.txt", []byte(preset)) {
			t.Errorf("%q would be taken for a height file", preset)
		}
	}
}
