package land_test

import (
	"bytes"
	"flag"
	"fmt"
	"image"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/terrain/terrain/erosion"
	"github.com/terrain/terrain/internal/base/fixture"
	"github.com/terrain/terrain/internal/land/hydro"
	"github.com/terrain/terrain/internal/testbed"
	"github.com/terrain/terrain/internal/testbed/audit"
	"github.com/terrain/terrain/pipeline"
)

// wetErosion leaves many lakes and rivers, one of them wide.
const wetErosion = "erode: {spacing: 100, lakes: 1, rivers: 1, inflow: 300}"

// lakeland returns a preset with the given steps.
func lakeland(steps string) string {
	return "{extent: 3200, elevation: [100, 400], layers: [{noise: perlin, scale: 1300}], steps: [" + steps + "]}"
}

func skipIfShort(t *testing.T) {
	t.Helper()
	if testing.Short() {
		t.Skip("it erodes several terrains")
	}
}

type wateredTerrain struct {
	name, input string
	overrides   []string
	// oblong makes it shorter from north to south.
	oblong bool
	seeds  int
	// shows lists rules that some seed must put to the test.
	shows []string
}

var wateredTerrains = []wateredTerrain{
	{
		name: "hills", input: "hills", overrides: testbed.SmallHills,
		seeds: 3, shows: []string{audit.AsDeep, audit.Banked},
	},
	{
		name: "island", input: "island", overrides: testbed.SmallIsland,
		seeds: 2, shows: []string{audit.HasMouth, audit.JoinsTrunk},
	},
	{
		name: "sea", input: lakeland(wetErosion), overrides: []string{"sea_level=190"},
		seeds: 1, shows: []string{audit.HasMouth},
	},
	{
		name: "glacier", input: lakeland(wetErosion + ", glacier: {tarns: 1}"),
		seeds: 2, shows: []string{audit.LakeLevel, audit.Banked},
	},
	{
		name: "tileable", input: lakeland(wetErosion), overrides: []string{"tileable=true"},
		seeds: 2, shows: []string{audit.LakeLevel},
	},
	{
		name: "oblong", input: lakeland(wetErosion), oblong: true,
		seeds: 3, shows: []string{audit.LakeLevel, audit.JoinsTrunk, audit.Banked},
	},
	{
		name: "curve", input: lakeland(wetErosion + ", curve: {points: [[0, 0], [0.4, 0.2], [1, 1]]}"),
		seeds: 2, shows: []string{audit.LakeLevel, audit.Banked},
	},
}

// audit checks one seed at a coarse and a fine size, and adds to the count of checks.
func (c wateredTerrain) audit(t *testing.T, seed int, tried map[string]int) {
	t.Helper()
	const coarse, fine = 64, 256 // cells
	o := testbed.Caching()
	for _, cells := range []int{coarse, fine} {
		size := fmt.Sprint("size=", cells+1)
		if c.oblong {
			size += fmt.Sprint("x", cells*5/8+1)
		}
		a := audit.New(t, o, c.input, append([]string{fmt.Sprint("seed=", seed), size}, c.overrides...)...)
		if cells == fine {
			a.CheckNaturalWater()
		} else { // coves and shores lie between coarse samples
			for i, r := range a.Rivers {
				a.CheckChannel(i, r)
			}
			a.CheckStillWater(a.Extent[0] / fine)
		}
		reportAudit(t, fmt.Sprintf("seed %d, %s", seed, size), a, tried)
	}
}

// reportAudit fails the test for each broken rule, and adds the audit's checks to tried.
func reportAudit(t *testing.T, what string, a *audit.Audit, tried map[string]int) {
	t.Helper()
	for rule, count := range a.Tried {
		tried[rule] += count
	}
	for _, rule := range slices.Sorted(maps.Keys(a.Broken)) {
		faults := a.Broken[rule]
		t.Errorf("%s: %q fails %d of %d times: %s", what, rule, len(faults), a.Tried[rule], faults[0])
	}
}

func TestFeaturesAgreeWithTheMaps(t *testing.T) {
	t.Parallel()
	for i, c := range wateredTerrains {
		t.Run(c.name, func(t *testing.T) {
			t.Parallel()
			if i > 0 {
				skipIfShort(t)
			}
			tried := map[string]int{}
			for seed := range max(c.seeds, *moreSeeds) {
				c.audit(t, seed+1, tried)
			}
			for _, rule := range c.shows {
				if tried[rule] == 0 {
					t.Errorf("nothing put %q to the test", rule)
				}
			}
		})
	}
}

var moreSeeds = flag.Int("feature-seeds", 0, "audit the water of at least this many seeds of each terrain")

func TestFeaturesAreTheSameAtEverySize(t *testing.T) {
	t.Parallel()
	skipIfShort(t)
	shared := map[string]pipeline.Options{"size=33": testbed.Caching(), "size=200": testbed.Caching()} // but not between sizes
	at := func(size string, overrides ...string) []byte {
		return audit.BuiltFile(t, shared[size], lakeland(wetErosion+", terrace"), append(overrides, size)...)
	}
	coarse := at("size=33", "normalize=false")
	if f := audit.Parse(t, coarse); len(f.Rivers) == 0 || len(f.Lakes) == 0 {
		t.Fatalf("%d rivers and %d lakes", len(f.Rivers), len(f.Lakes))
	}
	if !bytes.Equal(coarse, at("size=200", "normalize=false")) {
		t.Error("the file differs between two sizes")
	}

	// The stretch to elevation is surveyed at the terrain's own size, so it moves heights a little, but no place.
	places := func(size string) (all []hydro.Place) {
		f := audit.Parse(t, at(size))
		for _, l := range f.Lakes {
			all = append(all, slices.Concat(l.Rings()...)...)
		}
		for _, r := range f.Rivers {
			for _, p := range r.Points {
				all = append(all, p.Place())
			}
		}
		return all
	}
	if !slices.Equal(places("size=33"), places("size=200")) {
		t.Error("the places differ between two sizes of a stretched terrain")
	}
}

