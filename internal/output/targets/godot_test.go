package targets_test

import (
	"encoding/binary"
	"fmt"
	"image"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/terrain/terrain/internal/base/fixture"
	"github.com/terrain/terrain/internal/cover"
	"github.com/terrain/terrain/internal/output/export"
	"github.com/terrain/terrain/internal/output/targets"
	"github.com/terrain/terrain/internal/plan"
	"github.com/terrain/terrain/internal/testbed"
	"github.com/terrain/terrain/pipeline"
	"github.com/terrain/terrain/presets"
)

func TestGodotAndBlender(t *testing.T) {
	t.Parallel()
	m, dir := testbed.Build(t, pipeline.Godot, testbed.Lopsided(t), "size=129")
	if g := testbed.ReadHeights(t, filepath.Join(dir, "height.exr"), image.Point{}); m.Size != [2]int{128, 64} || g.At(0, 0) < 399.5 || !strings.HasPrefix(testbed.Setting(m, "Vertex Spacing"), "5.03937") {
		t.Errorf("%v, with %g m in the corner; %v", m.Size, g.At(0, 0), m.Import)
	}
	if m, _ := testbed.Build(t, pipeline.Blender, testbed.Lopsided(t)); !strings.Contains(testbed.FileNames(m.Files), "open_level.py") {
		t.Error(testbed.FileNames(m.Files))
	}
}

func TestTheControlMapHoldsTheHeaviestSurfaces(t *testing.T) {
	t.Parallel()
	m, dir := testbed.Build(t, pipeline.Godot, markedLevel, "size=64")
	data := fixture.Must(os.ReadFile(filepath.Join(dir, "control.exr")))
	const rowBytes = 8 + 4*64
	rows, weights := data[len(data)-64*rowBytes:], map[uint32][]uint8{}
	for id, entry := range strings.Split(testbed.Setting(m, "Texture ids"), ", ") {
		if name := "surface_" + strings.Fields(entry)[1] + ".png"; strings.Contains(testbed.FileNames(m.Files), name) {
			weights[uint32(id)] = testbed.ReadPicture(filepath.Join(dir, name)).(*image.Gray).Pix
		}
	}
	for i := range 64 * 64 {
		word := binary.LittleEndian.Uint32(rows[i/64*rowBytes+8+i%64*4:])
		base, overlay := word>>27, word>>22&31
		most, next := float64(weights[base][i]), float64(weights[overlay][i])
		if base == overlay {
			next = 0
		}
		testbed.WantNear(t, "the blend", int(word>>14&255), 255*next/(most+next), 0.51)
		for id, w := range weights {
			if id != base && float64(w[i]) > next || next > most {
				t.Fatalf("surface %d outweighs the two surfaces in %#x", id, word)
			}
		}
	}
}

func TestGodotBuildsAnyCellAndNotesWhatTerrain3DLacks(t *testing.T) {
	t.Parallel()
	for _, c := range []struct {
		extent string
		exact  bool
		side   int
		note   string
	}{
		{"6300", true, 64, ""},
		{"10000", true, 64, "158.7 m apart, and Terrain3D takes from 0.25 to 100 m, so only the mesh has the right scale; use a longer side of 128"},
		{"10000", false, 128, "using 128x128, not 64x64, since Terrain3D takes samples from 0.25 to 100 m apart"},
		{"2", true, 64, "0.03175 m apart"},
		{"3000000", false, 64, "right scale; change the extent"},
	} {
		o, notes := testbed.Noting()
		p := testbed.Load(t, testbed.EastwardRamp, "size=64", "extent="+c.extent, "elevation=[0, 0.5]")
		m, err := pipeline.Build(t.Context(), p, t.TempDir(), pipeline.BuildOptions{Options: o, Target: pipeline.Godot, ExactSize: c.exact})
		fixture.OK(t, err)
		testbed.WantNote(t, c, notes, c.note)
		if m.Size != [2]int{c.side, c.side} {
			t.Errorf("%+v: the size is %v", c, m.Size)
		}
	}
	for columns, note := range map[int]string{2: "390.6 m apart", 1024: "", 1025: "at most 65536 samples"} {
		o, notes := testbed.Noting()
		layout := pipeline.Layout{Grid: [2]int{columns, 1}, TileSize: 64, Target: pipeline.Godot}
		p := testbed.Load(t, testbed.EastwardRamp, "extent=50000")
		testbed.WriteTiles(t, p, t.TempDir(), pipeline.TileOptions{Options: o, Layout: layout, Prepare: true})
		testbed.WantNote(t, columns, notes, note)
	}
}

