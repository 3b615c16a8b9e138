package render

import (
	"context"
	"fmt"
	"image"
	"math"
	"runtime"
	"slices"
	"testing"

	"github.com/terrain/terrain/internal/base/fixture"
)

func planted(form Form, all ...Instance) *Props {
	s := Scatter{Form: form}
	for _, in := range all {
		s.Tallest = max(s.Tallest, float64(in.Size))
	}
	s.Sow = func(_ context.Context, from, to [2]float64, visit func(Instance)) error {
		for _, in := range all {
			east, south := float64(in.East), float64(in.South)
			if east >= from[0] && east < to[0] && south >= from[1] && south < to[1] {
				visit(in)
			}
		}
		return nil
	}
	return &Props{Scatter: []Scatter{s}}
}

// greenery returns the bounds of the pixels that are more green than red, and their number.
func greenery(m *image.NRGBA) (r image.Rectangle, area int) {
	for i := 0; i < len(m.Pix); i += 4 {
		if x, y := i/4%m.Rect.Dx(), i/m.Stride; int(m.Pix[i+1]) > int(m.Pix[i])+4 {
			r, area = r.Union(image.Rect(x, y, x+1, y+1)), area+1
		}
	}
	return r, area
}

func TestATreeKeepsItsBulkAtEveryDistance(t *testing.T) {
	for _, form := range []Form{Conifer, Broadleaf} {
		var bulks []float64
		for _, distance := range []float64{40, 80, 160, 320, 640} {
			s, o := redScene(level), standing([2]float64{100, 500}, [2]float64{900, 500})
			s.Props = planted(form, Instance{float32(100 + distance), 500, 0, 0, 20})
			o.Size, o.Zoom, o.SunAltitude, o.SunAzimuth = image.Pt(100, 260), 1.3, 20, 270
			_, area := greenery(fixture.Must(Render(t.Context(), s, o)))
			bulks = append(bulks, float64(area)*distance*distance)
		}
		if least := slices.Min(bulks); least == 0 || slices.Max(bulks) > 1.8*least {
			t.Errorf("a %s has the bulks %.0f", form, bulks)
		}
	}
}

func TestPropsCastAndTakeShadows(t *testing.T) {
	cliff := func(east, south float64) float64 { return min(max(200-east, 0)*10, 200) * min(south/500, 1) }
	s, o := sceneOf(fixture.Grid(201, 201, 5, cliff), 1), options(Map, 200, 200)
	o.SunAzimuth, o.SunAltitude = 270, 30
	s.Props = planted(Broadleaf, Instance{700, 800, 0, 0, 100}, Instance{300, 800, 0, 0, 100})
	m := fixture.Must(Render(t.Context(), s, o))
	// The middle of the crown is 59 m up, so its shadow lies 102 m to the east.
	if shaded, beside := brightness(m, 160, 160), brightness(m, 160, 130); shaded > beside*3/4 {
		t.Errorf("the ground has a brightness of %d behind the tree, and %d beside that", shaded, beside)
	}
	if shaded, lit := brightness(m, 57, 160), brightness(m, 137, 160); shaded > lit*3/4 {
		t.Errorf("a crown has a brightness of %d under the cliff, and %d in the sun", shaded, lit)
	}
}

func TestTheShadowsOfTheLandAgreeWithItsHorizons(t *testing.T) {
	s, o := sceneOf(fixture.Grid(90, 60, 8, hills), 5), options(Map, 8, 8)
	for o.SunAzimuth = 0; o.SunAzimuth < 360; o.SunAzimuth += 37.5 {
		ground, wrong, shaded := dressed(t, s, o).ground, 0, 0
		for i, tangent := range fixture.Must(s.Heights.Horizon(t.Context(), o.SunAzimuth)).Data {
			above := float64(tangent) - math.Tan(o.SunAltitude*math.Pi/180)
			isShaded := sunlight(s.Heights.Data[i], ground.shade.umbra[i], ground.shade.penumbra[i]) < 0.5
			if math.Abs(above) > 0.1 && isShaded != (above > 0) {
				wrong++
			}
			if isShaded {
				shaded++
			}
		}
		if shaded < 500 || wrong > shaded/25 {
			t.Errorf("with the sun at %g°, %d samples are shaded and %d are wrong", o.SunAzimuth, shaded, wrong)
		}
	}
}

