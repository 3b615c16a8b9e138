package render

import (
	"context"
	"fmt"
	"image"
	"image/color"
	"math"
	"runtime"
	"slices"
	"testing"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/internal/base/exact"
	"github.com/terrain/terrain/internal/base/fixture"
	"github.com/terrain/terrain/mesh"
)

func TestMain(m *testing.M) { fixture.Main(m) }

func sceneOf(g *heightmap.Grid, maxError float64) Scene {
	m, _, err := mesh.Triangulate(context.Background(), g, mesh.Options{MaxError: maxError})
	return Scene{Mesh: fixture.Must(m, err), Heights: g}
}

func hills(east, south float64) float64 {
	return 60*math.Sin(east/90)*math.Cos(south/70) + 9*math.Sin(east/11+south/17)
}

func options(view View, width, height int) Options {
	o := DefaultOptions()
	o.View, o.Size = view, image.Pt(width, height)
	return o
}

func dressed(t *testing.T, s Scene, o Options) *world {
	w := newWorld(s, o)
	fixture.OK(t, w.dress(t.Context(), s, o, nil))
	return w
}

func brightness(m *image.NRGBA, x, y int) int {
	return int(color.GrayModel.Convert(m.At(x, y)).(color.Gray).Y)
}

// A camera just above huge triangles must clip them, and still see the right texel.
func TestClippingAndPerspective(t *testing.T) {
	g := fixture.Grid(101, 101, 10, func(_, _ float64) float64 { return 0 })
	s := sceneOf(g, 1)
	s.Color = image.NewNRGBA(g.Rect)
	for i := range g.Data {
		shade := uint8(255 * (i / 101 / 10 % 2)) // bands, 100 m from north to south
		s.Color.SetNRGBA(i%101, i/101, color.NRGBA{shade, shade, shade, 255})
	}
	o := options(Block, 64, 64)
	o.Antialias = 1
	c := newCamera(vec{500, 100, 200}, 180, 50)
	c.cx, c.cy, c.zoom, c.near, c.size = 32, 32, 50, 1, o.samples()
	picture := fixture.Must(dressed(t, s, o).draw(t.Context(), c, o))
	for y := range 64 {
		r := c.ray(9.5, float32(y)+0.5)
		south := 1005 - float64(r.at(-r.from.z/r.along.z).y)
		if into := math.Mod(south, 100); into > 30 && into < 70 && (brightness(picture, 9, y) > 128) != (int(south/100)%2 == 1) {
			t.Errorf("row %d sees %.0f m south, and has a brightness of %d", y, south, brightness(picture, 9, y))
		}
	}
}

func TestThreadsChangeNoPixel(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	s := sceneOf(fixture.Grid(200, 150, 5, hills), 0)
	s.SeaLevel = new(-10.0)
	for _, view := range Views() {
		runtime.GOMAXPROCS(1)
		alone := fixture.Must(Render(t.Context(), s, options(view, 150, 90)))
		runtime.GOMAXPROCS(7)
		if !slices.Equal(alone.Pix, fixture.Must(Render(t.Context(), s, options(view, 150, 90))).Pix) {
			t.Errorf("the %s view differs", view)
		}
	}
}

func TestShadowsFallAwayFromTheSunAndTheSeaIsBlue(t *testing.T) {
	s := sceneOf(fixture.Grid(101, 101, 10, func(east, south float64) float64 {
		return max(200-2*math.Hypot(east-500, south-500), 0) - max(south-800, 0)
	}), 0.1)
	s.SeaLevel = new(-1.0)
	o := options(Map, 101, 101)
	o.SunAzimuth, o.SunAltitude = 270, 30
	m := fixture.Must(Render(t.Context(), s, o))
	// The cone's shadow reaches 200 m / tan 30° east of its middle.
	if lit, shaded, beyond := brightness(m, 25, 50), brightness(m, 75, 50), brightness(m, 92, 50); shaded > lit*3/4 || beyond < lit*9/10 {
		t.Errorf("west %d, east %d, and beyond the shadow %d", lit, shaded, beyond)
	}
	if sea := m.NRGBAAt(50, 97); int(sea.B) < int(sea.R)+20 {
		t.Errorf("the sea is %v", sea)
	}
}

