package meshio_test

import (
	"log"
	"os"

	"github.com/terrain/terrain/mesh"
	"github.com/terrain/terrain/mesh/meshio"
)

// OBJ is Y-up, so the corner that lies 20 north and 5 up is written as 0 5 -20.
func Example() {
	m := &mesh.Mesh{
		Positions: [][3]float32{{0, 0, 0}, {10, 0, 0}, {0, 20, 5}},
		Triangles: [][3]uint32{{0, 1, 2}},
	}
	if err := meshio.Encode(os.Stdout, m, meshio.OBJ, meshio.EncodeOptions{Name: "slope"}); err != nil {
		log.Fatal(err)
	}
	// Output:
	// o slope
	// v 0 0 0
	// v 10 0 0
	// v 0 5 -20
	// f 1 2 3
}
