package heightio

import (
	"image"
	"math"
	"slices"
	"testing"

	"github.com/terrain/terrain/internal/base/crs"
)

const (
	worldSample     = "30\n0\n0\n-30\n500000\n4000030\n"
	auxiliarySample = `<PAMDataset><SRS>EPSG:32633</SRS><GeoTransform>499985, 30, 0, 4000045, 0, -30</GeoTransform>
		<PAMRasterBand band="1"><Scale>2</Scale><Offset>5</Offset><UnitType>cm</UnitType></PAMRasterBand></PAMDataset>`
)

func TestSideFilesPlaceAFile(t *testing.T) {
	tiff := string(tiffWith(six, map[uint16]any{tagWidth: []uint32{3}, tagBits: []uint16{16}, tagSampleFormat: []uint16{sampleUnsigned}}))
	for name, text := range map[string]string{"a.tfw": worldSample, "a.TIFW": swapped(worldSample, "\n", ",0\r\n"), "a.wld": "\ufeff" + worldSample} {
		g, info := folder{"a.tif": tiff, name: text}.read(t, DecodeOptions{}, "a.tif")
		wantPlane(t, g, info, sixBounds)
		if !slices.Contains(Files("a.tif"), name) {
			t.Errorf("%s is read, but not listed", name)
		}
	}
	g, info := folder{"a.tif": tiff, "a.tif.aux.xml": auxiliarySample}.read(t, DecodeOptions{}, "a.tif")
	wantBounds(t, info, sixBounds, 0)
	wantNear(t, "506 × 2 + 5 cm", float64(g.Data[0]), 10.17, 1e-6)

	folder{"a.tif": tiff, "a.tfw": worldSample[3:]}.wantRefusal(t, "a.tfw: it has 5 numbers", "a.tif")
	folder{"a.tif": tiff, "a.tfw": "0 0 0 0 1 1"}.wantRefusal(t, "no size", "a.tif")
}

func TestPRJGivesTheUnits(t *testing.T) {
	grid := gridText(1e6, 2e5, 100, image.Pt(2, 2), func(int, int) float64 { return 1000 })
	for prj, want := range map[string]struct {
		cell, height float64
		note         string
	}{
		crs.Lookup(2263).Text: {100 * crs.SurveyFoot, 1000, "if they are feet, set unit: ft"},
		crs.Lookup(2263).Text + `,VERTCS["NAVD88",UNIT["Foot",0.3048]]`: {100 * crs.SurveyFoot, 304.8, "converted"},
		"Projection STATEPLANE\nZunits METERS\nUnits FEET":              {100 * crs.SurveyFoot, 1000, ""},
		"EPSG:5715":     {100, -1000, "depths"},
		"PROJCS[broken": {100, 1000, "a.prj was not understood"},
		`PROJCS["a",PROJECTION["Robinson"],UNIT["m",1]]`: {100, 1000, `"Robinson", is not known`},
		`PROJCS["a",PROJECTION["Krovak"]]`:               {100, 1000, "unit of its coordinate system"},
	} {
		g, info := folder{"a.asc": grid, "a.prj": prj}.read(t, DecodeOptions{}, "a.asc")
		wantNear(t, prj+": the cell", g.Cell, want.cell, 1e-9)
		wantNear(t, prj+": the height", float64(g.Data[0]), want.height, 1e-4)
		wantNote(t, info, want.note)
	}
}

func TestGeoKeysGiveTheUnits(t *testing.T) {
	for _, test := range []struct {
		keys         []uint16
		north        float64
		cell, height float64
		note         string
	}{
		{[]uint16{keyProjectedSystem, 0, 1, 2263}, 2e5, 10 * crs.SurveyFoot, 10, "taken as metres"},
		{[]uint16{keyProjectedSystem, 0, 1, 32633, keyVerticalSystem, 0, 1, 5715}, 4e6, 10, -10, "depths"},
		{[]uint16{keyMethod, 0, 1, 7, keyLinearUnit, 0, 1, unitMetre}, 8399738, 5, 10, "Mercator"}, // 60° north
		{[]uint16{keyProjectedSystem, 0, 1, 32000 + 766}, 0, 10, 10, ""},
		{[]uint16{keyProjectedSystem, 0, 1, 1234}, 0, 10, 10, "unit of its coordinate system"},
	} {
		g, info := decode(t, tiffWith(four, map[uint16]any{
			tagPixelScale: []float64{10, 10}, tagTiePoint: []float64{0, 0, 0, 5e5, test.north, 0},
			tagGeoKeys: append([]uint16{1, 1, 1, 0, keyModel, 0, 1, modelProjected}, test.keys...),
		}), DecodeOptions{Format: TIFF})
		wantNear(t, "the cell", g.Cell, test.cell, 1e-4)
		wantNear(t, "the height", float64(g.Data[0]), test.height, 0)
		wantNote(t, info, test.note)
	}
	_, info := decode(t, tiffWith(four, map[uint16]any{tagPixelScale: []float64{5, -5}}), DecodeOptions{Format: TIFF})
	wantNote(t, info, "GDAL and QGIS show it the other way up")
}

