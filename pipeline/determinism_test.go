package pipeline_test

import (
	"fmt"
	"image"
	"math"
	"math/rand/v2"
	"reflect"
	"runtime"
	"strings"
	"sync"
	"testing"

	"github.com/terrain/terrain/erosion"
	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/internal/base/fixture"
	"github.com/terrain/terrain/internal/testbed"
	"github.com/terrain/terrain/mesh"
	"github.com/terrain/terrain/pipeline"
	"github.com/terrain/terrain/presets"
)

var steps = []string{
	"island", "erode", "thermal", "terrace", "curve", "invert", "craters", "dunes",
	"{blur: {radius: 90}}", "{blur: {radius: 3000}}", "{clamp: {min: 100, max: 900, softness: 50}}",
	"{erode: {strength: 0.3, mask: {shape: radial}}}", "{terrace: {mask: {slope: [10, 40], height: [0, 900]}}}", "{thermal: {mask: {noise: value}}}",
	"erode, glacier, coast", "glacier", "coast", "{detail: {below: 250}}", "erode, {detail: {below: 130, spacing: 1000}}",
	"{erode: {lakes: 1}}, {dunes: {mask: {slope: [0, 20], softness: 1}}}",
}

func TestStepsAreAllTried(t *testing.T) {
	t.Parallel()
	for field := range reflect.TypeFor[presets.Step]().Fields() {
		if kind := field.Tag.Get("key"); kind != "custom" && !strings.Contains(strings.Join(steps, " "), kind) {
			t.Errorf("%s is not in the list of steps to try", kind)
		}
	}
}

func TestAnyWindowEqualsTheWhole(t *testing.T) {
	t.Parallel()
	for i, step := range steps {
		for _, tileable := range []bool{false, true} {
			if testing.Short() && (tileable || i > 2) {
				continue
			}
			stretched := tileable == (i%2 == 0) // each step has it one way; its survey costs more than the rest
			land := testbed.Open(t, testbed.Plain, "size=101x78", "extent=6400", "layers.1={noise: cellular, warp: {}, weight: 0.3}",
				"steps=["+step+"]", fmt.Sprint("tileable=", tileable), fmt.Sprint("normalize=", stretched), fmt.Sprint("seed=", i))
			all := testbed.Entire(land)
			for _, r := range []image.Rectangle{image.Rect(0, 0, 9, 78), image.Rect(40, 31, 101, 60)} {
				part := fixture.Must(land.Piece(t.Context(), r))
				if !testbed.Same(part.Heights(), all.Heights().Crop(r)) || !testbed.Same(testbed.Window(land, r), part.Heights()) {
					t.Errorf("%s, tileable %t: the heights of %v differ", step, tileable, r)
				}
				for _, kind := range []pipeline.MapKind{pipeline.Color, pipeline.Normal, pipeline.Splat, pipeline.Flow, pipeline.Water} {
					if !testbed.SamePixels(fixture.Must(part.Map(t.Context(), kind)), fixture.Must(all.Map(t.Context(), kind)), r.Min) {
						t.Errorf("%s, tileable %t: the %s of %v differs", step, tileable, kind, r)
					}
				}
			}
			if g := all.Heights(); tileable && (!testbed.Same(g.Crop(image.Rect(0, 0, 1, 78)), g.Crop(image.Rect(100, 0, 101, 78))) ||
				!testbed.Same(g.Crop(image.Rect(0, 0, 101, 1)), g.Crop(image.Rect(0, 77, 101, 78)))) {
				t.Errorf("%s: opposite edges differ", step)
			}
		}
	}
}

