package palette_test

import (
	"image"
	"testing"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/internal/base/fixture"
	"github.com/terrain/terrain/palette"
)

func TestABedIsNotBlueAndDryLandIsUnchanged(t *testing.T) {
	r := image.Rect(0, 0, 3, 2)
	g := palette.Ground{ // sea, lake and land
		Height: &heightmap.Grid{Rect: r, Cell: 1000, Data: []float32{-20, 30, 40, -20, 30, 40}},
		Water:  &heightmap.Grid{Rect: r, Cell: 1000, Data: []float32{0, 2, 0, 0, 2, 0}},
	}
	p := fixture.Must(palette.NewPainter(fixture.Must(palette.Named("temperate")), palette.Options{Lowest: -20, Highest: 40}))
	bed, painted := fixture.Must(p.Bed(t.Context(), g)), fixture.Must(p.Color(t.Context(), g))
	for x := range 2 {
		if b, c := bed.NRGBAAt(x, 0), painted.NRGBAAt(x, 0); b.B >= b.R || c.B <= c.R {
			t.Errorf("the bed is %v, and the painted water %v", b, c)
		}
	}
	if bed.At(2, 0) != painted.At(2, 0) {
		t.Errorf("dry land went from %v to %v", painted.At(2, 0), bed.At(2, 0))
	}
}
