package render_test

import (
	"image"
	"math"
	"strings"
	"testing"

	"github.com/terrain/terrain/internal/base/fixture"
	"github.com/terrain/terrain/mesh"
	"github.com/terrain/terrain/render"
)

func smallScene(t *testing.T) (render.Scene, render.Options) {
	g := fixture.Grid(4, 4, 10, math.Hypot)
	m, _, err := mesh.Triangulate(t.Context(), g, mesh.Options{})
	fixture.OK(t, err)
	o := render.DefaultOptions()
	o.Size = image.Pt(16, 9)
	return render.Scene{Mesh: m, Heights: g}, o
}

func TestColoursMustFillTheirRectangle(t *testing.T) {
	s, o := smallScene(t)
	for _, c := range []struct {
		stride, length int
		whole          bool
	}{
		{16, 64, true}, {20, 76, true}, // a sub-image ends with its last pixel
		{16, 63, false}, {20, 75, false}, {16, 0, false}, {12, 64, false}, {0, 64, false}, {-16, 64, false},
		{math.MaxInt, 64, false},
	} {
		s.Color = &image.NRGBA{Rect: s.Heights.Rect, Stride: c.stride, Pix: make([]byte, c.length)}
		_, err := render.Render(t.Context(), s, o)
		if (err == nil) != c.whole || err != nil && !strings.Contains(err.Error(), "colours") {
			t.Errorf("%d bytes with a stride of %d: %v", c.length, c.stride, err)
		}
	}
}

func TestATurntableNeedsSomewhereToShow(t *testing.T) {
	s, o := smallScene(t)
	if render.Turntable(t.Context(), s, o, 1, nil) == nil {
		t.Error("a nil function was taken")
	}
}