func TestALakeIsDrawnAtItsSurface(t *testing.T) {
	bowl := func(east, south float64) float64 { return min(math.Hypot(east-160, south-160), 100) }
	s := sceneOf(fixture.Grid(33, 33, 10, bowl), 0)
	s.Water = fixture.Grid(33, 33, 10, func(east, south float64) float64 { return max(80-bowl(east, south), 0) })
	w := newWorld(s, options(Block, 9, 9))
	drawn, _ := w.surface.Bounds()
	if given, _ := s.Mesh.Bounds(); exact.Abs(drawn[2]-80) > 0.001 || w.heightAt(160, 160) != 80 || given[2] != 0 {
		t.Errorf("the lowest point is drawn at %g, and the scene's own is now at %g", drawn[2], given[2])
	}
}

func TestABlockIsFramedWholeFromEverySide(t *testing.T) {
	s := sceneOf(fixture.Grid(90, 30, 10, hills), 2)
	for _, projection := range Projections() {
		o := options(Block, 120, 80)
		o.Projection = projection
		w := newWorld(s, o)
		for turn := 0.0; turn < 360; turn += 50 {
			c, reach := w.frame(o, turn, false), float32(0)
			for _, p := range slices.Concat(w.surface.Positions, w.morePositions) {
				x, y, _ := c.project(c.toView(vecOf(p)))
				reach = max(reach, exact.Abs(x/120-1), exact.Abs(y/80-1))
			}
			if reach > 1 || reach < 0.85 {
				t.Errorf("%s, turned by %g°: it reaches %.2f of the way to the picture's edge", projection, turn, reach)
			}
		}
	}
}

func TestBadScenesAreRefused(t *testing.T) {
	s := sceneOf(fixture.Grid(5, 5, 1, hills), 0)
	for _, c := range []struct {
		Scene
		Options
	}{
		{s, Options{View: "x"}}, {s, Options{Size: image.Pt(9000, 1)}}, {s, Options{Azimuth: math.NaN()}}, {s, Options{Focus: &[2]float64{math.Inf(1), 0}}},
		{Scene: Scene{}}, {Scene: Scene{Mesh: s.Mesh, Water: s.Heights}}, {Scene: Scene{Mesh: s.Mesh, SeaLevel: new(math.NaN())}},
		{Scene: Scene{Mesh: &mesh.Mesh{Positions: s.Mesh.Positions[:2], Triangles: s.Mesh.Triangles}}},
		{Scene: Scene{Mesh: s.Mesh, Heights: &heightmap.Grid{Rect: s.Heights.Rect, Cell: 1}}},
	} {
		if _, err := Render(t.Context(), c.Scene, c.Options); err == nil {
			t.Errorf("%+v was taken", c.Options)
		}
	}
}

// BenchmarkRender draws half a million triangles. Smooth is shading by vertex
// normals alone, as a general rasteriser would.
func BenchmarkRender(b *testing.B) {
	full := sceneOf(fixture.Grid(520, 520, 2, hills), 0)
	fixture.OK(b, full.Mesh.Drape(full.Heights, full.Heights.Rect, nil))
	for name, s := range map[string]Scene{"smooth": {Mesh: full.Mesh}, "full": full} {
		for _, antialias := range []int{1, 2} {
			b.Run(fmt.Sprintf("%s/antialias=%d", name, antialias), func(b *testing.B) {
				o := options(Block, 1920, 1080)
				o.Antialias = antialias
				b.ReportAllocs()
				for b.Loop() {
					fixture.Must(Render(b.Context(), s, o))
				}
			})
		}
	}
}
