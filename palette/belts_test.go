package palette_test

import (
	"testing"

	"github.com/terrain/terrain/internal/base/fixture"
	"github.com/terrain/terrain/palette"
)

// coverOf returns the share of level ground at a height that a built-in palette's surface takes, on a terrain
// that o describes.
func coverOf(t *testing.T, name, surface string, height float64, o palette.Options) (share float64) {
	t.Helper()
	p := fixture.Must(palette.Named(name))
	var alone []palette.Surface
	for _, s := range p.Surfaces {
		if s.Name == surface {
			s.Slope, s.Gaps, s.Channel = nil, 0, 1
			alone = append(alone, s)
		}
	}
	if len(alone) == 0 {
		t.Fatalf("%s has no %s", name, surface)
	}
	p.Surfaces = alone
	const side = 40
	g := fixture.Grid(side, side, 200, func(_, _ float64) float64 { return height })
	splat := fixture.Must(fixture.Must(palette.NewPainter(p, o)).Splat(t.Context(), palette.Ground{Height: g}))
	for i := range side * side {
		share += float64(splat.Pix[4*i+1]) / 255 / (side * side)
	}
	return share
}

func TestSnowAndTreeLinesSuitRealHeights(t *testing.T) {
	for _, c := range []struct {
		palette, surface        string
		lowest, highest, height float64
		covered                 bool
	}{
		// The top of a hill.
		{"alpine", "snow", 0, 70, 70, false},
		{"arctic", "snow", 0, 70, 70, false},
		{"volcanic", "snow", 0, 70, 70, false},
		{"temperate", "snow", 0, 70, 70, false},
		{"alpine", "forest", 0, 70, 70, true},
		{"alpine", "scree", 0, 70, 70, false},
		{"arctic", "birch", 0, 70, 70, true},
		{"temperate", "forest", 0, 70, 70, true},
		{"tropical", "jungle", 0, 70, 70, true},
		{"tropical", "jungle", 0, 70, 5, true},
		// The mountains of the built-in presets.
		{"alpine", "forest", 700, 3500, 1200, true},
		{"alpine", "forest", 700, 3500, 2200, false},
		{"alpine", "snow", 700, 3500, 1600, false},
		{"alpine", "snow", 700, 3500, 2700, true},
		{"arctic", "snow", -350, 1500, 1400, true},
		{"volcanic", "snow", 200, 2700, 2600, true},
		// A high valley, a high plateau, and the greatest ranges.
		{"alpine", "forest", 1500, 2800, 1900, true},
		{"alpine", "forest", 4000, 4100, 4000, false},
		{"alpine", "snow", 4000, 4100, 4000, true},
		{"alpine", "snow", 0, 8800, 3500, true},
		{"arctic", "birch", 0, 6000, 1200, false},
		{"temperate", "forest", 0, 8000, 3500, false},
		{"tropical", "jungle", 0, 8000, 5000, false},
	} {
		for _, sea := range []float64{0, 1000} { // heights count from the sea
			o := palette.Options{Lowest: sea + c.lowest, Highest: sea + c.highest, SeaLevel: sea}
			got := coverOf(t, c.palette, c.surface, sea+c.height, o)
			if c.covered && got < 0.9 || !c.covered && got > 0.1 {
				t.Errorf("%+v, with the sea at %g m: it covers %.2f", c, sea, got)
			}
		}
	}
}

func TestTheRampOfAHillStaysGreen(t *testing.T) {
	for _, name := range []string{"alpine", "arctic"} {
		p := fixture.Must(palette.Named(name))
		p.Surfaces = nil
		greenAtTop := func(highest float64) int {
			g := fixture.Grid(2, 2, 1, func(_, _ float64) float64 { return highest })
			painter := fixture.Must(palette.NewPainter(p, palette.Options{Highest: highest}))
			c := fixture.Must(painter.Color(t.Context(), palette.Ground{Height: g})).NRGBAAt(0, 0)
			return int(c.G) - int(c.B)
		}
		if hill, peak := greenAtTop(70), greenAtTop(3500); hill < 30 || peak > 5 {
			t.Errorf("%s: green passes blue by %d on a hill, and by %d on a peak", name, hill, peak)
		}
	}
}
