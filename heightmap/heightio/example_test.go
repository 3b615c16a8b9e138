package heightio_test

import (
	"bytes"
	"fmt"
	"image"
	"log"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/heightmap/heightio"
)

// A PNG holds only shades of grey, yet reads back in metres.
func Example() {
	g := heightmap.New(image.Rect(0, 0, 3, 2), 25)
	copy(g.Data, []float32{-40, 15, 310, 120, 850, 1200})

	var file bytes.Buffer
	if err := heightio.Encode(&file, g, heightio.PNG, heightio.EncodeOptions{}); err != nil {
		log.Fatal(err)
	}

	back, info, err := heightio.Decode(bytes.NewReader(file.Bytes()), int64(file.Len()), heightio.DecodeOptions{Name: "height.png"})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.1f on cells of %g m, in metres: %t\n", back.Data, back.Cell, info.Metres)
	// Output: [-40.0 15.0 310.0 120.0 850.0 1200.0] on cells of 25 m, in metres: true
}
