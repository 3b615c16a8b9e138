package landform

import (
	"context"
	"fmt"
	"reflect"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/internal/land/geomorph"
	"github.com/terrain/terrain/internal/plan/table"
	"github.com/terrain/terrain/presets"
)

// A Setting is what a source or a step knows besides its own keys.
type Setting struct {
	Frame    Frame
	SeaLevel float64
	// Seed differs for each source and step.
	Seed uint64
	// Loop is how far an animation's noise evolves; 0 for a still.
	Loop  float64
	Notef func(format string, args ...any)
	// Draft allows a coarser erosion.
	Draft bool
	// MeasuredCell, unless nil, is the cell size of the first import in metres.
	MeasuredCell *float64

	// Each field below is set only if the step's or source's row in package table asks for it.

	// File is the imported heights, and FileRange the two heights that stand for 0 and 1.
	File      *heightmap.Grid
	FileRange [2]float32
	// Share takes a model that has solved nothing, and returns the one to use: one
	// from the cache, or one with its saved work loaded.
	Share   func(*geomorph.Model) (*geomorph.Model, error)
	Program Program
}

// A Program is a source or a step that a Go program supplies.
type Program struct {
	// Key changes whenever the results would.
	Key string
	// Halo is how many metres beyond a sample a step reads.
	Halo float64
	Run  func(ctx context.Context, g *heightmap.Grid, f Frame, seed uint64) error
}

// The file of each source and step registers it here.
var (
	sources = map[string]func(Setting, *presets.Layer) (Stage, error){}
	steps   = map[reflect.Type]func(Setting, any, Stage) (Step, error){}
)

// registerStep registers build as the code of the step whose keys have the type K.
func registerStep[K any](build func(at Setting, keys *K, before Stage) (Step, error)) {
	steps[reflect.TypeFor[*K]()] = func(at Setting, keys any, before Stage) (Step, error) {
		return build(at, keys.(*K), before)
	}
}

// NewSource returns the raw values of a layer.
func NewSource(at Setting, l *presets.Layer) (Stage, error) {
	name := table.Source(l).Name
	build, ok := sources[name]
	if !ok {
		return Stage{}, fmt.Errorf("the source %s has a row in the table, but no code is registered for it", name)
	}
	return build(at, l)
}

// NewStep returns the step that follows a stage.
func NewStep(at Setting, spec presets.Step, before Stage) (Step, error) {
	row, keys := table.Step(spec)
	build, ok := steps[reflect.TypeOf(keys)]
	if !ok {
		return Step{}, fmt.Errorf("the step %s has a row in the table, but no code is registered for it", row.Name)
	}
	step, err := build(at, keys, before)
	if err == nil && (step.Halo != nil && !row.Has(table.Halo) || step.Landscape != nil && !row.Has(table.Water)) {
		err = fmt.Errorf("the step %s needs a halo or leaves water, and its row does not say so", row.Name)
	}
	return step, err
}