func TestTilesFromASavedGlobalPartEqualTheBuild(t *testing.T) {
	t.Parallel()
	skipIfShort(t)
	input, dir, o := lakeland(wetErosion+", glacier: {tarns: 1}, coast"), t.TempDir(), testbed.ThreeByTwo("r32")
	const sea, size = "elevation=[-60, 400]", "size=97x65"
	o.Prepare, o.Maps = true, []pipeline.MapKind{pipeline.Color}
	testbed.WriteTiles(t, testbed.Load(t, input, sea), dir, o)
	o.Prepare = false
	report := testbed.WriteTiles(t, testbed.Load(t, input, sea), dir, o)
	if !report.Reused || report.Made != 6 {
		t.Fatalf("the second run: %+v", report)
	}

	one, shared := t.TempDir(), testbed.Caching()
	p := testbed.Load(t, input, sea, size, "preview.size=9")
	fixture.Must(pipeline.Build(t.Context(), p, one, pipeline.BuildOptions{Options: shared, Maps: o.Maps}))
	land := fixture.Must(pipeline.New(t.Context(), p, shared))
	all, colors := testbed.Window(land, land.Bounds()), testbed.ReadPicture(filepath.Join(one, "color.png"))
	for _, tile := range report.World.Tiles {
		r, suffix := report.World.Bounds(tile.X, tile.Y), fmt.Sprintf("_x%d_y%d", tile.X, tile.Y)
		if !testbed.Same(testbed.ReadHeights(t, filepath.Join(dir, "height"+suffix+".r32"), image.Point{}), all.Crop(r)) {
			t.Errorf("the heights of %s differ", suffix)
		}
		if !testbed.SamePixels(testbed.ReadPicture(filepath.Join(dir, "color"+suffix+".png")), colors, r.Min) {
			t.Errorf("the colours of %s differ", suffix)
		}
	}
	tiled, built := fixture.Contents(t, dir)[audit.FileName], fixture.Contents(t, one)[audit.FileName]
	if f := audit.Parse(t, []byte(tiled)); len(f.Rivers) == 0 || tiled != built {
		t.Errorf("the tiles' features, of %d rivers, are not the build's", len(f.Rivers))
	}
}

func TestDamagedFeaturesAreFoundAndMended(t *testing.T) {
	t.Parallel()
	p, o, dir := testbed.Load(t, "hills", testbed.SmallHills...), testbed.ThreeByTwo("r32"), t.TempDir()
	testbed.WriteTiles(t, p, dir, o)
	before, path := fixture.Contents(t, dir), filepath.Join(dir, audit.FileName)
	altered := []byte(strings.Replace(before[audit.FileName], `"version": 1`, `"version": 7`, 1))
	for problem, damage := range map[string]func() error{
		"missing":                            func() error { return os.Remove(path) },
		"damaged: 3 bytes":                   func() error { return os.Truncate(path, 3) },
		"damaged: its contents have changed": func() error { return os.WriteFile(path, altered, 0o666) },
	} {
		fixture.OK(t, damage())
		_, faults, err := pipeline.VerifyTiles(t.Context(), p, dir, pipeline.Options{})
		fixture.OK(t, err)
		if len(faults) != 1 || faults[0].File != audit.FileName || !strings.HasPrefix(faults[0].Problem, problem) {
			t.Errorf("got %v, want %s", faults, problem)
		}
		if report := testbed.WriteTiles(t, p, dir, o); report.Made != 0 || !maps.Equal(before, fixture.Contents(t, dir)) {
			t.Errorf("%s: the folder is not as it was after %+v", problem, report)
		}
	}
}

// The built-in presets take seconds each to erode, so they are checked only with -feature-seeds.
func TestLittleLandLiesInDryHollows(t *testing.T) {
	t.Parallel()
	const most = 0.03
	inputs, overrides := []string{"hills"}, append([]string{"size=257"}, testbed.SmallHills...)
	if *moreSeeds > 0 {
		inputs, overrides = []string{"alpine", "hills", "island", "fjord", "canyon", "mesa"}, nil
	}
	for _, name := range inputs {
		for seed := range max(*moreSeeds, 1) {
			land := testbed.Open(t, name, append([]string{fmt.Sprint("seed=", seed+1)}, overrides...)...)
			piece, sea := fixture.Must(land.Piece(t.Context(), land.Bounds())), land.Preset().SeaLevel
			surface := piece.Heights().Clone()
			for i, depth := range values(t, piece, pipeline.Water).Data {
				if surface.Data[i] >= float32(sea) { // the sea stays what the land drains to
					surface.Data[i] += depth
				}
			}
			share := erosion.Measure(surface, sea).Undrained
			t.Logf("%s, seed %d: %.2f%%", name, seed+1, 100*share)
			if share >= most {
				t.Errorf("%s, seed %d: too much of the land lies in hollows that hold no water", name, seed+1)
			}
		}
	}
}
