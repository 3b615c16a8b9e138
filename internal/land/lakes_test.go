package land_test

import (
	"image"
	"math"
	"testing"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/internal/base/fixture"
	"github.com/terrain/terrain/internal/testbed"
	"github.com/terrain/terrain/pipeline"
)

func values(t *testing.T, p *pipeline.Piece, kind pipeline.MapKind) *heightmap.Grid {
	t.Helper()
	return fixture.Must(p.Values(t.Context(), kind))
}

// Without rivers, all water is lake, and every pair of wet neighbours is checked.
func TestLakesStayLevelThroughLaterSteps(t *testing.T) {
	testbed.ErodesInParallel(t)
	const erode = "erode: {lakes: 1, rivers: 0"
	o := testbed.Caching()
	for _, later := range []string{
		"}", "}, curve", "}, terrace", "}, thermal", "}, blur", "}, craters", "}, dunes", ", mask: {shape: radial, radius: 8000}}",
		"}, curve: {mask: {shape: radial}}", "}, clamp: {max: 900, mask: {shape: linear}}",
	} {
		p := testbed.Entire(testbed.OpenWith(t, o, testbed.Plain, "size=129", "elevation=[100, 1500]", "steps=["+erode+later+"]"))
		g, water := p.Heights(), values(t, p, pipeline.Water)
		wet, tilted := 0, 0
		for y := range 128 {
			for x := range 128 {
				for _, next := range []image.Point{{x + 1, y}, {x, y + 1}} {
					if water.At(x, y) == 0 || water.At(next.X, next.Y) == 0 {
						continue
					}
					wet++
					step := g.At(x, y) + water.At(x, y) - g.At(next.X, next.Y) - water.At(next.X, next.Y)
					if math.Abs(float64(step)) > 0.01 {
						tilted++
					}
				}
			}
		}
		if tilted > 0 || wet < 100 {
			t.Errorf("%s%s: %d of %d pairs of lake samples are tilted", erode, later, tilted, wet)
		}
	}
}

func TestErosionAtNoStrengthChangesNothing(t *testing.T) {
	t.Parallel()
	for _, steps := range []string{"", "erode, "} {
		without := testbed.PlainPiece(t, "size=65", "extent=6400", "steps=["+steps+"]")
		with := testbed.PlainPiece(t, "size=65", "extent=6400", "steps=["+steps+"erode: {strength: 0}]")
		for kind, limit := range map[pipeline.MapKind]float64{pipeline.Flow: 0.05, pipeline.Water: 0, pipeline.Sediment: 0} {
			if steps == "" && kind == pipeline.Water {
				continue // the sea bed is stretched apart from the land
			}
			if d := testbed.Difference(values(t, without, kind), values(t, with, kind)); d > limit {
				t.Errorf("after [%s], the %s differs by %g", steps, kind, d)
			}
		}
	}
}

func TestWaterRunsBeyondTheMaskOfErosion(t *testing.T) {
	t.Parallel()
	outside := image.Rect(0, 0, 129, 40)
	flow := func(steps string) *heightmap.Grid {
		return values(t, testbed.PlainPiece(t, "size=129", "elevation=[100, 1500]", "steps="+steps), pipeline.Flow).Crop(outside)
	}
	plain, masked := flow("[]"), flow("[erode: {mask: {shape: radial, radius: 1500}}]")
	_, most := masked.Range()
	if d := testbed.Difference(plain, masked); d > 0.1 || most < 0.5 {
		t.Errorf("outside the mask the flow reaches %g, and differs from the plain ground's flow by %g", most, d)
	}
}
