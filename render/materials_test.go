package render

import (
	"context"
	"errors"
	"fmt"
	"image"
	"image/color"
	"math"
	"sync"
	"testing"

	"github.com/terrain/terrain/internal/asset/kit"
	"github.com/terrain/terrain/internal/asset/material"
	"github.com/terrain/terrain/internal/base/fixture"
)

// A furnished is a formula of grey land with two materials. The second covers the share that is given.
type furnished struct {
	formula
	kit    kit.Kit
	second func(east, south float64) float64
	mu     sync.Mutex
	made   map[string]int // the size of each material that was made
}

// drawn is a pattern of brightness and height, from 0 to 1, over one repeat.
type drawn func(u, v float64) float64

func spots(u, v float64) float64 {
	return 0.5 + 0.25*math.Sin(2*math.Pi*(3*u+v)) + 0.25*math.Sin(2*math.Pi*(5*v-2*u))
}
func beds(_, v float64) float64  { return 0.5 + 0.5*math.Sin(2*math.Pi*2*v) }
func blank(_, _ float64) float64 { return 0.5 }

func newFurnished(height func(east, south float64) float64, first, second drawn) *furnished {
	f := &furnished{formula: formula{height: height, isSmooth: true}, second: level, made: map[string]int{}}
	for i, pattern := range []drawn{first, second} {
		info := material.Info{Name: fmt.Sprint(i), Tile: 2, Mean: [3]float32{0.2, 0.2, 0.2}}
		f.kit.Materials = append(f.kit.Materials, kit.Material{Info: info, Near: info.Mean, Make: func(_ context.Context, size int) (*material.Set, error) {
			f.mu.Lock()
			defer f.mu.Unlock()
			f.made[info.Name] = size
			return setOf(info, pattern), nil
		}})
	}
	return f
}

func setOf(info material.Info, pattern drawn) *material.Set {
	const side = 64
	r := image.Rect(0, 0, side, side)
	s := &material.Set{Info: info, Color: image.NewNRGBA(r), Normal: image.NewNRGBA(r), Height: image.NewGray16(r), Roughness: image.NewGray(r)}
	s.Relief = 0.001
	for i := range side * side {
		x, y := i%side, i/side
		v := pattern(float64(x)/side, float64(y)/side)
		s.Color.Set(x, y, color.Gray{uint8(90 + 80*v)})
		s.Normal.SetNRGBA(x, y, color.NRGBA{128, 128, 255, 255})
		s.Height.SetGray16(x, y, color.Gray16{uint16(65535 * v)})
		s.Roughness.Pix[i] = 255
	}
	return s
}

func (f *furnished) Kit() *kit.Kit { return &f.kit }

func (f *furnished) Sample(ctx context.Context, cells image.Point, window image.Rectangle) (Patch, error) {
	p, _, err := f.SampleWeights(ctx, cells, window)
	return p, err
}

func (f *furnished) SampleWeights(ctx context.Context, cells image.Point, window image.Rectangle) (Patch, []*image.Gray, error) {
	p, err := f.formula.Sample(ctx, cells, window)
	weights := []*image.Gray{image.NewGray(window), image.NewGray(window)}
	for i := range p.Heights.Data {
		x, y := window.Min.X+i%window.Dx(), window.Min.Y+i/window.Dx()
		share := f.second(float64(x)*p.Heights.Cell, float64(y)*p.Heights.Cell)
		weights[1].Pix[i] = uint8(255 * share)
		weights[0].Pix[i] = 255 - weights[1].Pix[i]
		p.Color.Set(x, y, color.Gray{uint8(255 * encodeSRGB(0.1+0.3*share))})
	}
	return p, weights, err
}

// scene has cells of 20 m.
func (f *furnished) scene() Scene {
	s := redScene(f.height)
	s.Color, s.Land = fixture.Must(f.Sample(context.Background(), image.Pt(50, 50), s.Heights.Rect)).Color, f
	return s
}

// statistics returns the mean brightness of a part of a picture, and its standard deviation.
func statistics(m *image.NRGBA, r image.Rectangle) (mean, deviation float64) {
	n := float64(r.Dx() * r.Dy())
	for i := range r.Dx() * r.Dy() {
		v := float64(brightness(m, r.Min.X+i%r.Dx(), r.Min.Y+i/r.Dx()))
		mean, deviation = mean+v/n, deviation+v*v/n
	}
	return mean, math.Sqrt(max(deviation-mean*mean, 0))
}

// difference returns the mean difference in brightness between a part of one picture and a shifted part of another.
func difference(a, b *image.NRGBA, r image.Rectangle, shift image.Point) (mean float64) {
	for i := range r.Dx() * r.Dy() {
		x, y := r.Min.X+i%r.Dx(), r.Min.Y+i/r.Dx()
		mean += math.Abs(float64(brightness(a, x, y)-brightness(b, x+shift.X, y+shift.Y))) / float64(r.Dx()*r.Dy())
	}
	return mean
}

