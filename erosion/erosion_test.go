package erosion_test

import (
	"bytes"
	"context"
	"fmt"
	"image"
	"log"
	"math"
	"slices"
	"testing"

	"github.com/terrain/terrain/erosion"
	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/internal/base/fixture"
	"github.com/terrain/terrain/noise"
)

// raw returns 8 km of noise, from about 300 to 1200 m.
func raw(side int) *heightmap.Grid {
	g := heightmap.New(image.Rect(0, 0, side, side), 8000/float64(side-1))
	n := fixture.Must(noise.New(noise.Options{Seed: 3, Scale: 3000}))
	if err := n.Fill(context.Background(), g.Data, noise.Window{Step: [2]float64{g.Cell, g.Cell}, Rect: g.Rect}); err != nil {
		log.Fatal(err)
	}
	for i, v := range g.Data {
		g.Data[i] = 750 + 900*v
	}
	return g
}

// broad options space valleys as closely as 8 km allows on the coarsest grid, which is the quickest to solve.
func broad() erosion.Options {
	o := erosion.DefaultOptions()
	o.Spacing = 250
	return o
}

func erode(t *testing.T, g *heightmap.Grid, change func(*erosion.Options)) *erosion.Land {
	o := broad()
	change(&o)
	return fixture.Must(erosion.Erode(t.Context(), g, o))
}

func apart(a, b *heightmap.Grid) (mean float64) {
	for i, z := range a.Data {
		mean += math.Abs(float64(z-b.Data[i])) / float64(len(a.Data))
	}
	return mean
}

func TestErosionDrainsRawNoise(t *testing.T) {
	g := raw(257)
	before, after := erosion.Measure(g, 0), erosion.Measure(erode(t, g, func(o *erosion.Options) { o.Lakes, o.Spacing = 0, 0 }).Height, 0)
	if before.Undrained < 0.15 || after.Undrained > 0.005 {
		t.Errorf("before %+v, after %+v", before, after)
	}
}

func TestStrengthRunsSmoothlyFromTheInput(t *testing.T) {
	slow(t)
	g := raw(129)
	for _, lakes := range []float64{0, 0.5} {
		var changes []float64
		for _, strength := range []float64{0, 0.001, 0.05, 0.15, 0.3, 0.6, 1} {
			changes = append(changes, apart(g, erode(t, g, func(o *erosion.Options) { o.Strength, o.Lakes = strength, lakes }).Height))
		}
		if changes[0] != 0 || changes[1] > 1 || changes[2] > 15 || !slices.IsSorted(changes) {
			t.Errorf("with lakes at %g, the ground moves by %.1f m", lakes, changes)
		}
	}
}

func slow(t *testing.T) {
	if testing.Short() {
		t.Skip("erodes many times")
	}
	t.Parallel()
}

func TestEveryOptionMatters(t *testing.T) {
	slow(t)
	g := raw(65).Resize(260, 130)
	usual := erode(t, g, func(*erosion.Options) {})
	for name, change := range map[string]func(*erosion.Options){
		"talus": func(o *erosion.Options) { o.Talus = 20 }, "sediment": func(o *erosion.Options) { o.Sediment = 1 },
		"gullies": func(o *erosion.Options) { o.Gullies = 1 }, "crags": func(o *erosion.Options) { o.Crags = 1 },
		"strata": func(o *erosion.Options) { o.Strata = 1 }, "rounding": func(o *erosion.Options) { o.Rounding = 1 },
		"lakes": func(o *erosion.Options) { o.Lakes = 1 }, "rivers": func(o *erosion.Options) { o.Rivers = 0 },
		"seed": func(o *erosion.Options) { o.Seed = 1 }, "sea": func(o *erosion.Options) { o.SeaLevel = 700 },
	} {
		if got := erode(t, g, change); apart(got.Height, usual.Height)+apart(got.Water, usual.Water) < 0.005 {
			t.Errorf("%s changes nothing", name)
		}
	}
	for _, o := range []erosion.Options{{Strength: 2, Talus: 30}, {Strength: math.NaN()}, {Strength: 1}} {
		if _, err := erosion.Erode(t.Context(), g, o); err == nil {
			t.Errorf("%+v was taken", o)
		}
	}
}

