package cover_test

import (
	"math"
	"testing"

	"github.com/terrain/terrain/internal/base/exact"
	"github.com/terrain/terrain/internal/base/fixture"
	"github.com/terrain/terrain/internal/base/plane"
	"github.com/terrain/terrain/internal/cover/scatter"
	"github.com/terrain/terrain/internal/testbed"
)

func TestScatterGoesOnBeyondTheEdgesByItsOwnRules(t *testing.T) {
	const extent = 400
	land, _ := dressed(t, `{extent: 400, size: 65, elevation: [10, 50], layers: [{scale: 150}],
  scatter: [{name: pine, spacing: 8, height: [0, 30], clumps: 0, softness: 0}]}`)
	wide := fixture.Must(land.WithBackdrop(t.Context()))
	ground := fixture.Must(wide.Heights(t.Context(), land.Bounds().Inset(-64)))
	box, own := plane.Box{Min: plane.Point{-extent, -extent}, Max: plane.Point{2 * extent, 2 * extent}}, plane.Box{Max: land.Frame.Extent}
	within, beyond := 0, map[plane.Point]bool{}
	fixture.OK(t, land.Scatter(t.Context(), 0, box, nil, func(some []scatter.Instance) error {
		within += len(some)
		return nil
	}))
	fixture.OK(t, land.ScatterBeyond(t.Context(), 0, box, func(some []scatter.Instance) error {
		for _, in := range some {
			at := plane.Point{in.East, in.South}
			z := exact.BilinearClamped(ground.Data, ground.Rect, in.East/ground.Cell, in.South/ground.Cell)
			if beyond[at] || own.Grown(-0.01).Holds(at) || in.Height > 30 || math.Abs(z-in.Height) > 2 {
				t.Fatalf("%+v comes twice, or is on the terrain, too high, or off the ground at %.1f m", in, z)
			}
			beyond[at] = true
		}
		return nil
	}))
	testbed.WantBetween(t, "the trees on eight times the area, over those within", float64(len(beyond))/float64(within), 4, 16)
}