// Beyond 1024 cells, erosion works from halos alone.
func TestWindowsOfALargeErodedWorldAgree(t *testing.T) {
	t.Parallel()
	for _, overrides := range [][]string{{"size=16385x1025"}, {"size=6001x500", "tileable=true", "steps.1=thermal"}} {
		if testing.Short() && len(overrides) > 1 {
			continue
		}
		land := testbed.Open(t, "alpine", overrides...)
		r := image.Rect(3000, -60, 3220, 130)
		all := testbed.Window(land, r)
		var workers sync.WaitGroup
		for _, part := range []image.Rectangle{image.Rect(3000, -60, 3111, 3), image.Rect(3101, 1, 3220, 130), image.Rect(3077, 77, 3078, 78)} {
			workers.Go(func() {
				if !testbed.Same(testbed.Window(land, part), all.Crop(part)) {
					t.Errorf("%v: %v differs", overrides, part)
				}
			})
		}
		workers.Wait()
		if len(overrides) > 1 && !testbed.Same(all, testbed.Window(land, r.Add(image.Pt(-6000, 499)))) {
			t.Error("the tileable world does not repeat")
		}
	}
}

func TestThreadsChangeNoByte(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	var first map[string]string
	for _, threads := range []int{1, 5} {
		runtime.GOMAXPROCS(threads)
		dir := t.TempDir()
		p := testbed.Load(t, "island", append(testbed.SmallIsland, "size=300x150", "preview.size=200x120")...)
		fixture.Must(pipeline.Build(t.Context(), p, dir, pipeline.BuildOptions{Maps: pipeline.MapKinds()}))
		got := fixture.Contents(t, dir)
		for name, data := range first {
			if got[name] != data {
				t.Errorf("%s differs", name)
			}
		}
		first = got
	}
}

// One test checks both things, because eroding the built-in presets is a large share of the suite's time.
func TestBuiltInPresetsGetNoNoteAndSizeIsOnlyDetail(t *testing.T) {
	testbed.ErodesInParallel(t)
	for _, name := range presets.Names() {
		o := testbed.Caching()
		// Notes are about the full size, so a small copy gets the same notes.
		quick, notes := testbed.Noting()
		quick.MaxSide, quick.Cache = 129, o.Cache
		testbed.OpenWith(t, quick, name)
		testbed.WantNote(t, name, notes, "")
		if strings.HasPrefix(testbed.Load(t, name).Description, "Texture") {
			continue
		}

		const bare = "features=[]" // they come after the stretch, and may dig below it
		small, large := testbed.OpenWith(t, o, name, bare, "size=257"), testbed.OpenWith(t, o, name, bare)
		coarse, fine := testbed.Window(small, small.Bounds()), testbed.Window(large, large.Bounds())
		lo, hi := fine.Range()
		if d := testbed.Difference(coarse, fine.Resize(257, 257)) / float64(hi-lo); d > 0.05 {
			t.Errorf("%s: at 257 and at 1025 it differs by %.1f%% of its relief", name, 100*d)
		}
		want := testbed.Load(t, name).Elevation
		if math.Abs(float64(lo)-want[0])+math.Abs(float64(hi)-want[1]) > 1e-3*(want[1]-want[0]) {
			t.Errorf("%s runs from %g to %g, want %v", name, lo, hi, *want)
		}
		if name == "alpine" || name == "island" || name == "hills" {
			if d := erosion.Measure(fine, 0); d.Undrained > 0.05 {
				t.Errorf("%s does not drain like land: %+v", name, d)
			}
		}
	}
}

func TestWindowsOfAnEndlessWorldJoin(t *testing.T) {
	t.Parallel()
	at := func(east float64) *pipeline.Terrain {
		return testbed.Open(t, testbed.Plain, "size=65", "extent=6400", "normalize=false", "steps=[terrace, craters]", fmt.Sprintf("origin=[%f, -1e7]", east))
	}
	west, east := testbed.Window(at(1e7), image.Rect(64, 0, 80, 65)), testbed.Window(at(1e7+6400), image.Rect(0, 0, 16, 65))
	if lo, hi := west.Range(); !testbed.Same(west, east) || hi-lo < 10 {
		t.Errorf("they differ by %g m, on ground from %g to %g m", testbed.Difference(west, east), lo, hi)
	}
}