func TestACraterHoldsALevelLake(t *testing.T) {
	g := fixture.Grid(257, 257, 20, func(east, south float64) float64 {
		return 1500 - 0.5*math.Abs(math.Hypot(east-2560, south-2560)-700)
	})
	land := erode(t, g, func(o *erosion.Options) { o.Strength, o.Lakes, o.Rivers = 0.3, 0.6, 0 })
	level := land.Height.At(128, 128) + land.Water.At(128, 128)
	for x := 118; x <= 138; x++ {
		if depth := land.Water.At(x, 125); depth < 10 || math.Abs(float64(land.Height.At(x, 125)+depth-level)) > 0.01 {
			t.Fatalf("at %d the lake is %g m deep, with its surface at %g m, not %g", x, depth, land.Height.At(x, 125)+depth, level)
		}
	}
}

func TestFlatAndTinyGround(t *testing.T) {
	slow(t)
	for _, size := range []image.Point{{2, 2}, {2, 300}, {40, 3}} {
		for _, height := range []float64{-5, 0, 100} {
			for _, tileable := range []bool{false, true} {
				g := fixture.Grid(size.X, size.Y, 10, func(_, _ float64) float64 { return height })
				if d := apart(g, erode(t, g, func(o *erosion.Options) { o.Tileable = tileable }).Height); !(d < 0.5) {
					t.Errorf("%v of level ground at %g m, tileable %t, moved by %g m", size, height, tileable, d)
				}
			}
		}
	}
}

func TestThermalKeepsMassAndEasesCliffs(t *testing.T) {
	tower := fixture.Grid(129, 129, 10, func(east, south float64) float64 {
		return 300 * math.Min(math.Max((150-math.Hypot(east-640, south-640))/30, 0), 1)
	})
	land := fixture.Must(erosion.Thermal(t.Context(), tower, erosion.Options{Strength: 1, Talus: 30}))
	zero := heightmap.New(tower.Rect, 10)
	if steepest, mass := slices.Max(land.Height.Slope().Data), apart(land.Height, zero)/apart(tower, zero); steepest > 40 || math.Abs(mass-1) > 0.03 || land.Sediment.At(64, 82) < 0.5 {
		t.Errorf("the steepest slope is %g°, %.2f of the mass is left, and the foot has a cover of %g", steepest, mass, land.Sediment.At(64, 82))
	}
}

func TestBadArgumentsAreRefused(t *testing.T) {
	for _, void := range []float32{float32(math.NaN()), float32(math.Inf(1)), -math.MaxFloat32} {
		g := raw(33)
		g.Data[500] = void
		if _, err := erosion.Erode(t.Context(), g, erosion.DefaultOptions()); err == nil {
			t.Errorf("a sample of %g was eroded", void)
		}
	}
	level := erosion.Source{Extent: [2]float64{9, 9}, Fill: func(context.Context, image.Point, *heightmap.Grid) error { return nil }}
	rivers, talus := fixture.Must(erosion.New(level, erosion.DefaultOptions())), fixture.Must(erosion.NewThermal(level, erosion.DefaultOptions()))
	var saved bytes.Buffer
	fixture.OK(t, talus.Save(&saved))
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	_, noSea := erosion.New(level, erosion.Options{SeaLevel: math.NaN()})
	_, noFill := erosion.New(erosion.Source{Extent: level.Extent}, erosion.Options{})
	for name, err := range map[string]error{
		"a NaN sea": noSea, "no Fill": noFill,
		"no cells":       rivers.Fill(t.Context(), image.Point{}, &erosion.Land{Height: raw(9)}),
		"endless cells":  rivers.Fill(t.Context(), image.Pt(math.MaxInt, 8), &erosion.Land{Height: raw(9)}),
		"no heights":     rivers.Fill(t.Context(), image.Pt(8, 8), &erosion.Land{}),
		"unlike grids":   rivers.Fill(t.Context(), image.Pt(8, 8), &erosion.Land{Height: raw(9), Flow: raw(5)}),
		"a dead context": rivers.Fill(cancelled, image.Pt(8, 8), &erosion.Land{Height: raw(9)}),
		"another's work": rivers.Load(&saved),
	} {
		if err == nil {
			t.Errorf("%s was accepted", name)
		}
	}
}

func Example() {
	g := raw(129)
	o := erosion.DefaultOptions()
	o.Lakes = 0
	land, err := erosion.Erode(context.Background(), g, o)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("closed hollows: %.0f%% before, %.0f%% after\n", 100*erosion.Measure(g, 0).Undrained, 100*erosion.Measure(land.Height, 0).Undrained)
	// Output: closed hollows: 16% before, 0% after
}
