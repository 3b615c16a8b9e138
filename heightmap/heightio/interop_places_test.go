//go:build interop

package heightio

import (
	"encoding/json"
	"fmt"
	"image"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/internal/base/crs"
	"github.com/terrain/terrain/internal/base/fixture"
)

func (w workshop) read(t *testing.T, o DecodeOptions, names ...string) (*heightmap.Grid, Info) {
	t.Helper()
	g, info, err := Read(func(name string) (fs.File, error) { return os.Open(filepath.Join(string(w), name)) }, names, o)
	fixture.OK(t, err)
	return g, info
}

// boundsByGDAL returns the size of a file, and the middles of its corner pixels.
func (w workshop) boundsByGDAL(t *testing.T, name string) (image.Point, [4]float64) {
	t.Helper()
	var info struct {
		Size         [2]int
		GeoTransform [6]float64
	}
	_, out, _ := strings.Cut(w.run(t, "gdalinfo -json "+name), "{") // after any warnings
	fixture.OK(t, json.NewDecoder(strings.NewReader("{"+out)).Decode(&info))
	g, columns, rows := info.GeoTransform, float64(info.Size[0]), float64(info.Size[1])
	return image.Pt(info.Size[0], info.Size[1]),
		[4]float64{g[0] + g[1]/2, g[3] + g[5]*(rows-0.5), g[0] + g[1]*(columns-0.5), g[3] + g[5]/2}
}

// wantAsGDAL compares our heights, extent and origin with GDAL's, for a file of square cells.
func (w workshop) wantAsGDAL(t *testing.T, g *heightmap.Grid, info Info, name string, scale float32) {
	t.Helper()
	size, bounds := w.boundsByGDAL(t, name)
	w.run(t, "gdal_translate -q -of ENVI -ot Float32 -b 1 "+name+" by-gdal.r32")
	want, _ := decode(t, readFile(t, string(w), "by-gdal.r32"), DecodeOptions{Format: R32, Size: size})
	wantHeights(t, g, mapped(want, func(v float32) float32 { return v * scale }), 1e-6)
	wantBounds(t, info, bounds, 1e-6)
	if !info.Place.system.Geographic {
		width, _ := g.Extent()
		wantNear(t, "the extent", width, bounds[2]-bounds[0], 1e-6)
	}
}

func inUTM(t *testing.T) workshop {
	w := workshop(t.TempDir())
	w.save(t, "local.tif", lopsided(image.Pt(120, 90), 1), EncodeOptions{Origin: [2]float64{500015, 4002685}})
	w.run(t, "gdal_translate -q -a_srs EPSG:32633 -a_nodata none local.tif utm.tif")
	return w
}

func TestDownloadsAsGDALReadsThem(t *testing.T) {
	w := inUTM(t)
	for name, options := range map[string]string{
		"short.bil": "-of EHdr -ot Int16", "unsigned.bil": "-of EHdr -ot UInt16", "bands.bil": "-of EHdr -b 1 -b 1 -scale_2 0 1 5 7",
		"float.flt": "-of EHdr", "envi.dat": "-of ENVI -ot Float64", "pixels.bip": "-of ENVI -b 1 -b 1 -scale_2 0 1 5 7 -co INTERLEAVE=BIP",
		"plain.xyz": "-of XYZ", "headed.csv": "-of XYZ -co ADD_HEADER_LINE=YES -co COLUMN_SEPARATOR=,", "grid.txt": "-of AAIGrid",
		"world.tif": "-ot UInt16 -co PROFILE=BASELINE -co TFW=YES --config GDAL_PAM_ENABLED NO", "auxiliary.tif": "-co PROFILE=BASELINE",
		"point.tif": "-mo AREA_OR_POINT=Point", "world.bmp": "-ot Byte -scale -co WORLDFILE=YES", "world.png": "-ot Byte -scale -co WORLDFILE=YES",
	} {
		t.Run(name, func(t *testing.T) {
			w.run(t, "gdal_translate -q "+options+" utm.tif "+name)
			scale := map[bool]float32{true: 1.0 / 255, false: 1}[strings.Contains(options, "Byte")]
			packed := folder{}
			for _, file := range Files(name) {
				if data, err := os.ReadFile(filepath.Join(string(w), file)); err == nil {
					packed[file] = string(data)
				}
			}
			w.write(t, name+".zip", []byte(zipped(t, packed)))
			for _, input := range []string{name, name + ".zip"} {
				g, info := w.read(t, DecodeOptions{}, input)
				w.wantAsGDAL(t, g, info, name, scale)
			}
		})
	}
	w.write(t, "utm.tif.gz", []byte(gzipped(t, string(readFile(t, string(w), "utm.tif")))))
	g, info := w.read(t, DecodeOptions{}, "utm.tif.gz")
	w.wantAsGDAL(t, g, info, "/vsigzip/utm.tif.gz", 1)
}

