package noise_test

import (
	"image"
	"math/bits"
	"strings"
	"testing"

	"github.com/terrain/terrain/internal/base/fixture"
	"github.com/terrain/terrain/noise"
)

func TestANoiseThatWasNotMadeIsRefused(t *testing.T) {
	w := noise.Window{Step: [2]float64{1, 1}, Rect: image.Rect(0, 0, 4, 4)}
	for _, n := range []*noise.Noise{{}, nil} {
		for _, err := range []error{n.Fill(t.Context(), make([]float32, 16), w), n.Check(w)} {
			if err == nil || !strings.Contains(err.Error(), "New") {
				t.Errorf("got %v, want to be sent to New", err)
			}
		}
	}
}

func TestAWindowWhoseAreaOverflowsIsRefused(t *testing.T) {
	const side = 1 << (bits.UintSize / 2)
	w := noise.Window{Step: [2]float64{1, 1}, Rect: image.Rect(0, 0, side, side)}
	if err := fixture.Must(noise.New(noise.Options{})).Fill(t.Context(), nil, w); err == nil {
		t.Error("it fits into no samples")
	}
}
