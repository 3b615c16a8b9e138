package tiles_test

import (
	"fmt"
	"image"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/terrain/terrain/internal/base/fixture"
	"github.com/terrain/terrain/internal/testbed"
	"github.com/terrain/terrain/pipeline"
)

func TestTilesAreWindowsOfTheBuild(t *testing.T) {
	t.Parallel()
	dir, one, o := t.TempDir(), t.TempDir(), testbed.ThreeByTwo("r32", "png")
	o.Maps = []pipeline.MapKind{pipeline.Color, pipeline.Normal, pipeline.Splat}
	island := slices.Concat(testbed.SmallIsland, []string{"extent=4800", "scatter=[]"})
	world := testbed.WriteTiles(t, testbed.Load(t, "island", island...), dir, o).World
	p := testbed.Load(t, "island", append(island, "size=97x65", "preview.size=9")...)
	m := fixture.Must(pipeline.Build(t.Context(), p, one, pipeline.BuildOptions{Maps: o.Maps}))
	all := testbed.HeightsOf(t, p)
	if len(world.Tiles) != 6 || world.HeightRange != m.HeightRange || world.Tiles[5].Position != [2]float64{3200, 1600} {
		t.Fatalf("%d tiles within %v, the last at %v", len(world.Tiles), world.HeightRange, world.Tiles[5].Position)
	}
	for _, tile := range world.Tiles {
		r, suffix := world.Bounds(tile.X, tile.Y), fmt.Sprintf("_x%d_y%d", tile.X, tile.Y)
		if !testbed.Same(testbed.ReadHeights(t, filepath.Join(dir, "height"+suffix+".r32"), image.Point{}), all.Crop(r)) {
			t.Errorf("the heights of %s differ", suffix)
		}
		for _, name := range []string{"height", "color", "normal", "splat"} {
			if !testbed.SamePixels(testbed.ReadPicture(filepath.Join(dir, name+suffix+".png")), testbed.ReadPicture(filepath.Join(one, name+".png")), r.Min) {
				t.Errorf("%s%s.png differs", name, suffix)
			}
		}
	}
}

func TestMeshesMeetAtEveryLevelOfDetail(t *testing.T) {
	t.Parallel()
	for _, spec := range []string{"{max_error: 1%}", "{max_triangles: 500}", "{max_error: 0}", "{max_error: 9, thorough: true, width: 100}"} {
		dir, o := t.TempDir(), testbed.ThreeByTwo("stl")
		o.LODs = 2
		world := testbed.WriteTiles(t, testbed.Load(t, testbed.Plain, "extent=9999", "mesh="+spec), dir, o).World
		// edge returns the vertices of a file that lie at its least or most along an axis.
		edge := func(name string, axis int, pick func([]float32) float32) map[[3]float32]bool {
			corners, along, found := testbed.ReadSTL(filepath.Join(dir, name)), []float32{}, map[[3]float32]bool{}
			for _, c := range corners {
				along = append(along, c[axis])
			}
			at := pick(along)
			for _, c := range corners {
				if c[axis] == at {
					found[c] = true
				}
			}
			return found
		}
		levels := []string{"", "_lod1", "_lod2"}
		for _, a := range levels {
			for _, b := range levels {
				east, south := edge("terrain_x1_y0"+a+".stl", 0, slices.Max), edge("terrain_x1_y0"+a+".stl", 1, slices.Min)
				if len(east) < 3 || !maps.Equal(east, edge("terrain_x2_y0"+b+".stl", 0, slices.Min)) || !maps.Equal(south, edge("terrain_x1_y1"+b+".stl", 1, slices.Max)) {
					t.Errorf("%s: a crack between levels %q and %q", spec, a, b)
				}
			}
		}
		if f := world.Tiles[0].Files; f[2].Triangles >= f[1].Triangles || f[1].Triangles >= f[0].Triangles || *f[2].Error <= *f[0].Error {
			t.Errorf("%s: the levels are not ever coarser: %+v", spec, f)
		}
	}
}

func TestTargetsNameTheirTiles(t *testing.T) {
	t.Parallel()
	for target, want := range map[pipeline.Target]string{"unity": "height_0_1.raw", "unreal": "height_x0_y0.png", "godot": "height_x0_y0.exr", "print": "terrain_x0_y0.3mf"} {
		size := map[pipeline.Target]int{"unity": 33, "unreal": 127, "godot": 64, "print": 9}[target]
		dir := t.TempDir()
		world := testbed.WriteTiles(t, testbed.Load(t, testbed.Plain, "palette=atlas", "extent=5000"), dir, pipeline.TileOptions{Layout: pipeline.Layout{Grid: [2]int{1, 2}, TileSize: size, Target: target}}).World
		if world.Tiles[0].Files[0].Name != want || len(world.Import) == 0 {
			t.Errorf("%s: the north tile is %s, want %s", target, testbed.FileNames(world.Tiles[0].Files), want)
		}
		if target == pipeline.Godot && !testbed.Same(testbed.ReadHeights(t, filepath.Join(dir, "height_x0_y1.exr"), image.Point{}), testbed.Heights(t, testbed.Plain, "size=65x129", "extent=5000").Crop(image.Rect(0, 64, 64, 128))) {
			t.Error("Godot's regions do not abut")
		}
	}
}

