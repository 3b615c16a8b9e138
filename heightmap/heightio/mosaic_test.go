package heightio

import (
	"encoding/binary"
	"image"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/terrain/terrain/internal/base/crs"
	"github.com/terrain/terrain/internal/base/fixture"
)

func TestNeighboursJoinInAnyOrder(t *testing.T) {
	for name, east := range map[string]string{
		"touching":        tileAt(500120, 4000000, 30, 3, 4),
		"sharing an edge": tileAt(500090, 4000000, 30, 4, 4),
		"overlapping":     tileAt(500030, 4000000, 30, 6, 4),
		"rounded":         strings.Replace(tileAt(500120, 4000000, 30, 3, 4), "cellsize 30", "cellsize 30.00001", 1),
	} {
		files := folder{"w.asc": tileAt(500000, 4000000, 30, 4, 4), "e.asc": east, "n.asc": tileAt(500000, 4000120, 30, 7, 2)}
		for _, order := range [][]string{{"w.asc", "e.asc", "n.asc"}, {"n.asc", "e.asc", "w.asc"}} {
			t.Run(name, func(t *testing.T) {
				g, info := files.read(t, DecodeOptions{}, order...)
				wantPlane(t, g, info, [4]float64{500000, 4000000, 500180, 4000150})
				wantNote(t, info, "")
			})
		}
	}
}

func TestCoarserNeighbourIsResampled(t *testing.T) {
	files := folder{"coarse.asc": tileAt(500090, 4000000, 45, 3, 3), "fine.asc": tileAt(500000, 4000000, 30, 4, 4)}
	for _, order := range [][]string{{"coarse.asc", "fine.asc"}, {"fine.asc", "coarse.asc"}} {
		g, info := files.read(t, DecodeOptions{}, order...)
		wantPlane(t, g, info, [4]float64{500000, 4000000, 500180, 4000090})
		wantNote(t, info, "coarse.asc do not line up")
	}
}

func TestGapsAreFilledAndTheLaterFileWins(t *testing.T) {
	files := folder{
		"w.asc": tileAt(500000, 4000000, 30, 3, 3), "e.asc": tileAt(500150, 4000000, 30, 3, 3),
		"new.asc": "ncols 2 nrows 2 xllcenter 500000 yllcenter 4000030 cellsize 30 nodata_value -1 900 -1 -1 -1",
	}
	g, info := files.read(t, DecodeOptions{}, "w.asc", "e.asc", "new.asc")
	if info.Filled != 6 || g.At(0, 0) != 900 || g.At(1, 0) != float32(plane(500030, 4000060)) {
		t.Errorf("filled %d, and the first row is %v", info.Filled, g.Row(0))
	}
	wantNote(t, info, "differ by up to 388 m")
}

func TestATileOfNothingButAMarkerIsMissing(t *testing.T) {
	empty := gridText(500090, 4000000, 30, image.Pt(3, 3), func(int, int) float64 { return -9999 })
	_, info := folder{"a.asc": tileAt(500000, 4000000, 30, 3, 3), "b.asc": empty}.read(t, DecodeOptions{}, "a.asc", "b.asc")
	wantNear(t, "the filled samples", float64(info.Filled), 9, 0)
}

func TestWhatCannotBeJoinedSaysWhy(t *testing.T) {
	files := folder{
		"a.asc": tileAt(500000, 4000000, 30, 3, 3), "a.prj": crs.Lookup(32633).Text,
		"zone.asc": tileAt(500090, 4000000, 30, 3, 3), "zone.prj": crs.Lookup(32632).Text,
		"same.asc": tileAt(500090, 4000000, 30, 3, 3), "same.prj": "Projection UTM\nZone 33\nUnits METERS",
		"far.asc": tileAt(5e6, 4000000, 30, 3, 3), "loose.r32": string(appendLittle(nil, four)),
		"turned.tif": string(tiffWith(four, map[uint16]any{tagTransformation: matrix(4, 3, 3, -4)})),
	}
	files.read(t, DecodeOptions{}, "a.asc", "same.asc")
	files.wantRefusal(t, `zone.asc: its coordinate system, "WGS_1984_UTM_Zone_32N", differs from the one in a.asc`, "a.asc", "zone.asc")
	files.wantRefusal(t, "loose.r32: it does not say where it lies", "a.asc", "loose.r32")
	files.wantRefusal(t, "turned.tif: its grid is turned", "a.asc", "turned.tif")
	files.wantRefusal(t, "150003×3 samples", "a.asc", "far.asc")
	files.wantRefusal(t, "gone.asc", "a.asc", "gone.asc")
}

// srtmTile returns a tile of 11×11 samples whose heights count tenths of a degree east.
func srtmTile(west int) string {
	samples := make([]int16, 11*11)
	for i := range samples {
		samples[i] = int16(10*west + i%11)
	}
	return string(fixture.Must(binary.Append(nil, binary.BigEndian, samples)))
}

