package palette_test

import (
	"image"
	"strings"
	"testing"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/palette"
)

func TestAPainterThatWasNotMadeIsRefused(t *testing.T) {
	ground := palette.Ground{Height: heightmap.New(image.Rect(0, 0, 4, 4), 1)}
	for _, p := range []*palette.Painter{{}, nil} {
		_, colorErr := p.Color(t.Context(), ground)
		_, splatErr := p.Splat(t.Context(), ground)
		for _, err := range []error{colorErr, splatErr} {
			if err == nil || !strings.Contains(err.Error(), "NewPainter") {
				t.Errorf("got %v, want to be sent to NewPainter", err)
			}
		}
	}
}
