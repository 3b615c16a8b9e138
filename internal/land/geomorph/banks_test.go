package geomorph

import (
	"math"
	"testing"

	"github.com/terrain/terrain/internal/base/exact"
)

// However a brook lies between the samples, it takes as much from each row. Else it would show as dashes.
func TestABrookIsCutEvenlyAcrossTheGrid(t *testing.T) {
	const cell, width, depth, above = 20, 5, 1, 4
	c := chisel{routed: level{Model: &Model{Options: Options{SeaLevel: -100}}, cell: 2 * cell}, cell: cell}
	least, most := float32(math.MaxFloat32), float32(0)
	for offset := float32(0); offset < 1; offset += 0.1 {
		var taken float32
		for x := -3; x <= 3; x++ {
			var cut channelCut
			c.cutRiver(&cut, &station{width: width, depth: depth}, 0, cell*exact.Abs(float32(x)-offset), above)
			taken += cut.lowered
		}
		least, most = min(least, taken), max(most, taken)
	}
	if least <= 0 || most > 1.1*least || most > 2*depth {
		t.Errorf("a brook %d m deep takes from %g to %g m from a row, want about the same from each", depth, least, most)
	}
}
