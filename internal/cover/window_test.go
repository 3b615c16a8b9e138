package cover_test

import (
	"image"
	"slices"
	"testing"

	"github.com/terrain/terrain/internal/base/fixture"
	"github.com/terrain/terrain/internal/cover"
	"github.com/terrain/terrain/internal/land/landform"
	"github.com/terrain/terrain/internal/plan"
	"github.com/terrain/terrain/presets"
)

func TestAWindowOfSeveralBandsHoldsItsGround(t *testing.T) {
	preset := fixture.Must(presets.Parse([]byte(`{size: 2401, extent: 600, elevation: [10, 30], layers: [{noise: perlin}],
		steps: [{blur: {radius: 1}}], features: [{lake: {center: [300, 300], radius: 60, depth: 3}}]}`), ""))
	land := fixture.Must(cover.Build(t.Context(), fixture.Must(plan.New(preset, plan.Options{}))))
	r := image.Rect(1190, 0, 1200, 2401)
	want, got := fixture.Must(land.Ground(t.Context(), r)), fixture.Must(land.Window(t.Context(), r))
	if !slices.Equal(got.HeightsIn(got.Wide).Data, want.Height.Data) {
		t.Error("the heights or their rim differ")
	}
	if want.Channels[landform.Lake] == nil {
		t.Fatal("there is no lake")
	}
	if water := want.TakeWater(0).Data; slices.Max(water) < 2 || !slices.Equal(got.WaterIn(got.Wide).Data, water) {
		t.Error("the water differs")
	}
}
