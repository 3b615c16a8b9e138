package heightmap_test

import (
	"fmt"
	"image"
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/internal/base/fixture"
)

func TestMain(m *testing.M) { fixture.Main(m) }

func near(t *testing.T, what string, got float32, want, within float64) {
	t.Helper()
	if !(math.Abs(float64(got)-want) <= within) {
		t.Errorf("%s is %g, want %g", what, got, want)
	}
}

func TestMapsOfAPlane(t *testing.T) {
	// It rises 3 m for each 4 toward the north, and so faces south.
	g := fixture.Grid(9, 7, 2, func(_, south float64) float64 { return -0.75 * south })
	for _, at := range []image.Point{{0, 0}, {4, 3}, {8, 6}} {
		near(t, "the slope", g.Slope().At(at.X, at.Y), 36.87, 0.01)
		near(t, "the curvature", g.Curvature().At(at.X, at.Y), 0, 0)
		near(t, "the light from the south", g.Hillshade(180, 53.13).At(at.X, at.Y), 1, 1e-5)
		near(t, "the light from the north", g.Hillshade(0, 36).At(at.X, at.Y), 0, 0)
		if got := fmt.Sprint(g.NormalMap(heightmap.OpenGL).At(at.X, at.Y), g.NormalMap(heightmap.DirectX).At(at.X, at.Y)); got != "{128 51 230 255} {128 204 230 255}" {
			t.Error(got)
		}
	}
	near(t, "a cliff", fixture.Grid(3, 3, 1, func(east, _ float64) float64 { return 10 * east }).Slope().At(1, 1), 84.289, 0.01)
}

func TestHorizonAndOcclusionOfACone(t *testing.T) {
	// From the bottom of a funnel the skyline stands at its slope in every direction.
	funnel := fixture.Grid(81, 61, 5, func(east, south float64) float64 { return 0.75 * math.Hypot(east-200, south-150) })
	for azimuth := 0.0; azimuth < 360; azimuth += 23 {
		near(t, fmt.Sprint("the horizon toward ", azimuth), fixture.Must(funnel.Horizon(t.Context(), azimuth)).At(40, 30), 0.75, 0.04)
	}
	near(t, "the horizon up the north side", fixture.Must(funnel.Horizon(t.Context(), 0)).At(40, 10), 0.75, 0.01)
	near(t, "the horizon across from it", fixture.Must(funnel.Horizon(t.Context(), 180)).At(40, 10), 0.15, 0.01)
	near(t, "the open sky", fixture.Must(funnel.Occlusion(t.Context())).At(40, 30), 0.4, 0.03)
	if funnel.Curvature().At(40, 30) > -0.5 {
		t.Error("a pit is not concave")
	}
}

func TestResizeKeepsShapeAndDoesNotAlias(t *testing.T) {
	wave := func(east, south float64) float64 { return math.Sin(east/70) + math.Cos(south/90) }
	fine := fixture.Grid(41, 21, 10, wave).Resize(101, 51)
	near(t, "a sample", fine.At(33, 17), wave(33*4, 17*4), 1e-3)
	near(t, "the cell", float32(fine.Cell), 4, 0)
	stripes := fixture.Grid(201, 9, 1, func(east, _ float64) float64 { return math.Mod(east, 2) }).Resize(21, 2)
	near(t, "shrunk stripes", stripes.At(10, 0), 0.5, 0.01)
}

func TestResampledWindowsAgree(t *testing.T) {
	src := fixture.Grid(30, 20, 1, func(east, south float64) float64 { return math.Sin(east * south) })
	rapid.Check(t, func(t *rapid.T) {
		size := rapid.IntRange(1, 70)
		scale := heightmap.Scale{From: image.Pt(29, 19), To: image.Pt(size.Draw(t, "x"), size.Draw(t, "y"))}
		all, r := heightmap.New(image.Rect(-5, -5, 80, 80), 1), image.Rect(0, 0, 7, 5).Add(image.Pt(size.Draw(t, "left")-6, size.Draw(t, "top")-6))
		part := heightmap.New(r, 1)
		scale.Resample(all, src)
		if scale.Resample(part, src.Crop(scale.Source(r))); !slices.Equal(part.Data, all.Crop(r).Data) {
			t.Fatal("the window differs")
		}
	})
}

func TestCropRepeatsTheEdgeAndWrapTheWhole(t *testing.T) {
	g, r := fixture.Grid(4, 1, 1, func(east, _ float64) float64 { return east }), image.Rect(-2, 5, 6, 6)
	if got := fmt.Sprint(g.Crop(r).Data, g.Wrap(r, image.Pt(3, 1)).Data); got != "[0 0 0 1 2 3 3 3] [1 2 0 1 2 0 1 2]" {
		t.Error(got)
	}
}

func TestBrokenGridsAreRefused(t *testing.T) {
	r := image.Rect(0, 0, 40, 40)
	for _, g := range []*heightmap.Grid{nil, {}, {Rect: r, Cell: 1, Data: make([]float32, 9)}, heightmap.New(r, 0), heightmap.New(r, math.Inf(1))} {
		_, occlusion := g.Occlusion(t.Context())
		_, horizon := g.Horizon(t.Context(), 0)
		if occlusion == nil || horizon == nil || heightmap.New(r, 1).Blend(g, heightmap.Add, 1, nil) == nil {
			t.Errorf("%v was accepted", g)
		}
	}
}

func TestAnEndlessBlurLevelsTheGround(t *testing.T) {
	g := fixture.Grid(9, 9, 1, func(east, _ float64) float64 { return east })
	g.Blur(math.Inf(1))
	if lo, hi := g.Range(); !(lo > 2 && hi < 6) {
		t.Errorf("a slope from 0 to 8 became %g to %g", lo, hi)
	}
}

func Example() {
	g := heightmap.New(image.Rect(0, 0, 3, 3), 10) // samples 10 m apart
	g.Set(2, 1, 20)
	fmt.Printf("%.0f°\n", g.Slope().At(1, 1))
	// Output: 45°
}
