package pipeline

import (
	"context"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/internal/land/landform"
)

// A Source is a program's own layer, which a preset names as {custom: NAME}.
//
// Fill is asked for many windows, at several resolutions, beyond the terrain's
// edges too, and from many goroutines. A sample must be the same in each window.
type Source interface {
	// Fill sets every sample of g, mostly to values from 0 to 1.
	Fill(ctx context.Context, g *heightmap.Grid, at Frame) error
	// Key changes whenever the values would. Caches and tile folders use it to tell versions apart.
	Key() string
}

// A Step is a program's own change to the heights, which a preset names as
// {custom: {name: NAME}}. It is called as a [Source] is.
type Step interface {
	// Apply changes the heights in g, which are metres.
	Apply(ctx context.Context, g *heightmap.Grid, at Frame) error
	// Halo returns how many metres around each sample Apply reads. The grid has a
	// margin of that width, which is thrown away afterwards.
	Halo() float64
	// Key changes whenever the results would. Caches and tile folders use it to tell versions apart.
	Key() string
}

// A Frame says where the samples of a grid lie.
type Frame struct {
	// Extent and Origin are the preset's, and Cell is the distance between
	// samples. All are metres east and south.
	Extent, Origin, Cell [2]float64
	// Seed follows from the preset's, and differs for each layer and step.
	Seed uint64
}

// Place returns how many metres east and south of the north-west corner the
// sample (x, y) lies. Add Origin for its place in an endless world.
func (f Frame) Place(x, y int) (east, south float64) {
	return float64(float64(x) * f.Cell[0]), float64(float64(y) * f.Cell[1])
}

// programs converts a caller's sources and steps. It leaves out nil entries, which are then reported as missing.
func programs(sources map[string]Source, steps map[string]Step) (asSources, asSteps map[string]landform.Program) {
	asSources, asSteps = map[string]landform.Program{}, map[string]landform.Program{}
	for name, s := range sources {
		if s != nil {
			asSources[name] = program(s.Key(), 0, s.Fill)
		}
	}
	for name, s := range steps {
		if s != nil {
			asSteps[name] = program(s.Key(), s.Halo(), s.Apply)
		}
	}
	return asSources, asSteps
}

func program(key string, halo float64, run func(context.Context, *heightmap.Grid, Frame) error) landform.Program {
	p := landform.Program{Key: key, Halo: halo}
	p.Run = func(ctx context.Context, g *heightmap.Grid, f landform.Frame, seed uint64) error {
		return run(ctx, g, Frame{Extent: f.Extent, Origin: f.Origin, Cell: f.Cell(), Seed: seed})
	}
	return p
}
