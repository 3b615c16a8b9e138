package heightio

import (
	"cmp"
	"image"
	"os"
	"path/filepath"
	"testing"

	"github.com/terrain/terrain/internal/base/crs"
)

// A foreignFile is the lopsided terrain as another program writes it. The interop tests
// generate each file; testdata keeps small copies for the ordinary tests.
type foreignFile struct {
	name string
	// command makes OUT from our own whole.tif and whole.exr, which hold whole
	// metres, or from fine.tif and fine.exr.
	command   string
	fine      bool
	tolerance float64
	// Each sample reads as scale × its height + offset.
	scale, offset float32
	cell          float64 // 0 for 30 m, -1 for none
	note, refusal string
}

const (
	gdal     = "gdal_translate -q whole.tif OUT "
	gdalFine = "gdal_translate -q fine.tif OUT "
	tiles    = " -co TILED=YES -co BLOCKXSIZE=16 -co BLOCKYSIZE=32"
	plain    = " -co PROFILE=BASELINE"
	blender  = "blender -b --factory-startup --python-exit-code 1 -P save.py -- OUT "
	channels = "channels, and"
)

var foreignFiles = []foreignFile{
	{name: "int16.tif", command: gdal + "-ot Int16 -a_nodata -32768"},
	{name: "uint16-lzw-predictor.tif", command: gdal + "-ot UInt16 -a_nodata 0 -co COMPRESS=LZW -co PREDICTOR=2 -co BLOCKYSIZE=5"},
	{name: "int16-big-endian.tif", command: gdal + "-ot Int16 -a_nodata none -scale 0 1 -900 -899 -co ENDIANNESS=BIG -co COMPRESS=DEFLATE -co PREDICTOR=2" + tiles, offset: -900},
	{name: "int32-zstd.tif", command: gdal + "-ot Int32 -a_nodata none -co COMPRESS=ZSTD -co PREDICTOR=2"},
	{name: "packbits.tif", command: gdal + "-ot UInt16 -a_nodata none -co COMPRESS=PACKBITS"},
	{name: "11-bit.tif", command: gdal + "-ot UInt16 -a_nodata none -co NBITS=11" + tiles},
	{name: "half.tif", command: gdal + "-co NBITS=16"},
	{name: "float-lzw.tif", command: gdalFine + "-co COMPRESS=LZW", fine: true},
	{name: "float-predictor2.tif", command: gdalFine + "-co COMPRESS=DEFLATE -co PREDICTOR=2", fine: true},
	{name: "float-predictor3.tif", command: gdalFine + "-co COMPRESS=DEFLATE -co PREDICTOR=3" + tiles, fine: true},
	{name: "double-bigtiff.tif", command: gdalFine + "-ot Float64 -co BIGTIFF=YES -co COMPRESS=LZW -co PREDICTOR=3", fine: true},
	{name: "bigtiff-big-endian.tif", command: gdal + "-co BIGTIFF=YES -co ENDIANNESS=BIG -co COMPRESS=LZW" + tiles},
	{name: "cloud-optimised.tif", command: gdalFine + "-of COG -co COMPRESS=DEFLATE -co PREDICTOR=YES -co BLOCKSIZE=64 -co OVERVIEW_COUNT=2", fine: true},
	{name: "bands.tif", command: gdal + "-b 1 -b 1 -scale_2 0 1 5 7 -co COMPRESS=DEFLATE -co PREDICTOR=3", note: "2 bands"},
	{name: "planes.tif", command: gdal + "-b 1 -b 1 -scale_2 0 1 5 7 -co INTERLEAVE=BAND -co COMPRESS=LZW" + tiles, note: "2 bands"},
	{name: "scaled.tif", command: gdal + "-ot Int16 -a_nodata none -a_scale 0.25 -a_offset -50", scale: 0.25, offset: -50},
	{name: "scaled-geoid.tif", command: gdal + "-ot Int16 -a_nodata none -a_scale 0.25 -a_offset -50 -a_srs EPSG:32633+3855", scale: 0.25, offset: -50},
	{name: "point.tif", command: gdal + "-ot Int16 -a_nodata none -a_srs EPSG:32633 -mo AREA_OR_POINT=Point"},
	{name: "feet-across.tif", command: gdal + "-ot Int16 -a_nodata none -a_srs EPSG:2227", cell: 30 * crs.SurveyFoot},
	{name: "feet.tif", command: "gdal_translate -q whole.asc OUT -ot Int16 -a_srs EPSG:2227+6360", cell: 30 * crs.SurveyFoot, scale: crs.SurveyFoot, tolerance: 1e-4, note: "converted to metres"},
	{name: "feet-nad27.tif", command: "gdal_translate -q whole.asc OUT -ot Int16 -a_srs EPSG:26743+5703", cell: 30 * crs.SurveyFoot},
	{name: "feet-unstated.tif", command: "gdal_translate -q whole.asc OUT -ot Int16 -a_srs EPSG:2222", cell: 30 * crs.Foot, note: "taken as metres"},
	{name: "baseline.tif", command: gdal + "-ot UInt16 -a_nodata none" + plain, cell: -1, scale: 1.0 / 65535, tolerance: 1e-8},
	{name: "rgb.tif", command: gdal + "-ot UInt16 -a_nodata none -b 1 -b 1 -b 1 -co PHOTOMETRIC=RGB -co COMPRESS=LZW -co PREDICTOR=2", scale: 1.0 / 65535, tolerance: 1e-8},
	{name: "lerc.tif", command: gdal + "-co COMPRESS=LERC", refusal: "LERC compression"},
	{name: "complex.tif", command: gdal + "-ot CInt16 -a_nodata none -co COMPRESS=DEFLATE", refusal: "complex"},
	{name: "gdal.asc", command: gdal + "-of AAIGrid -ot Int16 -a_nodata -1"},
	{name: "gdal.png", command: gdal + "-of PNG -ot UInt16 -a_nodata none", cell: -1, scale: 1.0 / 65535, tolerance: 1e-8},
	{name: "gdal.jpg", command: gdal + "-of JPEG -ot Byte -a_nodata none -scale 0 2000 0 255 -co QUALITY=95", cell: -1, scale: 1.0 / 2000, tolerance: 0.02},

	{name: "tiled-none.exr", command: "exrmaketiled -z none -t 16 10 fine.exr OUT", fine: true},
	{name: "tiled-rle.exr", command: "exrmaketiled -z rle -t 16 10 whole.exr OUT"},
	{name: "tiled-zip-mipmap.exr", command: "exrmaketiled -z zip -m -t 32 32 fine.exr OUT", fine: true},
	{name: "tiled-piz.exr", command: "exrmaketiled -z piz -t 500 300 whole.exr OUT"},
	{name: "tiled-piz-fine.exr", command: "exrmaketiled -z piz -t 500 300 fine.exr OUT", fine: true},
	{name: "tiled-pxr24.exr", command: "exrmaketiled -z pxr24 -t 31 7 fine.exr OUT", fine: true, tolerance: 1.0 / 32},
	{name: "parts.exr", command: "exrmultipart -combine -i tiled-piz.exr::a tiled-rle.exr::b -o OUT", note: "2 parts"},
	{name: "b44.exr", command: "exrmaketiled -z b44 whole.exr OUT", refusal: "B44 compression"},
	{name: "half-rle.exr", command: blender + "whole.exr 16 RLE", note: channels},
	{name: "half-zips.exr", command: blender + "whole.exr 16 ZIPS", note: channels},
	{name: "half-piz.exr", command: blender + "whole.exr 16 PIZ", note: channels},
	{name: "half-pxr24.exr", command: blender + "whole.exr 16 PXR24", note: channels},
	{name: "float-zip.exr", command: blender + "fine.exr 32 ZIP", fine: true, note: channels},
	{name: "float-piz.exr", command: blender + "fine.exr 32 PIZ", fine: true, note: channels},
}

func (f foreignFile) check(t *testing.T, folder string, size image.Point) {
	t.Helper()
	g, info, err := tryDecode(readFile(t, folder, f.name), DecodeOptions{Name: f.name})
	if f.refusal != "" {
		wantError(t, err, f.refusal)
		return
	}
	if err != nil {
		t.Fatal(err)
	}
	want := lopsided(size, 1)
	if f.fine {
		want = lopsided(size, 0)
	}
	scale := cmp.Or(f.scale, 1)
	wantHeights(t, g, mapped(want, func(v float32) float32 { return v*scale + f.offset }), f.tolerance)
	if info.HasCell != (f.cell >= 0) || info.Metres != (scale > 0.1) || info.Filled != 0 {
		t.Errorf("got %+v", info)
	}
	wantNear(t, "the cell", g.Cell, max(cmp.Or(f.cell, 30), 1), 1e-9)
	wantNote(t, info, f.note)
}

func readFile(t testing.TB, path ...string) []byte {
	t.Helper()
	data, err := os.ReadFile(filepath.Join(path...))
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func TestForeignFiles(t *testing.T) {
	for _, f := range foreignFiles {
		t.Run(f.name, func(t *testing.T) { f.check(t, "testdata", small) })
	}
}