func TestJoinsAndCropsAsGDALMakesThem(t *testing.T) {
	w := inUTM(t)
	// The tiles touch, overlap with different heights, and leave a gap in the south-east.
	w.run(t, "gdal_translate -q -srcwin 0 0 60 50 utm.tif a.tif")
	w.run(t, "gdal_translate -q -srcwin 60 0 60 50 -of AAIGrid utm.tif b.asc")
	w.run(t, "gdal_translate -q -srcwin 0 40 80 50 -scale 0 1 7 8 utm.tif c.tif")
	w.run(t, "gdalbuildvrt -q -vrtnodata nan all.vrt a.tif b.asc c.tif")
	g, info := w.read(t, DecodeOptions{}, "a.tif", "b.asc", "c.tif")
	w.wantAsGDAL(t, g, info, "all.vrt", 1)
	wantNear(t, "the gap", float64(info.Filled), 40*40, 0)

	w.run(t, "gdal_translate -q -projwin 501200 4002100 502100 4000600 all.vrt part.tif")
	g, info = w.read(t, DecodeOptions{Crop: &[4]float64{501200, 4000600, 502100, 4002100}}, "a.tif", "b.asc", "c.tif")
	w.wantAsGDAL(t, g, info, "part.tif", 1)
}

func TestSRTMTilesAsGDALJoinsThem(t *testing.T) {
	w, whole := workshop(t.TempDir()), lopsided(image.Pt(2401, 1201), 1)
	for i, name := range []string{"S01W001.hgt", "S01E000.hgt"} {
		w.write(t, name, hgtOf(whole.Crop(image.Rect(1200*i, 0, 1200*i+1201, 1201))))
	}
	w.run(t, "gdalbuildvrt -q all.vrt S01W001.hgt S01E000.hgt")
	w.run(t, "gdal_translate -q -srcwin 1176 120 49 37 all.vrt part.tif")
	g, info := w.read(t, DecodeOptions{Crop: &[4]float64{-0.02, -0.13, 0.02, -0.1}}, "S01W001.hgt", "S01E000.hgt")
	w.wantAsGDAL(t, g, info, "part.tif", 1)
}

// Each map is laid at a place. PROJ then says where its edges are on the globe, and so how long they are.
func TestProjectionsHaveTheirLengthsOnTheGround(t *testing.T) {
	w := workshop(t.TempDir())
	w.save(t, "local.asc", lopsided(image.Pt(301, 301), 1), EncodeOptions{})
	for i, test := range []struct {
		system, options string
		lon, lat        float64
		note            string
	}{
		{"EPSG:32633", "", 17, 50, ""}, {"EPSG:2056", "", 9, 46, ""}, {"EPSG:27572", "", 2, 47, ""}, {"EPSG:3035", "", 14, 50, ""},
		{"EPSG:2263", "-co GEOTIFF_VERSION=1.1", -74, 41, "feet"}, {"EPSG:4269", "", -100, 55, ""},
		{"EPSG:3857", "", 10, 60, "Mercator"}, {"EPSG:3395", "", 10, -45, "Mercator"}, {"ESRI:54004", "", 10, 60, "Mercator"},
		{"EPSG:900913", "", 10, 60, "Mercator"}, {"ESRI:102100", "", 10, 60, "Mercator"}, {"EPSG:3994", "", 170, -50, "Mercator"},
		{"EPSG:32633", "", 45, 20, "allows"}, {"EPSG:3413", "", -20, 86, "allows"}, {"EPSG:3031", "", 60, -55, "allows"},
		{"EPSG:3034", "", 20, 52, "allows"}, {"EPSG:3112", "", 140, -48, "allows"}, {"EPSG:3577", "", 140, -45, "allows"},
		{"ESRI:102008", "", -90, 42, "allows"}, {"EPSG:4087", "", 10, 50, "allows"}, {"EPSG:6933", "", 10, 60, "allows"},
		{"EPSG:6931", "", 30, 40, "shears"}, {"ESRI:54008", "", 60, 45, "shears"}, {"ESRI:54032", "", 50, 0, "allows"},
		{"ESRI:54009", "", 10, 60, "not known"},
	} {
		t.Run(fmt.Sprint(test.system, " at ", test.lat), func(t *testing.T) {
			at := w.transform(t, "EPSG:4326", test.system, [2]float64{test.lon, test.lat})[0]
			side := map[bool]float64{true: 0.1, false: 9030}[test.system == "EPSG:4269"]
			for _, extension := range []string{".tif", ".asc"} {
				name := fmt.Sprint(i, extension)
				w.run(t, fmt.Sprintf("gdal_translate -q -a_srs %s -a_ullr %f %f %f %f %s local.asc %s", test.system,
					at[0], at[1], at[0]+side, at[1]-side, map[string]string{".tif": test.options}[extension], name))
				g, info := w.read(t, DecodeOptions{}, name)
				if test.note != "" {
					wantNote(t, info, test.note)
				}
				_, b := w.boundsByGDAL(t, name)
				wantBounds(t, info, b, 1e-6)
				x, y := (b[0]+b[2])/2, (b[1]+b[3])/2
				ends := w.transform(t, test.system, "EPSG:4326", [][2]float64{{b[0], y}, {b[2], y}, {x, b[1]}, {x, b[3]}}...)
				if width, depth := g.Extent(); test.note != "not known" {
					wantNear(t, name+": the width", width/distance(ends[0], ends[1]), 1, 0.006)
					wantNear(t, name+": the depth", depth/distance(ends[2], ends[3]), 1, 0.006)
				}
				w.wantWrittenBack(t, g, info, name)
			}
		})
	}
}

