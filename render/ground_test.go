package render

import (
	"context"
	"image"
	"image/color"
	"image/draw"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/internal/base/exact"
	"github.com/terrain/terrain/internal/base/fixture"
)

// A formula is red land, a kilometre square, that notes what it is asked for.
type formula struct {
	height          func(east, south float64) float64
	finest, samples int
	isSmooth        bool
}

func (f *formula) Sample(_ context.Context, cells image.Point, window image.Rectangle) (Patch, error) {
	p := Patch{Heights: heightmap.New(window, 1000/float64(cells.X)), Color: image.NewNRGBA(window)}
	for i := range p.Heights.Data {
		at, cell := window.Min.Add(image.Pt(i%window.Dx(), i/window.Dx())), p.Heights.Cell
		// Each resolution disagrees with the last, as eroded ground does.
		rough := 0.1 * cell * math.Sin(float64(at.X*7+at.Y*13))
		if f.isSmooth {
			rough = 0
		}
		p.Heights.Data[i] = float32(f.height(float64(at.X)*cell, float64(at.Y)*cell) + rough)
	}
	draw.Draw(p.Color, window, image.NewUniform(color.NRGBA{255, 0, 0, 255}), image.Point{}, draw.Src)
	if window.Dx() > 4 { // not the probe for a footing
		f.finest, f.samples = max(f.finest, cells.X), f.samples+len(p.Heights.Data)
	}
	return p, nil
}

func level(_, _ float64) float64 { return 0 }

func standing(position, focus [2]float64) Options {
	o := airless()
	o.View, o.Size, o.Position, o.Focus = Ground, image.Pt(160, 90), &position, &focus
	return o
}

// holes counts the black pixels that lie below land.
func holes(m *image.NRGBA) (count int) {
	for x := range m.Rect.Dx() {
		isBelow := false
		for y := range m.Rect.Dy() {
			isLand := m.NRGBAAt(x, y).R > 20
			if isBelow && !isLand {
				count++
			}
			isBelow = isBelow || isLand
		}
	}
	return count
}

func TestTheLandHasNoCracksAndGoesOnBeyondTheEdge(t *testing.T) {
	gentle := func(east, south float64) float64 { return hills(east, south) / 4 }
	all := []Options{
		standing([2]float64{500, 500}, [2]float64{520, 510}), standing([2]float64{995, 3}, [2]float64{1200, -100}),
		standing([2]float64{200, 700}, [2]float64{0, 690}), airless(), airless(),
	}
	all[3].Size, all[4].Size, all[4].Azimuth = image.Pt(200, 110), image.Pt(200, 110), 40
	for i, o := range all {
		s, land := redScene(gentle), &formula{height: gentle}
		without := redShare(fixture.Must(Render(t.Context(), s, o)))
		s.Land = land
		m := fixture.Must(Render(t.Context(), s, o))
		if holes(m) > 0 || redShare(m) < 0.4 || i%3 == 1 && redShare(m) < without+0.02 {
			t.Errorf("picture %d has %d holes, and %.2f is land; without the surround, %.2f",
				i, holes(m), redShare(m), without)
		}
	}
}

func TestANarrowStripHasGroundAtOnesFeet(t *testing.T) {
	s, land := sceneOf(fixture.Grid(101, 2, 10, level), 0), &formula{height: level}
	s.Land = land
	fixture.Must(Render(t.Context(), s, standing([2]float64{500, 5}, [2]float64{600, 5})))
	if cell := 1000 / float64(land.finest); cell > 0.5 {
		t.Errorf("the finest cells are %g m", cell)
	}
}

func TestOnlyTheNearGroundIsWorkedOutFinely(t *testing.T) {
	s, land := redScene(level), &formula{height: level}
	s.Land = land
	o := standing([2]float64{500, 500}, [2]float64{600, 500})
	o.Size = image.Pt(320, 180)
	fixture.Must(Render(t.Context(), s, o))
	if cell := 1000 / float64(land.finest); cell > 2*finestCell || land.samples > 400_000 {
		t.Errorf("the finest cells are %g m, and there are %d samples", cell, land.samples)
	}
}

func eyeOf(t *testing.T, s Scene, o Options) (eye, ahead vec) {
	o.Eye = 2
	c := fixture.Must(newWorld(s, o).cameras(t.Context(), s, o, 1))[0]
	return c.eye, c.ahead
}

