//go:build interop

package heightio

import (
	"context"
	"flag"
	"fmt"
	"image"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/terrain/terrain/heightmap"
)

var update = flag.Bool("rewrite", false, "write the files in testdata again")

// A workshop is a folder in which outside programs run.
type workshop string

func (w workshop) write(t *testing.T, name string, data []byte) {
	t.Helper()
	if err := os.WriteFile(filepath.Join(string(w), name), data, 0o666); err != nil {
		t.Fatal(err)
	}
}

func (w workshop) save(t *testing.T, name string, g *heightmap.Grid, o EncodeOptions) {
	t.Helper()
	format, _ := FormatOf(name)
	w.write(t, name, encode(t, g, format, o))
}

func (w workshop) load(t *testing.T, name string) (*heightmap.Grid, Info) {
	t.Helper()
	return decode(t, readFile(t, string(w), name), DecodeOptions{Name: name})
}

func (w workshop) run(t *testing.T, command string) string {
	t.Helper()
	ctx, cancel := context.WithTimeout(t.Context(), 2*time.Minute)
	defer cancel()
	args := strings.Fields(command)
	cmd := exec.CommandContext(ctx, args[0], args[1:]...)
	cmd.Dir = string(w)
	cmd.Env = append(cmd.Environ(), "HOME="+cmd.Dir)
	out, err := cmd.CombinedOutput()
	if err != nil {
		t.Fatalf("%s: %v\n%s", command, err, out)
	}
	return string(out)
}

func wantOutput(t *testing.T, out string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(out, part) {
			t.Errorf("no %q in:\n%s", part, out)
		}
	}
}

// OpenEXR's tools can change the compression only of tiled files, so Blender, which
// uses their library, writes the scan-line ones.
const blenderScript = `
import bpy, os, sys
out, source, depth, codec = sys.argv[-4:]
settings = bpy.context.scene.render.image_settings
settings.file_format = "OPEN_EXR"
settings.color_mode, settings.color_depth, settings.exr_codec = "RGBA", depth, codec
bpy.data.images.load(os.path.abspath(source)).save_render(os.path.abspath(out))
`

func TestWeReadWhatOthersWrite(t *testing.T) {
	w, size := workshop(t.TempDir()), image.Pt(613, 331)
	if *update {
		size = small
	}
	w.write(t, "save.py", []byte(blenderScript))
	for _, extension := range []string{".tif", ".exr", ".asc"} {
		w.save(t, "whole"+extension, lopsided(size, 1), EncodeOptions{})
		w.save(t, "fine"+extension, lopsided(size, 0), EncodeOptions{})
	}
	for _, f := range foreignFiles {
		t.Run(f.name, func(t *testing.T) {
			w.run(t, strings.Replace(f.command, " OUT", " "+f.name, 1))
			f.check(t, string(w), size)
			if *update {
				workshop("testdata").write(t, f.name, readFile(t, string(w), f.name))
			}
		})
	}
}

func TestGDALReadsWhatWeWrite(t *testing.T) {
	w, g := workshop(t.TempDir()), lopsided(image.Pt(301, 200), 0)
	o := EncodeOptions{Origin: [2]float64{1015, 7985}, Range: [2]float32{0, 65535}}
	for name, tolerance := range map[string]float64{"a.tif": 0, "a.asc": 0, "a.png": 0.5} {
		w.save(t, name, g, o)
		info := w.run(t, "gdalinfo "+name)
		if strings.Contains(info, "Warning") || strings.Contains(info, "ERROR") {
			t.Error(info)
		}
		if name != "a.png" {
			wantOutput(t, info, "Origin = (1000.000", ",8000.000", "Pixel Size = (30.000", ",-30.000")
		}
		w.run(t, "gdal_translate -q -of ENVI -ot Float32 "+name+" out.r32")
		got, _ := decode(t, readFile(t, string(w), "out.r32"), DecodeOptions{Format: R32, Size: g.Rect.Size()})
		wantHeights(t, got, g, tolerance)
	}
	wantOutput(t, w.run(t, "gdalinfo a.tif"), "Unit Type: m", `"metre"`)

	g.Cell = 0.002
	w.save(t, "tiny.asc", g, EncodeOptions{Origin: [2]float64{10, 40}})
	wantOutput(t, w.run(t, "gdalinfo tiny.asc"), "Pixel Size = (0.002000")
}

