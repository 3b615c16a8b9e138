package main

import (
	"bytes"
	"image"
	"testing"

	"github.com/terrain/terrain/internal/base/fixture"
	"github.com/terrain/terrain/palette"
	"github.com/terrain/terrain/pipeline"
	"github.com/terrain/terrain/presets"
)

func TestPrintedSurfacesLoadBackToTheSameColours(t *testing.T) {
	const land = "size: 49\nextent: 5000\nelevation: [-50, 2600]\nnormalize: false\n" +
		"features: [{pad: {center: [2500, 2500], radius: 300}}]\n"
	look := func(keys string) (pixels []byte) {
		p := fixture.Must(presets.Parse([]byte(land+keys), "test.yaml"))
		terrain := fixture.Must(pipeline.New(t.Context(), p, pipeline.Options{}))
		piece := fixture.Must(terrain.Piece(t.Context(), terrain.Bounds()))
		for _, kind := range []pipeline.MapKind{pipeline.Color, pipeline.Splat} {
			pixels = append(pixels, fixture.Must(piece.Map(t.Context(), kind)).(*image.NRGBA).Pix...)
		}
		return pixels
	}
	for _, name := range palette.Names() {
		var text bytes.Buffer
		fixture.OK(t, printSurfaces(&text, name))
		if !bytes.Equal(look(text.String()), look("palette: "+name)) {
			t.Errorf("%s looks different as\n%s", name, &text)
		}
	}
}
