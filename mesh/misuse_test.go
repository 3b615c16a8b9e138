package mesh_test

import (
	"image"
	"testing"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/internal/base/fixture"
	"github.com/terrain/terrain/mesh"
)

func TestDrapeRefusesWhatItCannotRead(t *testing.T) {
	g := heightmap.New(image.Rect(0, 0, 4, 4), 1)
	m, _, err := mesh.Triangulate(t.Context(), g, mesh.Options{})
	fixture.OK(t, err)
	if m.Drape(g, g.Rect, &image.NRGBA{Rect: g.Rect, Stride: 16, Pix: make([]byte, 63)}) == nil {
		t.Error("short colours were taken")
	}
	if (*mesh.Mesh)(nil).Drape(g, g.Rect, nil) == nil {
		t.Error("a nil mesh was draped")
	}
}
