package meshio_test

import (
	"testing"

	"github.com/terrain/terrain/mesh"
	"github.com/terrain/terrain/mesh/meshio"
)

func TestANilWriterIsRefused(t *testing.T) {
	m := &mesh.Mesh{Positions: [][3]float32{{0, 0, 0}, {1, 0, 0}, {0, 1, 0}}, Triangles: [][3]uint32{{0, 1, 2}}}
	for _, f := range meshio.Formats() {
		if meshio.Encode(nil, m, f, meshio.EncodeOptions{}) == nil {
			t.Errorf("%s was written to nowhere", f)
		}
	}
	if meshio.EncodeMTL(nil, meshio.EncodeOptions{}) == nil {
		t.Error("materials were written to nowhere")
	}
}