func (w workshop) transform(t *testing.T, from, to string, places ...[2]float64) [][2]float64 {
	t.Helper()
	script := "gdaltransform -output_xy -s_srs " + from + " -t_srs " + to + " <<END\n"
	for _, p := range places {
		script += fmt.Sprintf("%.9f %.9f\n", p[0], p[1])
	}
	w.write(t, "transform.sh", []byte(script+"END\n"))
	out := strings.NewReader(w.run(t, "sh transform.sh"))
	for i := range places {
		fixture.Must(fmt.Fscan(out, &places[i][0], &places[i][1]))
	}
	return places
}

// distance returns the metres between two longitudes and latitudes that are near each other.
func distance(a, b [2]float64) float64 {
	east, north := crs.WGS84.Degree((a[1] + b[1]) / 2)
	return math.Hypot(east*(a[0]-b[0]), north*(a[1]-b[1]))
}

// wantWrittenBack checks that GDAL puts the corner of our copies at the same point of the globe as the input's.
func (w workshop) wantWrittenBack(t *testing.T, g *heightmap.Grid, info Info, input string) {
	t.Helper()
	w.write(t, "corner.sh", []byte("echo 0.5 0.5 | gdaltransform -output_xy -t_srs EPSG:4326 $1"))
	corner := func(name string) (at [2]float64) {
		out := w.run(t, "sh corner.sh "+name)
		if _, err := fmt.Sscan(out, &at[0], &at[1]); err != nil {
			t.Errorf("%s of %s: %s", name, input, out)
		}
		return at
	}
	want := corner(input)
	w.write(t, "copy.prj", []byte(info.Place.PRJ()))
	for _, name := range []string{"copy.tif", "copy.asc"} {
		w.save(t, name, g, EncodeOptions{Place: info.Place})
		wantNear(t, name+" of "+input+": the metres that the corner has moved", distance(corner(name), want), 0, 0.01)
	}
}

func TestDepthsAndFeetAsGDALStatesThem(t *testing.T) {
	w, g := workshop(t.TempDir()), lopsided(small, 1)
	w.save(t, "local.asc", g, EncodeOptions{Origin: [2]float64{500000, 4000000}})
	for vertical, scale := range map[string]float32{"5715": -1, "6358": -crs.SurveyFoot, "8228": crs.Foot, "5703": 1} {
		for _, name := range []string{vertical + ".tif", vertical + ".asc"} {
			w.run(t, "gdal_translate -q -a_srs EPSG:32633+"+vertical+" local.asc "+name)
			got, _ := w.read(t, DecodeOptions{}, name)
			t.Run(name, func(t *testing.T) { wantHeights(t, got, mapped(g, func(v float32) float32 { return v * scale }), 1e-3) })
		}
	}
}