func TestAnySizeSeedAndFlatnessWorks(t *testing.T) {
	t.Parallel()
	luck := rand.New(rand.NewPCG(1, 1))
	oneOf := func(choices ...string) string { return choices[luck.IntN(len(choices))] }
	sides := []int{2, 3, 5, 24}
	for _, step := range steps[2:] {
		for _, extent := range []string{"0.5", "6000", "1e9"} {
			size := image.Pt(sides[luck.IntN(len(sides))], sides[luck.IntN(len(sides))])
			keys := []string{
				fmt.Sprintf("size=%dx%d", size.X, size.Y), "extent=" + extent, "steps=[" + step + "]",
				"seed=" + oneOf("0", "-1", "18446744073709551615", "-9223372036854775808"),
				"elevation=" + oneOf("[0, 0]", "[-900, -10]", "[0, 1e-6]", "[-1e7, 1e7]", "[5, 900]"),
			}
			t.Run(strings.Join(keys, " "), func(t *testing.T) {
				const rest = "{normalize: false, layers: [{noise: perlin}], preview: {size: 16x9, view: landscape, haze: 0}}"
				p := testbed.Entire(testbed.OpenWith(t, testbed.Caching(), rest, keys...))
				g := p.Heights()
				// A height minus itself is 0 unless it is NaN or infinite.
				if lo, hi := g.Range(); testbed.Difference(g, g) != 0 || lo > hi || g.Rect.Size() != size {
					t.Fatalf("heights from %g to %g in %v", lo, hi, g.Rect)
				}
				fixture.Must(p.Preview(t.Context()))
			})
		}
	}
	if lo, hi := testbed.Heights(t, testbed.Plain, "size=3").Range(); hi-lo < 50 {
		t.Errorf("a tiny terrain is flat: %g to %g", lo, hi)
	}
}

func TestEveryChunkOfAnEndlessWorldStandsOnOneFloor(t *testing.T) {
	t.Parallel()
	land, floors := testbed.Open(t, testbed.Plain, "size=17", "mesh.base=2"), map[float32]bool{}
	for x := 1; x < 10; x++ {
		m, _, err := fixture.Must(land.Piece(t.Context(), pipeline.Layout{TileSize: 17}.Bounds(x, 3))).Mesh(t.Context())
		fixture.OK(t, err)
		lo, _ := m.Bounds()
		floors[lo[2]] = true
	}
	if len(floors) != 1 {
		t.Errorf("the floors lie at %v", floors)
	}
}

func TestResultsBelongToTheCaller(t *testing.T) {
	t.Parallel()
	p := testbed.PlainPiece(t, "size=9")
	results := func() (*heightmap.Grid, *image.NRGBA, *mesh.Mesh) {
		m, _, err := p.Mesh(t.Context())
		fixture.OK(t, err)
		return fixture.Must(p.Values(t.Context(), pipeline.Height)), fixture.Must(p.Map(t.Context(), pipeline.Color)).(*image.NRGBA), m
	}
	before := fmt.Sprint(results())
	g, colors, m := results()
	clear(g.Data)
	clear(p.Heights().Data)
	clear(colors.Pix)
	clear(m.Triangles)
	if fmt.Sprint(results()) != before {
		t.Error("changing a result changed the piece")
	}
}

func TestADraftKeepsTheBroadShape(t *testing.T) {
	testbed.ErodesInParallel(t)
	cache := pipeline.NewCache(256 << 20)
	look := func(size string, o pipeline.Options) *heightmap.Grid {
		o.MaxSide, o.Cache = 65, cache
		land := fixture.Must(pipeline.New(t.Context(), testbed.Load(t, "island", size), o))
		return testbed.Window(land, land.Bounds())
	}
	draft, whole := look("size=257", pipeline.Options{Draft: true}), look("size=257", pipeline.Options{})
	lo, hi := whole.Range()
	testbed.WantBetween(t, "the mean difference, as a share of the relief", testbed.Difference(draft, whole)/float64(hi-lo), 1e-3, 0.06)
	if !testbed.Same(whole, look("size=65", pipeline.Options{Draft: true})) {
		t.Error("a terrain that MaxSide leaves whole was drafted")
	}
}
