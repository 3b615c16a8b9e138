package render_test

import (
	"context"
	"fmt"
	"image"
	"log"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/mesh"
	"github.com/terrain/terrain/render"
)

func Example() {
	ctx := context.Background()
	g := heightmap.New(image.Rect(0, 0, 9, 9), 100)
	g.Set(4, 4, 300)
	m, _, err := mesh.Triangulate(ctx, g, mesh.Options{MaxError: 1})
	if err != nil {
		log.Fatal(err)
	}
	o := render.DefaultOptions()
	o.Size = image.Pt(320, 180)
	picture, err := render.Render(ctx, render.Scene{Mesh: m, Heights: g}, o)
	fmt.Println(picture.Rect, err)
	// Output: (0,0)-(320,180) <nil>
}
