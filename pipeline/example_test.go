package pipeline_test

import (
	"context"
	"fmt"
	"image/png"
	"io"
	"log"
	"sync"

	"github.com/terrain/terrain/pipeline"
	"github.com/terrain/terrain/presets"
)

// From a preset to a picture.
func Example() {
	ctx := context.Background()
	preset, err := presets.Load("island", "seed=42", "size=129", "preview.size=320x180")
	if err != nil {
		log.Fatal(err)
	}
	land, err := pipeline.New(ctx, preset, pipeline.Options{})
	if err != nil {
		log.Fatal(err)
	}
	piece, err := land.Piece(ctx, land.Bounds())
	if err != nil {
		log.Fatal(err)
	}
	picture, err := piece.Preview(ctx)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(picture.Rect.Size(), png.Encode(io.Discard, picture))
	// Output: (320,180) <nil>
}

// A game asks for chunks of an endless world, from as many goroutines as it likes.
// The tiles of any other preset come in the same way.
func ExampleTerrain_Piece() {
	ctx := context.Background()
	// 64 cells of 4 m make one chunk. Without normalize, the land has no edge.
	preset, err := presets.Parse([]byte(`{size: 65, extent: 256, normalize: false, elevation: [-300, 900]}`), "endless")
	if err != nil {
		log.Fatal(err)
	}
	world, err := pipeline.New(ctx, preset, pipeline.Options{})
	if err != nil {
		log.Fatal(err)
	}
	var chunks [2]*pipeline.Piece
	var loading sync.WaitGroup
	for i := range chunks {
		loading.Go(func() {
			chunk, err := world.Piece(ctx, pipeline.Layout{TileSize: 65}.Bounds(-1000+i, 37))
			if err != nil {
				log.Fatal(err)
			}
			chunks[i] = chunk // and then chunk.Mesh, chunk.Map(ctx, pipeline.Color), ...
		})
	}
	loading.Wait()
	west, east := chunks[0].Heights(), chunks[1].Heights()
	corner := east.Rect.Min
	fmt.Println(corner, west.At(corner.X, corner.Y) == east.At(corner.X, corner.Y))
	// Output: (-63936,2368) true
}
