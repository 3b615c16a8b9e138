package mesh_test

import (
	"context"
	"fmt"
	"image"
	"log"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/mesh"
)

// A pyramid 1 km wide becomes a model 100 mm wide, on a base of 2 mm.
func Example() {
	g := heightmap.New(image.Rect(0, 0, 101, 101), 10)
	for y := range 101 {
		for x := range 101 {
			g.Set(x, y, float32(6*min(x, y, 100-x, 100-y)))
		}
	}
	m, reached, err := mesh.Triangulate(context.Background(), g, mesh.Options{MaxError: 0.5})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%d triangles, within %g m\n", len(m.Triangles), reached)

	m.Transform([3]float64{0.1, 0.1, 0.1}, [3]float64{0, 0, 2})
	solid, err := m.Solid(0)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(solid.Bounds())
	// Output:
	// 4 triangles, within 0 m
	// [0 0 0] [100 100 32]
}
