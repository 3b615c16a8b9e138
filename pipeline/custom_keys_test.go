package pipeline_test

import (
	"context"
	"fmt"
	"testing"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/internal/base/fixture"
	"github.com/terrain/terrain/internal/testbed"
	"github.com/terrain/terrain/pipeline"
)

// A gradient is a source that rises by its fields with each metre east and south.
type gradient struct{ east, south float64 }

func (p gradient) Key() string { return fmt.Sprint(p) }

func (p gradient) Fill(_ context.Context, g *heightmap.Grid, at pipeline.Frame) error {
	for y := g.Rect.Min.Y; y < g.Rect.Max.Y; y++ {
		for x := g.Rect.Min.X; x < g.Rect.Max.X; x++ {
			east, south := at.Place(x, y)
			g.Set(x, y, float32(p.east*east+p.south*south))
		}
	}
	return nil
}

func customHeights(t *testing.T, input string, overrides ...string) *heightmap.Grid {
	t.Helper()
	land, err := pipeline.New(t.Context(), testbed.Load(t, input, overrides...), pipeline.Options{
		Sources: map[string]pipeline.Source{"eastward": gradient{east: 0.001}, "southward": gradient{south: 0.0005}},
		Steps:   map[string]pipeline.Step{"gentle": tilt{0.02}, "steep": tilt{0.04}, "shift": shift{250}},
	})
	fixture.OK(t, err)
	return testbed.Window(land, land.Bounds())
}

// The name picks the source, whose values from 0 to 1 span the elevation. It is then a layer like any other.
//
// Keys: Layer.custom
func TestMeaningOfACustomLayer(t *testing.T) {
	t.Parallel()
	for layers, want := range map[string][]float32{
		"{custom: eastward}":                            {0, 50, 100},
		"{custom: southward}":                           {25, 25, 25},
		"{custom: eastward, invert: true}":              {100, 50, 0},
		"{custom: eastward, mask: {custom: southward}}": {0, 12.5, 25},
	} {
		testbed.WantProfile(t, layers, customHeights(t, testbed.SquareKilometre, "layers=["+layers+"]"), want...)
	}
	south := customHeights(t, testbed.SquareKilometre, "layers=[{custom: southward}]")
	testbed.WantNear(t, "the north edge", south.At(50, 0), 0, 0.01)
	testbed.WantNear(t, "the south edge", south.At(50, 100), 50, 0.01)
}

// The name picks the step, which works in metres on what the steps before it left.
//
// Keys: Step.custom Custom.name
func TestMeaningOfACustomStep(t *testing.T) {
	t.Parallel()
	for steps, want := range map[string][]float32{
		"custom: {name: gentle}":                        {50, 40, 30},
		"custom: {name: steep}":                         {50, 30, 10},
		"custom: {name: gentle}, custom: {name: shift}": {45, 35, 25},
		"custom: {name: shift}, custom: {name: gentle}": {50, 40, 30},
	} {
		testbed.WantProfile(t, steps, customHeights(t, testbed.LevelGround, "steps=["+steps+"]"), want...)
	}
}

// Unmasked, the step takes 10 m more at each quarter of the way east.
//
// Keys: Custom.mask
func TestMeaningOfACustomStepsMask(t *testing.T) {
	t.Parallel()
	for mask, want := range map[string][]float32{
		"{shape: linear, toward: 90}":      {50, 47.5, 40, 27.5, 10},
		"{shape: linear, toward: 270}":     {50, 42.5, 40, 42.5, 50},
		"{height: [45, 55], softness: 0}":  {50, 40, 30, 20, 10},
		"{height: [60, 100], softness: 0}": {50, 50, 50, 50, 50},
	} {
		testbed.WantProfile(t, mask, customHeights(t, testbed.LevelGround, "steps=[custom: {name: steep, mask: "+mask+"}]"), want...)
	}
}