func TestDegreesShowByTheirSlopes(t *testing.T) {
	for _, test := range []struct {
		west, cell, rise, want float64
		note                   string
	}{
		{-10, 0.25, 20, 27830, "taken as degrees"},
		{0, 1.0 / 3600, 5, 30.92, "taken as degrees"},
		{0, 0.25, 0.1, 0.25, ""},
		{500000, 0.25, 20, 0.25, "unit is likely to be wrong"},
	} {
		text := gridText(test.west, 0, test.cell, image.Pt(9, 9), func(x, _ int) float64 { return test.rise * float64(x) })
		g, info := decode(t, []byte(text), DecodeOptions{Format: ASC})
		wantNear(t, "the cell", g.Cell, test.want, test.want/1000)
		wantNote(t, info, test.note)
	}
}

func TestAPlaceIsWrittenBack(t *testing.T) {
	for code, grid := range map[int]string{
		32633: tileAt(500000, 4000000, 30, 5, 4),
		2263:  tileAt(1e6, 2e5, 30, 5, 4),
		4326:  gridText(7, 60, 0.01, image.Pt(21, 9), func(x, y int) float64 { return float64(x * y) }),
	} {
		want, from := folder{"a.asc": grid, "a.prj": crs.Lookup(code).Text}.read(t, DecodeOptions{}, "a.asc")
		for _, f := range []Format{TIFF, ASC} {
			name := "b." + string(f)
			files := folder{name: string(encode(t, want, f, EncodeOptions{Place: from.Place}))}
			if f == ASC {
				files["b.prj"] = from.Place.PRJ()
			}
			got, info := files.read(t, DecodeOptions{}, name)
			wantHeights(t, got, want, 0)
			wantBounds(t, info, from.Place.Bounds(), 1e-9)
			wantNear(t, "the cell", got.Cell, want.Cell, want.Cell/50) // degrees were resampled to whole cells
			if found := info.Place.system.Identify(); found != code {
				t.Errorf("%s in %d came back in %d", name, code, found)
			}
		}
	}
}

func TestFillValuesAreNoMountains(t *testing.T) {
	filled := func(v float64) []byte {
		return []byte(gridText(5e5, 4e6, 30, image.Pt(4, 4), func(_, y int) float64 { return []float64{v, 500, 500, 500}[y] }))
	}
	for _, marker := range []float64{32767, 65535, 9999, 99999, math.MaxInt32, -9999} {
		for _, unit := range []float64{0, crs.Foot} {
			g, info := decode(t, filled(marker), DecodeOptions{Format: ASC, Unit: unit})
			wantNear(t, "the height in its place", float64(g.Data[0]), float64(g.Data[15]), 1e-3)
			wantNote(t, info, "taken to mean no data")
		}
	}
	g, _ := decode(t, filled(1234.56), DecodeOptions{Format: ASC, NoData: new(1234.56)})
	wantNear(t, "the height in place of nodata", float64(g.Data[0]), 500, 1e-3)
	_, info := decode(t, append([]byte("nodata -1\n"), filled(32767)...), DecodeOptions{Format: ASC})
	wantNote(t, info, "set nodata: 32767")
	_, info = folder{"a.bmp": bmpOf(t, 9, 9)}.read(t, DecodeOptions{NoData: new(40.0)}, "a.bmp")
	wantNear(t, "the pixels of level 40", float64(info.Filled), 1, 0)
}

func TestMissingSea(t *testing.T) {
	// The sea is in the west, with a bay that forks. A lagoon lies behind the beach, and a radar shadow in the hills.
	plan := []string{
		"~~~~12345678",
		"~~1112345?78",
		"~~~~12345678",
		"~~1112345678",
		"~1~112345678",
		"~~1112345678",
	}
	coast := func(lift float64) []byte {
		return []byte(gridText(5e5, 4e6, 30, image.Pt(12, 6), func(x, y int) float64 {
			if c := plan[y][x]; c >= '1' && c <= '9' {
				return lift + 10*float64(c-'0')
			}
			return math.NaN()
		}))
	}
	_, info := decode(t, coast(0), DecodeOptions{Format: ASC})
	wantNote(t, info, "set missing: sea")
	_, info = decode(t, coast(500), DecodeOptions{Format: ASC})
	wantNote(t, info, "")

	g, info := decode(t, coast(0), DecodeOptions{Format: ASC, SeaLevel: new(1.0)})
	for i, v := range g.Data {
		if isSea := plan[i/12][i%12] == '~'; isSea != (v == 1-seaDepth) {
			t.Errorf("%s is %g", sampleName(g, i), v)
		}
	}
	wantNear(t, "the shadow", float64(g.At(9, 1)), 60, 0.1)
	wantNear(t, "the filled samples", float64(info.Filled), 1, 0)
}
