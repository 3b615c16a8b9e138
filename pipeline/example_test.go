package pipeline_test

import (
	"context"
	"fmt"
	"image/png"
	"io"
	"log"
	"math"
	"sync"

	"github.com/terrain/terrain/heightmap"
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

// rings is a layer of waves around the middle of the terrain.
type rings struct{ wavelength float64 }

func (r rings) Key() string { return fmt.Sprint(r) }

func (r rings) Fill(_ context.Context, g *heightmap.Grid, at pipeline.Frame) error {
	for y := g.Rect.Min.Y; y < g.Rect.Max.Y; y++ {
		for x := g.Rect.Min.X; x < g.Rect.Max.X; x++ {
			east, south := at.Place(x, y)
			distance := math.Hypot(east-at.Extent[0]/2, south-at.Extent[1]/2)
			g.Set(x, y, float32(0.5+0.5*math.Cos(2*math.Pi*distance/r.wavelength)))
		}
	}
	return nil
}

// tilt is a step that lowers the east.
type tilt struct{ gradient float64 }

func (t tilt) Key() string { return fmt.Sprint(t) }
func (tilt) Halo() float64 { return 0 }

func (t tilt) Apply(_ context.Context, g *heightmap.Grid, at pipeline.Frame) error {
	for y := g.Rect.Min.Y; y < g.Rect.Max.Y; y++ {
		for x := g.Rect.Min.X; x < g.Rect.Max.X; x++ {
			east, _ := at.Place(x, y)
			g.Set(x, y, g.At(x, y)-float32(t.gradient*east))
		}
	}
	return nil
}

// A program supplies its own layer and step. They take masks, and work in tiles
// and with a cache, as the built-in ones do.
func Example_custom() {
	ctx := context.Background()
	preset, err := presets.Parse([]byte(`
size: 5
extent: 400
elevation: [0, 100]
normalize: false
layers: [{custom: rings}]
steps: [{custom: {name: tilt}}]
`), "pond")
	if err != nil {
		log.Fatal(err)
	}
	land, err := pipeline.New(ctx, preset, pipeline.Options{
		Sources: map[string]pipeline.Source{"rings": rings{wavelength: 400}},
		Steps:   map[string]pipeline.Step{"tilt": tilt{gradient: 0.1}},
	})
	if err != nil {
		log.Fatal(err)
	}
	heights, err := land.Heights(ctx, land.Bounds())
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.0f\n", heights.Row(2)[:4])
	// Output: [0 40 80 20]
}
