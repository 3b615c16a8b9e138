package plan_test

import (
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"github.com/terrain/terrain/internal/base/fixture"
	"github.com/terrain/terrain/internal/testbed"
	"github.com/terrain/terrain/pipeline"
	"github.com/terrain/terrain/presets"
)

// gridText describes a preset's settled size and extent.
func gridText(p *presets.Preset) string {
	return fmt.Sprintf("%dx%d over %v m", p.Size[0], p.Size[1], *p.Extent)
}

// Keys: Preset.cell
func TestMeaningOfCell(t *testing.T) {
	t.Parallel()
	for _, c := range []struct{ preset, overrides, want, note string }{
		{"cell: 2, size: 101", "", "101x101 over 200 m", ""},
		{"cell: 2, size: [101, 11]", "", "101x11 over 200 m", ""},
		{"cell: 0.1, size: 4", "", "4x4 over 0.3 m", ""},
		{"cell: 20, extent: 1000", "", "51x51 over 1000 m", ""},
		{"cell: 100", "", "101x101 over 10000 m", ""},
		{"cell: 10, size: 101, extent: 1000", "", "101x101 over 1000 m", ""},
		{"cell: 30, extent: 1000", "", "34x34 over 1000 m", "30.303 m apart, not 30; an extent of 990 m"},

		// An override wins. Size gives way first, then cell, and extent last.
		{"size: 101, extent: 1000", "cell=5", "201x201 over 1000 m", ""},
		{"size: [101, 51], extent: 1000", "cell=5", "201x101 over 1000 m", ""},
		{"size: 101, extent: 1000", "cell=5 extent=100", "21x21 over 100 m", ""},
		{"size: 101, extent: 1000", "cell=5 size=11", "11x11 over 50 m", ""},
		{"cell: 10, extent: 1000", "size=11", "11x11 over 1000 m", ""},
		{"cell: 10, size: 101", "extent=500", "51x51 over 500 m", ""},
		{"cell: 10, size: 101", "size=11", "11x11 over 100 m", ""},
		{"cell: 10, size: 101", "size=11 extent=500", "11x11 over 500 m", ""},
	} {
		o, notes := testbed.Noting()
		p := testbed.Load(t, "{"+c.preset+", layers: [{shape: linear, toward: 90}]}", strings.Fields(c.overrides)...)
		got := gridText(fixture.Must(pipeline.New(t.Context(), p, o)).Preset())
		if got != c.want {
			t.Errorf("%s %s: got %s, want %s", c.preset, c.overrides, got, c.want)
		}
		testbed.WantNote(t, c, notes, c.note)
	}
	if !testbed.Same(testbed.Heights(t, testbed.RollingGround, "cell=20"), testbed.Heights(t, testbed.RollingGround, "size=51")) {
		t.Error("a cell that gives the size is not that size's land")
	}
}

func TestCellOfAnImport(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	tall := fixture.Grid(11, 21, 10, func(east, _ float64) float64 { return east / 100 })
	scaled := testbed.WriteHeights(t, filepath.Join(dir, "a.tif"), tall)
	unscaled := testbed.WriteHeights(t, filepath.Join(dir, "a.r16"), tall)
	for _, c := range []struct{ file, overrides, want, note string }{
		{scaled, "cell=5", "21x41 over 100 m", ""},
		{scaled, "cell=5 size=41", "21x41 over 100 m", "is not square"},
		{scaled, "cell=5 size=41 extent=100", "21x41 over 100 m", "is not square"},
		{scaled, "cell=5 size=21", "11x21 over 50 m", "a.tif 50 m wide, and it is really 100 m"},
		{unscaled, "cell=3 elevation=[0,5] layers.0.samples=11x21", "11x21 over 30 m", ""},
		{unscaled, "cell=3 elevation=[0,5] layers.0.samples=11x21 extent=60", "21x41 over 60 m", ""},
	} {
		o, notes := testbed.Noting()
		p := testbed.Load(t, c.file, strings.Fields(c.overrides)...)
		got := gridText(fixture.Must(pipeline.New(t.Context(), p, o)).Preset())
		if got != c.want {
			t.Errorf("%v: got %s", c, got)
		}
		testbed.WantNote(t, c, notes, c.note)
	}
}

func TestCellsThatCannotBe(t *testing.T) {
	t.Parallel()
	for text, want := range map[string]string{
		"size: 101\nextent: 1000\ncell: 5": "test.yaml:3: cell: found 5, but 101 samples over 1000 m are 10 m apart",
		"extent: 10\ncell: 11":             "test.yaml:2: cell: found 11, which is more than the extent of 10 m",
		"extent: 1e8\ncell: 1":             "cell: found 1, which gives 100000001 samples a side",
		"size: 1025\ncell: 1e7":            "cell: found 1e+07, which gives an extent of 1.024e+10 m",
		"size: 2\ncell: 1e-5":              "cell: found 1e-05, which gives an extent of 1e-05 m",
	} {
		testbed.WantError(t, pipeline.Check(t.Context(), testbed.Load(t, text), pipeline.Options{}), want)
	}
	all := testbed.Load(t, testbed.Plain, "cell=5", "size=101", "extent=1000")
	testbed.WantError(t, pipeline.Check(t.Context(), all, pipeline.Options{}), "leave out one of cell, size and extent")
}

func TestMaxSideKeepsTheLandOfACell(t *testing.T) {
	t.Parallel()
	o, notes := testbed.Noting()
	o.MaxSide = 11
	p := testbed.Load(t, "{cell: 2, size: 101, elevation: [0, 1], layers: [{scale: 8}]}")
	land := fixture.Must(pipeline.New(t.Context(), p, o))
	if got := gridText(land.Preset()); got != "11x11 over 200 m" {
		t.Errorf("got %s", got)
	}
	testbed.WantNote(t, "a quick look", notes, "")
}

func TestCellOfTiles(t *testing.T) {
	t.Parallel()
	o := pipeline.TileOptions{Layout: pipeline.Layout{Grid: [2]int{3, 2}, TileSize: 9, Formats: []string{"r32"}}}
	for _, preset := range []string{"cell: 2", "{cell: 2, size: 101}", "{cell: 2, extent: 48}"} {
		dir := t.TempDir()
		world := fixture.Must(pipeline.WriteTiles(t.Context(), testbed.Load(t, preset), dir, o)).World
		if world.Extent != [2]float64{48, 32} {
			t.Errorf("%s: the world is %v m", preset, world.Extent)
		}
		_, faults, err := pipeline.VerifyTiles(t.Context(), testbed.Load(t, preset), dir, pipeline.Options{})
		if err != nil || len(faults) > 0 {
			t.Errorf("%s: verifying gives %v, %v", preset, faults, err)
		}
	}
}