func TestTilesReportTheTrueRangeAndStandOnTheirBase(t *testing.T) {
	t.Parallel()
	lo, hi := testbed.Heights(t, testbed.Plain, "size=97x65").Range()
	if got := testbed.WriteTiles(t, testbed.Load(t, testbed.Plain), t.TempDir(), testbed.ThreeByTwo("r32")).World.HeightRange; got != [2]float32{lo, hi} {
		t.Errorf("the range is %v, want %g to %g", got, lo, hi)
	}
	dir, thinnest := t.TempDir(), float32(1e9)
	for _, tile := range testbed.WriteTiles(t, testbed.Load(t, testbed.Plain, "mesh={width: 300, base: 2, max_error: 0}"), dir, testbed.ThreeByTwo("stl")).World.Tiles {
		for _, corner := range testbed.ReadSTL(filepath.Join(dir, tile.Files[0].Name)) {
			if corner[2] > 0 {
				thinnest = min(thinnest, corner[2])
			}
		}
	}
	if thinnest < 1.999 || thinnest > 2.001 {
		t.Errorf("the base is %g thick, want 2", thinnest)
	}
}

func TestAWorldTooLargeToSweepClipsNoTile(t *testing.T) {
	t.Parallel()
	o := pipeline.TileOptions{Layout: pipeline.Layout{Grid: [2]int{600, 1}, TileSize: 33, Formats: []string{"r16"}}}
	world := testbed.WriteTiles(t, testbed.Load(t, testbed.Plain, "layers.0={scale: 300, persistence: 0.8}", "elevation=[0, 100]"), t.TempDir(), o).World
	if r := world.HeightRange; r[0] < -2 || r[1] > 102 || slices.ContainsFunc(world.Tiles, func(t pipeline.Tile) bool { return t.HeightRange[0] < r[0] || t.HeightRange[1] > r[1] }) {
		t.Errorf("the shared range %v is too wide, or too narrow", r)
	}
}

// A tile is 320 m a side. A map's y runs north from the world's north edge, and the header gives the south-west sample.
func TestGeoreferencedTilesLieWhereTheyBelong(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	testbed.WriteTiles(t, testbed.Load(t, "{extent: 960, normalize: false}"), dir, testbed.ThreeByTwo("asc"))
	for name, want := range map[string]string{
		"height_x0_y0.asc": "xllcenter 0\nyllcenter -320\n",
		"height_x2_y0.asc": "xllcenter 640\nyllcenter -320\n",
		"height_x1_y1.asc": "xllcenter 320\nyllcenter -640\n",
	} {
		text := string(fixture.Must(os.ReadFile(filepath.Join(dir, name))))
		if !strings.Contains(text, want) {
			t.Errorf("%s begins %.70q, want %q in it", name, text, want)
		}
	}
}

// A cell and an extent fix the size, as in valley. So does a layout of tiles, and the two may disagree.
func TestTheExtentHoldsWhenThePresetAlsoGivesACell(t *testing.T) {
	t.Parallel()
	p := testbed.Load(t, "{cell: 2, extent: 256, elevation: [0, 20], layers: [{shape: linear}]}")
	for _, c := range []struct {
		layout pipeline.Layout
		note   string
	}{
		{pipeline.Layout{Grid: [2]int{2, 1}, TileSize: 65}, ""},
		{pipeline.Layout{Grid: [2]int{2, 1}, TileSize: 17}, "8 m apart, not 2; a tile size of 65 keeps the cell"},
		{pipeline.Layout{Grid: [2]int{3, 1}, TileSize: 17}, "without `extent`, the cell holds"},
		{pipeline.Layout{Grid: [2]int{1, 1}, TileSize: 64, Target: pipeline.Godot}, "a tile size of 128 keeps the cell"},
		{pipeline.Layout{Grid: [2]int{8, 1}, TileSize: 33, Target: pipeline.Unity}, "without `extent`"}, // 17 is too few
		{pipeline.Layout{Grid: [2]int{2, 1}, TileSize: 32, Target: pipeline.Unreal}, "without `extent`"},
	} {
		o, notes := testbed.Noting()
		dir := t.TempDir()
		world := testbed.WriteTiles(t, p, dir, pipeline.TileOptions{Options: o, Layout: c.layout}).World
		testbed.WantNote(t, c.layout, notes, c.note)
		testbed.WantNear(t, "the extent", world.Extent[0], 256, 0)
		if _, faults, err := pipeline.VerifyTiles(t.Context(), p, dir, pipeline.Options{}); err != nil || len(faults) > 0 {
			t.Errorf("%+v: verifying gives %v, %v", c.layout, faults, err)
		}
	}
}
