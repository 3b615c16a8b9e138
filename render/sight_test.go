package render

import (
	"fmt"
	"image"
	"image/color"
	"image/draw"
	"math"
	"testing"

	"github.com/terrain/terrain/internal/base/fixture"
)

// redScene is a kilometre square, in a colour that the sky lacks.
func redScene(at func(east, south float64) float64) Scene {
	s := sceneOf(fixture.Grid(51, 51, 20, at), 0)
	s.Color = image.NewNRGBA(s.Heights.Rect)
	draw.Draw(s.Color, s.Color.Rect, image.NewUniform(color.NRGBA{255, 0, 0, 255}), image.Point{}, draw.Src)
	return s
}

// airless makes the sky black.
func airless() Options {
	o := options(Landscape, 64, 36)
	o.Haze, o.Antialias, o.Shadows, o.SunAltitude = 0, 1, false, 80
	return o
}

func redShare(m *image.NRGBA) float64 {
	red := 0
	for p := m.Pix; len(p) > 0; p = p[4:] {
		if p[0] > p[2] {
			red++
		}
	}
	return float64(red) / float64(len(m.Pix)/4)
}

var steepLands = map[string]func(east, south float64) float64{
	"a wall":  func(_, south float64) float64 { return 3 * south },
	"a bowl":  func(east, south float64) float64 { return 4 * math.Hypot(east-500, south-500) },
	"spires":  func(east, south float64) float64 { return 30 * hills(east, south) },
	"a ridge": func(_, south float64) float64 { return 600 * math.Exp(-(south-950)*(south-950)/5000) },
}

func TestALandscapeIsNeverOnlySky(t *testing.T) {
	for name, at := range steepLands {
		s, o := redScene(at), airless()
		for o.Azimuth = 0; o.Azimuth < 360; o.Azimuth += 15 {
			o.SunAzimuth, o.SunAltitude = o.Azimuth, 45 // or cliffs would be as black as the sky
			for _, o.Zoom = range []float64{1, 30} {
				if share := redShare(fixture.Must(Render(t.Context(), s, o))); share < 0.04 {
					t.Errorf("%s from %g°, at a zoom of %g: %.3f is land", name, o.Azimuth, o.Zoom, share)
				}
			}
		}
	}
	o := airless()
	o.Focus = &[2]float64{-5e4, 500}
	if share := redShare(fixture.Must(Render(t.Context(), redScene(hills), o))); share < 0.04 {
		t.Errorf("with a focus far away, land takes %.3f of the picture", share)
	}
}

func TestATurntableOfSteepLandKeepsItsDistance(t *testing.T) {
	for name, at := range steepLands {
		o := airless()
		w, heights := dressed(t, redScene(at), o), map[string]bool{}
		for turn := 0.0; turn < 360; turn += 40 {
			c := w.frame(o, turn, true)
			heights[fmt.Sprintf("%.0f", c.eye.z)] = true
			if share := redShare(fixture.Must(w.draw(t.Context(), c, o))); share < 0.02 {
				t.Errorf("%s, turned by %g°: land takes %.3f of the picture", name, turn, share)
			}
		}
		if len(heights) != 1 {
			t.Errorf("%s: the camera stands at %v", name, heights)
		}
	}
}
