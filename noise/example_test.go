package noise_test

import (
	"context"
	"fmt"
	"image"
	"log"

	"github.com/terrain/terrain/noise"
)

func Example() {
	ridges, err := noise.New(noise.Options{Seed: 7, Fractal: noise.Ridged, Scale: 4000})
	if err != nil {
		log.Fatal(err)
	}
	// 256 by 256 samples, 10 m apart, and one of them alone.
	samples := make([]float32, 256*256)
	window := noise.Window{Step: [2]float64{10, 10}, Rect: image.Rect(0, 0, 256, 256)}
	if err := ridges.Fill(context.Background(), samples, window); err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.3f %.3f\n", samples[2*256+5], ridges.At(50, 20))
	// Output: 0.599 0.599
}