func TestAPlayerStandsOnGroundWaterOrABridge(t *testing.T) {
	ramp := func(east, _ float64) float64 { return east / 10 }
	for _, land := range []Land{nil, &formula{height: ramp}} {
		s := redScene(ramp)
		s.Land, s.SeaLevel = land, new(20.0)
		s.Props = &Props{Bridges: []Bridge{{Deck: [][3]float64{{300, 400, 40}, {300, 600, 50}}, Width: 4}}}
		for east, want := range map[float64]float32{707: 72.7, 100: 22, 301: 47.04, 303: 32.3} {
			if eye, _ := eyeOf(t, s, standing([2]float64{east, 500}, [2]float64{0, 0})); exact.Abs(eye.z-want) > 0.02 {
				t.Errorf("at %g m east the eye is at %g, want %g", east, eye.z, want)
			}
		}
	}
}

func TestAPositionOffTheMapIsRefused(t *testing.T) {
	for at, isOff := range map[[2]float64]bool{{-1, 5}: true, {5, 1001}: true, {0, 0}: false, {1000, 1000}: false} {
		_, err := Render(t.Context(), redScene(level), standing(at, [2]float64{5, 5}))
		if (err != nil) != isOff || isOff && !strings.Contains(err.Error(), "[1000, 1000]") {
			t.Errorf("at %v: %v", at, err)
		}
	}
}

func TestAViewpointIsInTheOpenAndFacesNoWall(t *testing.T) {
	wall := func(east, south float64) float64 { return 3*max(100-south, 0) + hills(east, south)/6 }
	s := redScene(wall)
	var wood []Instance // on all but the east
	for i := range 10_000 {
		east, south := float64(i%100*8), float64(i/100*10)
		wood = append(wood, Instance{float32(east), float32(south), float32(wall(east, south)), 0, 15})
	}
	s.Props = planted(Conifer, wood...)
	o := standing([2]float64{900, 110}, [2]float64{})
	o.Focus = nil
	if _, ahead := eyeOf(t, s, o); ahead.y > -0.3 {
		t.Errorf("at the foot of a wall to the north, the player looks toward %v", ahead)
	}
	o.Position = nil
	if eye, _ := eyeOf(t, s, o); eye.x < 800 && eye.y < 900 {
		t.Errorf("the player stands in the wood, at %v", eye)
	}
	ridge := func(east, _ float64) float64 { return max(60-math.Abs(east-500), 0) }
	o.Focus = &[2]float64{620, 500}
	if eye, _ := eyeOf(t, redScene(ridge), o); eye.x < 495 {
		t.Errorf("a ridge hides the focus from %v", eye)
	}
}

func TestSkiesVary(t *testing.T) {
	sky := func(change func(*Options)) *image.NRGBA {
		o := standing([2]float64{500, 500}, [2]float64{400, 500})
		o.Size, o.Haze, o.SunAltitude, o.SunAzimuth = image.Pt(48, 27), 0.3, 40, 200
		change(&o)
		return fixture.Must(Render(t.Context(), redScene(level), o))
	}
	noon := sky(func(*Options) {})
	for name, change := range map[string]func(*Options){
		"seed": func(o *Options) { o.Seed = 5 }, "haze": func(o *Options) { o.Haze = 0.9 },
	} {
		if top := 12 * noon.Stride; slices.Equal(sky(change).Pix[:top], noon.Pix[:top]) {
			t.Errorf("the %s leaves the sky as it is", name)
		}
	}
	day, dusk := noon.NRGBAAt(24, 12), sky(func(o *Options) { o.SunAltitude = 3 }).NRGBAAt(24, 12)
	if day.B <= day.R || dusk.R <= dusk.B {
		t.Errorf("the horizon is %v by day and %v at dusk", day, dusk)
	}
}

func TestAViewpointCanBeKeptAndIgnoresTheSunAndTheSize(t *testing.T) {
	s, o := redScene(hills), options(Ground, 48, 27)
	kept := fixture.Must(Viewpoint(t.Context(), s, o))
	if !slices.Equal(fixture.Must(Render(t.Context(), s, o)).Pix, fixture.Must(Render(t.Context(), s, kept)).Pix) {
		t.Error("the viewpoint gives another picture")
	}
	o.SunAzimuth, o.SunAltitude, o.Size = 70, 5, image.Pt(300, 900)
	if other := fixture.Must(Viewpoint(t.Context(), s, o)); *other.Position != *kept.Position ||
		*other.Focus != *kept.Focus || other.Altitude != kept.Altitude {
		t.Errorf("the viewpoint moved from %v to %v", *kept.Position, *other.Position)
	}
}

func TestAPlayerLooksUpAndDown(t *testing.T) {
	for _, altitude := range []float64{-90, -40, 25, 90} {
		o := standing([2]float64{500, 500}, [2]float64{900, 500})
		o.Altitude = altitude
		_, ahead := eyeOf(t, redScene(level), o)
		if got := degrees(-ahead.z, ahead.x); math.Abs(got-altitude) > 0.2 || exact.Abs(ahead.y) > 1e-3 {
			t.Errorf("at an altitude of %g the player looks along %v", altitude, ahead)
		}
	}
}