// Terrain3D has room for 16 regions of 2048 samples on each side of the origin. 520 tiles of 64 fill 17 regions, so
// 8 of them go before the origin. The world then starts at sample −16384, and its last tile at 519·64 − 16384 = 16832.
func TestALargeGodotWorldIsCentredOnTheOrigin(t *testing.T) {
	t.Parallel()
	const cell, x, z = 2, 0, 2
	for _, c := range []struct {
		grid           image.Point
		axis           int
		suffix, corner string
	}{
		{image.Pt(520, 1), x, "_x519_y0", "CORNER := Vector2i(-16384, 0)"},
		{image.Pt(1, 520), z, "_x0_y519", "CORNER := Vector2i(0, -16384)"},
	} {
		p := testbed.Load(t, testbed.LevelGround, fmt.Sprint("extent=", cell*64*c.grid.X), "scatter=[{name: pine, spacing: 12, clumps: 0}]")
		layout, dir := pipeline.Layout{Grid: [2]int{c.grid.X, c.grid.Y}, TileSize: 64, Target: pipeline.Godot}, t.TempDir()
		testbed.WriteTiles(t, p, dir, pipeline.TileOptions{Layout: layout, Shard: 519, Shards: 520})

		var trees [][3]float64
		for _, row := range readScatter(filepath.Join(dir, "scatter_pine"+c.suffix+".csv")) {
			trees = append(trees, row.at)
		}
		ground := readGLB(filepath.Join(dir, "terrain"+c.suffix+".glb"))["terrain"+c.suffix+"-col"]
		for axis, start := range map[int]float64{c.axis: cell * 16832, x + z - c.axis: 0} {
			what := fmt.Sprintf("tile %s, axis %d: ", c.suffix, axis)
			wantSpan(t, what+"the ground", ground, axis, start, start+cell*64, 0.01)
			wantSpan(t, what+"the trees", trees, axis, start, start+cell*64, 20)
		}
		if script := godotScript(t, p, c.grid); !strings.Contains(script, c.corner) || !strings.Contains(script, "REGION := 2048") {
			t.Errorf("want %s and regions of 2048 in %.400s", c.corner, script)
		}
	}
}

// wantSpan checks that the points stay from lo to hi along an axis, and come within the slack of both ends.
func wantSpan(t *testing.T, what string, points [][3]float64, axis int, lo, hi, slack float64) {
	t.Helper()
	least, most := math.Inf(1), math.Inf(-1)
	for _, p := range points {
		least, most = min(least, p[axis]), max(most, p[axis])
	}
	testbed.WantBetween(t, what+", the least", least, lo, lo+slack)
	testbed.WantBetween(t, what+", the most", most, hi-slack, hi)
}

// godotScript returns the import script for a grid of tiles of 64, without making the tiles.
func godotScript(t *testing.T, p *presets.Preset, grid image.Point) string {
	p.Size = &presets.Size{64*grid.X + 1, 64*grid.Y + 1}
	settled, dir := fixture.Must(plan.New(p, plan.Options{})), t.TempDir()
	land := fixture.Must(cover.Build(t.Context(), settled))
	e := fixture.Must(fixture.Must(targets.ProfileOf(targets.Godot)).ExportTiles(t.Context(), land, land.Limits(), grid, image.Pt(64, 64)))
	fixture.Must(export.Write(settled, dir, func(out *export.Output) error {
		all := e.WorldAssets()
		return export.AssetSet{Out: out}.Add(t.Context(), all[len(all)-1:]) // the script is the last
	}))
	return fixture.Contents(t, dir)["import_tiles.gd"]
}