// lakeside is a lake in the west, with a tree 200 m from a player who stands on it.
func lakeside() (Scene, Options) {
	shore := func(east, _ float64) float64 { return min(east/20-25, 0) }
	s, o := redScene(shore), standing([2]float64{305, 500}, [2]float64{900, 500})
	s.Water = fixture.Grid(51, 51, 20, func(east, south float64) float64 { return -shore(east, south) })
	s.Props = planted(Broadleaf, Instance{505, 500, 0, 0, 40})
	for i := 0; i < len(s.Color.Pix); i += 4 {
		s.Color.Pix[i] = 20
	}
	o.SunAzimuth, o.SunAltitude, o.Shadows = 270, 20, true
	return s, o
}

func TestALakeMirrorsATree(t *testing.T) {
	s, o := lakeside()
	m := fixture.Must(Render(t.Context(), s, o))
	both, _ := greenery(m)
	// At 123 pixels to a radian the tree is 25 tall, and the shore is in row 46.
	if both.Min.Y < 19 || both.Min.Y > 24 || both.Max.Y < 66 || both.Max.Y > 76 || both.Dx() > 28 {
		t.Errorf("the tree and its reflection lie in %v", both)
	}
}

func TestThreadsChangeNoPixelOfPropsOrWater(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	s, o := lakeside()
	s.Land, o.Haze = &formula{height: level}, 0.3
	s.SeaLevel = new(0.0)
	alone := fixture.Must(Render(t.Context(), s, o))
	runtime.GOMAXPROCS(7)
	if !slices.Equal(alone.Pix, fixture.Must(Render(t.Context(), s, o)).Pix) {
		t.Error("the pictures differ")
	}
}

func TestABridgeIsDrawnAlongItsDeck(t *testing.T) {
	s, o := redScene(level), airless()
	o.View, o.Size = Map, image.Pt(100, 100)
	s.Props = &Props{Bridges: []Bridge{{Deck: [][3]float64{{200, 300, 9}, {200, 300, 9}, {600, 300, 9}}, Width: 40}}}
	m := fixture.Must(Render(t.Context(), s, o))
	for at, want := range map[image.Point]bool{{21, 29}: true, {58, 31}: true, {40, 33}: false, {40, 70}: false} {
		if isDeck := m.NRGBAAt(at.X, at.Y).G > 50; isDeck != want {
			t.Errorf("pixel %v is %v", at, m.At(at.X, at.Y))
		}
	}
}

func TestBadPropsAreRefused(t *testing.T) {
	for i, props := range []*Props{
		planted("shrubbery", Instance{Size: 1}), {Scatter: []Scatter{{Form: Rock, Tallest: 1}}},
		planted(Rock, Instance{500, 500, float32(math.NaN()), 0, 900}),
		{Bridges: []Bridge{{Deck: [][3]float64{{1, 1, 1}}, Width: 1}}},
	} {
		s := redScene(level)
		s.Props = props
		if _, err := Render(t.Context(), s, airless()); err == nil {
			t.Errorf("props %d were taken", i)
		}
	}
}

// BenchmarkForest draws a square kilometre of trees.
func BenchmarkForest(b *testing.B) {
	s, d := sceneOf(fixture.Grid(513, 513, 1000.0/512, hills), 0.2), rng(1)
	trees := make([]Instance, 200_000)
	for i := range trees {
		east, south := d.between(0, 1000), d.between(0, 1000)
		height := float32(hills(float64(east), float64(south)))
		trees[i] = Instance{east, south, height, d.between(0, 360), d.between(4, 9)}
	}
	s.Props = planted(Conifer, trees...)
	for _, view := range []View{Block, Ground} {
		b.Run(fmt.Sprint(view), func(b *testing.B) {
			o := options(view, 1600, 900)
			o.Position, o.Eye = &[2]float64{141, 220}, 20
			b.ReportAllocs()
			for b.Loop() {
				fixture.Must(Render(b.Context(), s, o))
			}
		})
	}
}
