package land_test

import (
	"fmt"
	"image"
	"strings"
	"testing"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/internal/base/fixture"
	"github.com/terrain/terrain/internal/testbed"
	"github.com/terrain/terrain/pipeline"
)

const everywhere = "mask: {area: [[-9, -9], [9999, -9], [9999, 9999], [-9, 9999]]}"

// watered returns the ground and the water of lakeland, after more steps.
func watered(t *testing.T, o pipeline.Options, erosion, later string) (ground, water *heightmap.Grid) {
	t.Helper()
	land := fixture.Must(pipeline.New(t.Context(), testbed.Load(t, lakeland(erosion+later), "size=257", "normalize=false"), o))
	piece := fixture.Must(land.Piece(t.Context(), land.Bounds()))
	return piece.Heights(), values(t, piece, pipeline.Water)
}

// highestWall returns the most that water stands above a dry sample beside it.
func highestWall(ground, water *heightmap.Grid) (wall float32) {
	for s := range testbed.SamplesOf(ground.Rect.Inset(1)) {
		for _, step := range []image.Point{{1, 0}, {0, 1}, {-1, 0}, {0, -1}} {
			if next := s.Add(step); water.At(s.X, s.Y) > 0 && water.At(next.X, next.Y) == 0 {
				wall = max(wall, ground.At(s.X, s.Y)+water.At(s.X, s.Y)-ground.At(next.X, next.Y))
			}
		}
	}
	return wall
}

func TestWaterAgreesWithTheGroundAfterAStep(t *testing.T) {
	testbed.ErodesInParallel(t)
	o := testbed.Caching()
	t.Run("no river runs on ground that a masked clamp made level", func(t *testing.T) {
		_, before := watered(t, o, wetErosion, "")
		_, after := watered(t, o, wetErosion, ", clamp: {min: 420, "+everywhere+"}")
		testbed.WantBetween(t, "the wet share before", testbed.ShareOf(before.Data, func(d float32) bool { return d > 0 }), 0.02, 1)
		_, deepest := after.Range()
		testbed.WantNear(t, "the deepest water after", deepest, 0, 0)
	})
	t.Run("a river is as deep as a blur leaves its bed", func(t *testing.T) {
		const rivers = "erode: {spacing: 100, lakes: 0, rivers: 1, inflow: 300}"
		var deepest []float64
		for _, later := range []string{", blur: {radius: 150}", ", blur: {radius: 40}", ""} {
			_, water := watered(t, o, rivers, later)
			_, most := water.Range()
			deepest = append(deepest, float64(most))
		}
		testbed.WantGrowing(t, "the deepest water", 1.2, deepest...)
	})
	t.Run("dunes bury rivers", func(t *testing.T) {
		const rivers = "erode: {spacing: 100, lakes: 0, rivers: 1, inflow: 300}"
		was, _ := watered(t, o, rivers, "")
		ground, water := watered(t, o, rivers, ", dunes: {height: 30}")
		onDunes := testbed.ValuesWhere(water, testbed.Minus(ground, was), 10, 100)
		testbed.WantNear(t, "the water on dunes", testbed.MeanOf(onDunes), 0, 0)
	})
	t.Run("a lake sinks to where its shore is cut", func(t *testing.T) {
		const lakes = "erode: {spacing: 100, lakes: 1, rivers: 0}"
		ground, water := watered(t, o, lakes, "")
		_, deepest := water.Range()
		level := testbed.MedianOf(testbed.ValuesWhere(ground, water, deepest, deepest)) + deepest
		later := fmt.Sprintf(", clamp: {max: %g, %s}", level-deepest/2, everywhere)
		cut, left := watered(t, o, lakes, later)
		testbed.WantNear(t, "what is left of the deepest water", testbed.MeanOf(testbed.ValuesWhere(left, water, deepest, deepest)), float64(deepest)/2, 0.01)
		testbed.WantBetween(t, "the highest wall of water", highestWall(cut, left), 0, float64(highestWall(ground, water))+0.01)
	})
}

func TestAMaskedClampThatIsStretchedPointsToPad(t *testing.T) {
	t.Parallel()
	const clamp = "clamp: {min: 300, max: 300, mask: {shape: radial, radius: 900}}"
	for overrides, wanted := range map[string]bool{
		"steps=[" + clamp + ", blur]":                 true,
		"steps=[blur, " + clamp + "]":                 false,
		"steps=[clamp: {max: 300}, blur]":             false,
		"steps=[" + clamp + ", blur];normalize=false": false,
	} {
		var notes []string
		p := testbed.Load(t, testbed.Plain, append(strings.Split(overrides, ";"), "size=33")...)
		fixture.Must(pipeline.New(t.Context(), p, pipeline.Options{Note: func(text string) { notes = append(notes, text) }}))
		if got := strings.Contains(strings.Join(notes, "\n"), "`pad`"); got != wanted {
			t.Errorf("%s: got the notes %q", overrides, notes)
		}
	}
}
