package presets_test

import (
	"fmt"
	"log"

	"github.com/terrain/terrain/presets"
)

func Example() {
	p, err := presets.Load("alpine", "seed=42", "layers.0.octaves=4")
	if err != nil {
		log.Fatal(err)
	}
	p.Steps[0].Erode.Lakes = 0.6
	fmt.Println(p.Seed, p.Layers[0].Octaves)

	_, err = presets.Parse([]byte("layers:\n  - persistence: 0,5"), "mine.yaml")
	fmt.Println(err)
	// Output:
	// 42 4
	// mine.yaml:2: layers.0.persistence: found "0,5", with a decimal comma or a thousands separator; write numbers like 0.5 and 12000
}