func TestSRTMTilesShareTheirEdgesAcrossTheAntimeridian(t *testing.T) {
	files := folder{"N00E179.hgt": srtmTile(179), "N00W180.hgt": srtmTile(180)}
	g, info := files.read(t, DecodeOptions{}, "N00W180.hgt", "N00E179.hgt")
	wantBounds(t, info, [4]float64{179, 0, 181, 1}, 1e-9)
	wantHeights(t, g, fixture.Grid(21, 11, 1, func(x, _ float64) float64 { return 1790 + x }), 1e-3)
	g, _ = files.read(t, DecodeOptions{Crop: &[4]float64{-179.8, 0, -179.5, 1}}, "N00W180.hgt", "N00E179.hgt")
	wantNear(t, "the height at 179.8° west", float64(g.Data[0]), 1802, 0)
}

func TestCropTakesTheSamplesInIt(t *testing.T) {
	files := folder{"w.asc": tileAt(500000, 4000000, 30, 4, 6), "e.asc": tileAt(500120, 4000000, 30, 4, 6)}
	for crop, want := range map[[4]float64]struct {
		bounds [4]float64
		note   string
	}{
		{500045, 4000015, 500165, 4000105}: {bounds: [4]float64{500060, 4000030, 500150, 4000090}},
		{500060, 4000090, 500150, 4000030}: {bounds: [4]float64{500060, 4000030, 500150, 4000090}},
		{499985, 3999985, 500225, 4000165}: {bounds: [4]float64{500000, 4000000, 500210, 4000150}},
		{500150, 4000100, 600000, 4100000}: {[4]float64{500150, 4000120, 500210, 4000150}, "cut down"},
	} {
		g, info := files.read(t, DecodeOptions{Crop: &crop}, "w.asc", "e.asc")
		wantPlane(t, g, info, want.bounds)
		wantNote(t, info, want.note)
	}
	for crop, want := range map[[4]float64]string{
		{7, 46, 8, 47}:                     "outside the data, which covers [500000, 4000000, 500210, 4000150]",
		{500031, 4000000, 500059, 4000100}: "at least 2×2",
		{500100, 4000000, 500000, 4000100}: "holds no ground",
		{math.NaN(), 0, 1, 1}:              "holds no ground",
	} {
		_, _, err := files.tryRead(DecodeOptions{Crop: &crop}, "w.asc", "e.asc")
		wantError(t, err, want)
	}
}

func TestACropEqualsThatPartOfTheWhole(t *testing.T) {
	g, files := lopsided(small, 1), folder{"bmp.bmp": bmpOf(t, small.X, small.Y)}
	for _, f := range []Format{PNG, R32, R16, EXR, TIFF, ASC} {
		files["own."+string(f)] = string(encode(t, g, f, EncodeOptions{SouthFirst: true}))
	}
	for _, f := range foreignFiles {
		if f.refusal == "" {
			files[f.name] = string(readFile(t, "testdata", f.name))
		}
	}
	for orientation := range uint16(8) {
		files[string(rune('1'+orientation))+".tif"] = string(tiffWith(g.Data, map[uint16]any{
			tagWidth: []uint32{45}, tagHeight: []uint32{37}, tagOrientation: []uint16{orientation + 1},
		}))
	}
	for name := range files {
		random := rand.New(rand.NewPCG(uint64(len(name)), 2))
		whole, info := files.read(t, DecodeOptions{Size: small}, name)
		for range 4 {
			r := image.Rect(0, 0, 2+random.IntN(15), 2+random.IntN(15)).Add(image.Pt(random.IntN(20), random.IntN(20)))
			crop := [4]float64{float64(r.Min.X), float64(r.Max.Y), float64(r.Max.X), float64(r.Min.Y)}
			if info.Place != nil {
				crop = info.Place.Window(whole.Rect.Size(), r).Bounds()
			}
			part, _ := files.read(t, DecodeOptions{Size: small, Crop: &crop}, name)
			t.Run(name, func(t *testing.T) { wantHeights(t, part, whole.Crop(r), 0) })
		}
	}
}

// A vast is a huge fake file: a header and then zeros. It counts the bytes that are read.
type vast struct {
	head []byte
	read int
}

func (v *vast) ReadAt(p []byte, offset int64) (int, error) {
	v.read += len(p)
	clear(p)
	copy(p, v.head[min(offset, int64(len(v.head))):])
	return len(p), nil
}

func TestACropOfAVastFileReadsLittle(t *testing.T) {
	const side = 30000
	tiff := tiffWith([]float32{}, map[uint16]any{
		tagWidth: []uint32{side}, tagHeight: []uint32{side}, tagStripLengths: []uint32{4 * side * side},
	})
	for format, head := range map[Format][]byte{R32: nil, TIFF: tiff} {
		file, size := &vast{head: head}, int64(len(head))+4*side*side
		_, _, err := Decode(file, size, DecodeOptions{Format: format})
		wantError(t, err, "set crop")
		g, _, err := Decode(file, size, DecodeOptions{Format: format, Crop: &[4]float64{20000, 20010, 20010, 20000}})
		fixture.OK(t, err)
		if g.Rect.Size() != image.Pt(10, 10) || file.read > 2<<20 {
			t.Errorf("%s: read %d bytes for %v", format, file.read, g.Rect)
		}
	}
}
