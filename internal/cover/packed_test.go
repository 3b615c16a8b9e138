package cover

import (
	"image"
	"math"
	"testing"

	"pgregory.net/rapid"

	"github.com/terrain/terrain/heightmap"
)

func TestAPackedGridGivesBackAnyWindow(t *testing.T) {
	for name, c := range map[string]struct {
		pack  func([]float32) packedRow
		error float64
	}{"shares": {packShares, 0.51 / math.MaxUint16}, "sparse": {packSparse, 0}} {
		t.Run(name, rapid.MakeCheck(func(t *rapid.T) {
			g := heightmap.New(image.Rect(-3, -2, 9, 4), 2)
			for i := range g.Data {
				g.Data[i] = max(rapid.Float32Range(-1, 1).Draw(t, "value"), 0)
			}
			var p packedGrid
			p.add(g.Rect, g.Crop(image.Rect(-3, -2, 9, 1)), c.pack)
			p.add(g.Rect, g.Crop(image.Rect(-3, 1, 9, 4)), c.pack)
			x, y := rapid.IntRange(-3, 8).Draw(t, "x"), rapid.IntRange(-2, 3).Draw(t, "y")
			r := image.Rect(x, y, rapid.IntRange(x+1, 9).Draw(t, "east"), rapid.IntRange(y+1, 4).Draw(t, "south"))
			got := p.crop(r)
			for i, want := range g.Crop(r).Data {
				if math.Abs(float64(got.Data[i])-float64(want)) > c.error {
					t.Fatalf("sample %d of %v is %g, not %g", i, r, got.Data[i], want)
				}
			}
		}))
	}
}