func TestMaterialsShowNearbyAndFadeIntoTheColourMap(t *testing.T) {
	f, o := newFurnished(level, spots, blank), standing([2]float64{500, 500}, [2]float64{900, 500})
	textured := fixture.Must(Render(t.Context(), f.scene(), o))
	if len(f.made) != 1 || f.made["0"] != material.MinSize {
		t.Errorf("a small picture of one material made %v", f.made)
	}
	o.Position[1] += 0.03 // a step of a fraction of a distant pixel
	moved := fixture.Must(Render(t.Context(), f.scene(), o))
	f.kit.Materials = nil
	plain := fixture.Must(Render(t.Context(), f.scene(), o))
	near, far := image.Rect(0, 70, 160, 90), image.Rect(0, 46, 160, 49)
	for r, tolerance := range map[image.Rectangle]float64{near: 8, far: 3} { // one mottle may fill the foreground
		mean, deviation := statistics(textured, r)
		if want, _ := statistics(plain, r); math.Abs(mean-want) > tolerance || (deviation > 7) != (r == near) {
			t.Errorf("%v has a brightness of %.0f ± %.1f, and the colour map %.0f", r, mean, deviation, want)
		}
	}
	if shimmer := difference(textured, moved, far, image.Point{}); shimmer > 1 {
		t.Errorf("a small step changes distant ground by %.1f levels", shimmer)
	}
}

func TestAViewFromAfarMakesNoMaterials(t *testing.T) {
	for _, view := range []View{Block, Landscape, Map} {
		f := newFurnished(hills, spots, spots)
		if fixture.Must(Render(t.Context(), f.scene(), options(view, 120, 80))); len(f.made) > 0 {
			t.Errorf("the %s view made %v", view, f.made)
		}
	}
}

// closeMap has pixels of 10 cm.
func closeMap() Options {
	o := airless()
	o.View, o.Size, o.Zoom, o.Focus = Map, image.Pt(200, 200), 50, &[2]float64{510, 510}
	return o
}

func TestAMaterialDoesNotRepeat(t *testing.T) {
	m := fixture.Must(Render(t.Context(), newFurnished(level, spots, blank).scene(), closeMap()))
	r := image.Rect(0, 0, 150, 150)
	// Spots have the same pattern every 20 pixels, and the opposite pattern every 10 down.
	if repeat, unrelated := difference(m, m, r, image.Pt(20, 0)), difference(m, m, r, image.Pt(47, 33)); repeat < 0.6*unrelated || unrelated < 5 {
		t.Errorf("ground differs by %.1f levels from one repeat away, and by %.1f from elsewhere", repeat, unrelated)
	}
}

func TestARoadHasACrispEdgeOnCoarseCells(t *testing.T) {
	f := newFurnished(level, blank, blank)
	f.second = func(east, _ float64) float64 { return min(max((east-500)/20, 0), 1) } // over one cell
	m := fixture.Must(Render(t.Context(), f.scene(), closeMap()))
	verge, _ := statistics(m, image.Rect(0, 0, 10, 200))
	road, _ := statistics(m, image.Rect(190, 0, 200, 200))
	between, onRoad := 0, 0
	for i := range 200 * 200 {
		share := (float64(brightness(m, i%200, i/200)) - verge) / (road - verge)
		if share > 0.25 && share < 0.75 {
			between++
		}
		if share > 0.5 {
			onRoad++
		}
	}
	// The colour map alone would leave half of the pixels in between.
	if road < verge+40 || between > 200*200/5 || onRoad < 200*80 || onRoad > 200*120 {
		t.Errorf("the verge is %.0f and the road %.0f; %d pixels are between, and %d are road", verge, road, between, onRoad)
	}
}

func TestBedsStayLevelAndUnstretchedOnCliffs(t *testing.T) {
	for _, azimuth := range []float64{0, 45, 90, 200} {
		east, north := math.Sincos(azimuth * math.Pi / 180)
		cliff := func(x, south float64) float64 { return 6 * min(max((x-500)*east+(500-south)*north-8, 0), 30) }
		f := newFurnished(cliff, beds, blank)
		f.kit.Materials[0].Bedded = true
		o := standing([2]float64{500, 500}, [2]float64{500 + 100*east, 500 - 100*north})
		o.Altitude, o.SunAzimuth, o.SunAltitude = -10, azimuth+180, 30
		m, r := fixture.Must(Render(t.Context(), f.scene(), o)), image.Rect(50, 20, 100, 60)
		// A bed is 1 m thick, which is 14 pixels.
		if along, across := difference(m, m, r, image.Pt(7, 0)), difference(m, m, r, image.Pt(0, 7)); across < 15 || along > across/3 {
			t.Errorf("facing %g°, the cliff changes by %.1f along its beds and %.1f across them", azimuth, along, across)
		}
	}
}

func TestShallowWaterShowsItsBed(t *testing.T) {
	patternUnder := func(depth float64) float64 {
		s := newFurnished(func(_, _ float64) float64 { return -depth }, spots, blank).scene()
		s.SeaLevel = new(0.0)
		o := standing([2]float64{500, 500}, [2]float64{900, 500})
		o.Altitude, o.SunAzimuth, o.SunAltitude = 50, 270, 50
		_, deviation := statistics(fixture.Must(Render(t.Context(), s, o)), image.Rect(40, 40, 120, 80))
		return deviation
	}
	if shallow, deeper, deep := patternUnder(0.3), patternUnder(2), patternUnder(30); shallow < 6 || deeper >= shallow || deep > 1 {
		t.Errorf("the bed varies by %.1f under 0.3 m, %.1f under 2 m and %.1f under 30 m", shallow, deeper, deep)
	}
}

func TestAMaterialThatFailsFailsThePicture(t *testing.T) {
	f, broken := newFurnished(level, spots, blank), errors.New("no such picture")
	f.kit.Materials[0].Make = func(context.Context, int) (*material.Set, error) { return nil, broken }
	if _, err := Render(t.Context(), f.scene(), standing([2]float64{500, 500}, [2]float64{900, 500})); !errors.Is(err, broken) {
		t.Errorf("the error is %v", err)
	}
}
