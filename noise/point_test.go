package noise

import (
	"math/rand/v2"
	"testing"

	"github.com/terrain/terrain/internal/base/fixture"
)

func TestTheShortcutForPlainPerlinGivesTheSameValues(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for _, o := range []Options{
		{Scale: 9, Octaves: 3}, {Scale: 50, Octaves: 8, Period: [2]float64{200, 120}}, {Scale: 1e-7, Octaves: 4, Period: [2]float64{30, 30}},
	} {
		n := fixture.Must(New(o))
		for range 20000 {
			x, y := 900*rng.NormFloat64(), 900*rng.NormFloat64()
			if got, want := n.plainAt(x, y), n.AtTime(x, y, 0); got != want {
				t.Fatalf("%+v at (%g, %g): got %g, want %g", o, x, y, got, want)
			}
		}
	}
}