func TestNodataFromGDAL(t *testing.T) {
	w, g := workshop(t.TempDir()), lopsided(image.Pt(200, 150), 1)
	holed := g.Clone()
	for y := 64; y < 96; y++ { // a whole tile, which a sparse file leaves out
		clear(holed.Row(y)[96:112])
	}
	w.save(t, "holed.tif", holed, EncodeOptions{})
	w.run(t, "gdal_translate -q -a_nodata 0 holed.tif zero.tif")
	for name, command := range map[string]string{
		"nan.tif":    "gdalwarp -q -dstnodata nan",
		"lowest.tif": "gdalwarp -q -dstnodata -3.4028234663852886e38",
		"int.tif":    "gdalwarp -q -ot Int16 -dstnodata -32768",
		"alpha.tif":  "gdalwarp -q -ot UInt16 -dstalpha -dstnodata None",
		"sparse.tif": "gdal_translate -q -co SPARSE_OK=YES" + tiles,
		"mask.tif":   "gdal_translate -q -mask mask -a_nodata none --config GDAL_TIFF_INTERNAL_MASK YES",
		"zero.asc":   "gdal_translate -q -of AAIGrid",
	} {
		t.Run(name, func(t *testing.T) {
			w.run(t, command+" zero.tif "+name)
			got, info := w.load(t, name)
			if info.Filled != 32*16 {
				t.Errorf("filled %d samples, want %d", info.Filled, 32*16)
			}
			wantHeights(t, got, g, 25) // the hill bulges 21 m above a membrane
		})
	}
}

// Whatever map GDAL puts a terrain on, it must come back the same size and way up.
func TestReprojectedByGDAL(t *testing.T) {
	w, g := workshop(t.TempDir()), lopsided(image.Pt(300, 200), 0)
	w.save(t, "local.tif", g, EncodeOptions{Origin: [2]float64{495500, 6000000}}) // 54° north
	w.run(t, "gdal_translate -q -a_srs EPSG:32633 local.tif utm.tif")
	for name, options := range map[string]string{
		"degrees.tif":  "-t_srs EPSG:4326 -tr 0.0002 0.0002",
		"degrees.asc":  "-t_srs EPSG:4326 -tr 0.0002 0.0002",
		"mercator.tif": "-t_srs EPSG:3857 -tr 30 30",
		"oblong.tif":   "-tr 25 7",
		"south-up.tif": "-te 495485 6000015 504485 5994015 -ts 300 200",
	} {
		t.Run(name, func(t *testing.T) {
			w.run(t, "gdalwarp -q -overwrite -r bilinear "+options+" utm.tif warped.tif")
			w.run(t, "gdal_translate -q warped.tif "+name)
			got, _ := w.load(t, name)
			x, y := got.Extent()
			wantNear(t, "the width", x, 8985, 50)
			wantNear(t, "the depth", y, 5985, 50)
			for _, p := range []image.Point{{1, 1}, {9, 1}, {1, 9}, {9, 9}, {5, 4}} {
				at := func(g *heightmap.Grid) float64 { return float64(g.At(g.Rect.Dx()*p.X/10, g.Rect.Dy()*p.Y/10)) }
				wantNear(t, fmt.Sprint("the height at tenths ", p), at(got), at(g), 12)
			}
		})
	}
}

func TestHGTFromGDAL(t *testing.T) {
	w := workshop(t.TempDir())
	w.save(t, "a.tif", lopsided(image.Pt(1201, 1201), 1), EncodeOptions{})
	const half = 0.5 / 1200
	w.run(t, fmt.Sprint("gdal_translate -q -ot Int16 -a_nodata -32768 -a_srs EPSG:4326 a.tif b.tif -a_ullr ", -71-half, -33+half, -70+half, -34-half))
	w.run(t, "gdal_translate -q -of SRTMHGT b.tif S34W071.hgt")
	got, _ := w.load(t, "S34W071.hgt")
	want, _ := w.load(t, "b.tif")
	wantHeights(t, got, want, 0)
	wantNear(t, "the cell", got.Cell, want.Cell, 1e-6)
}

func TestOpenEXRReadsOurHeader(t *testing.T) {
	w := workshop(t.TempDir())
	w.save(t, "a.exr", lopsided(small, 0), EncodeOptions{})
	wantOutput(t, w.run(t, "exrheader a.exr"), "R, 32-bit floating-point", "(0 0) - (44 36)", `"cell":30`)
	wantOutput(t, w.run(t, "exrinfo a.exr"), "45 x 37")
}

const godotScript = `extends SceneTree
func _init():
	var picture = Image.new()
	if picture.load("res://a.exr") == OK:
		picture.lock()
		for y in picture.get_height():
			for x in picture.get_width():
				print("height ", picture.get_pixel(x, y).r)
	quit()
`

func TestGodotLoadsEXR(t *testing.T) {
	w := workshop(t.TempDir())
	g := mapped(lopsided(small, 0), func(v float32) float32 { return v - 300 })
	w.save(t, "a.exr", g, EncodeOptions{})
	w.write(t, "project.godot", nil)
	w.write(t, "load.gd", []byte(godotScript))
	out := w.run(t, "godot3-server --path . -s load.gd")
	got := &heightmap.Grid{Rect: g.Rect}
	for _, match := range regexp.MustCompile(`(?m)^height (\S+)`).FindAllStringSubmatch(out, -1) {
		v, err := strconv.ParseFloat(match[1], 32)
		if err != nil {
			t.Fatal(err)
		}
		got.Data = append(got.Data, float32(v))
	}
	if len(got.Data) != len(g.Data) {
		t.Fatalf("Godot gave %d of %d heights:\n%s", len(got.Data), len(g.Data), out)
	}
	wantHeights(t, got, g, 1) // a step of half precision from 1024 m up
}
