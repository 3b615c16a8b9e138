// Package erosion carves heightmaps as water and weather would.
//
// Lengths are true to scale. Valleys, flood plains, lakes and rivers are simulated
// on one grid that spans the terrain, of at most 1024 cells a side. Each finer
// grid adds rock, scree and gullies from its surroundings alone, so a [Model] can
// make any window at any size, and windows agree bit for bit.
//
// Results are the same on every machine, and may improve between releases.
package erosion

import (
	"cmp"
	"context"
	"image"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/internal/land/geomorph"
)

// Options say how land erodes. Start from [DefaultOptions]. All amounts run from
// 0 to 1.
type Options struct {
	// Strength runs from the untouched input to a mature landscape.
	Strength float64
	// Talus is the slope at which rock crumbles, in degrees.
	Talus float64
	// Sediment is how far valley floors, fans and beaches spread.
	Sediment float64
	// Gullies is how deeply runoff scores the slopes.
	Gullies float64
	// Crags is how rough bare rock is.
	Crags float64
	// Strata is how plainly hard and soft beds stand out.
	Strata float64
	// Rounding is how far creeping soil rounds the ridges.
	Rounding float64
	// Lakes is how many hollows hold water.
	Lakes float64
	// Rivers is how much water the valleys carry.
	Rivers float64
	// Spacing is the distance between the smallest valleys, in metres; 0 means 200.
	Spacing float64

	// SeaLevel is where rivers end, if any ground lies below it.
	SeaLevel float64
	Seed     uint64
	// Tileable says that the last row and column repeat the first.
	Tileable bool
}

// DefaultOptions returns options that suit most terrain.
func DefaultOptions() Options {
	return Options{Strength: 0.7, Talus: 38, Sediment: 0.5, Gullies: 0.5, Crags: 0.5, Strata: 0.15, Lakes: 0.3, Rivers: 0.5}
}

func (o Options) internal() geomorph.Options {
	return geomorph.Options{
		Strength: o.Strength, Talus: o.Talus, Sediment: o.Sediment, Gullies: o.Gullies, Crags: o.Crags,
		Strata: o.Strata, Rounding: o.Rounding, Lakes: o.Lakes, Rivers: o.Rivers,
		Spacing:  cmp.Or(o.Spacing, geomorph.DefaultSpacing),
		SeaLevel: o.SeaLevel, Seed: o.Seed, Tileable: o.Tileable,
	}
}

// Land is eroded ground, and the traces that water left on it.
type Land struct {
	Height *heightmap.Grid
	// Flow grows with the logarithm of the area drained, from 0 on ridges to 1
	// in main rivers.
	Flow *heightmap.Grid
	// Sediment runs from 0 on bare rock to 1 on valley floors.
	Sediment *heightmap.Grid
	// Water is the depth of lakes and rivers above Height, in metres.
	Water *heightmap.Grid
}

// Erode returns g as rivers and weather would leave it.
func Erode(ctx context.Context, g *heightmap.Grid, o Options) (*Land, error) {
	return whole(ctx, g, o, New)
}

// Thermal returns g with its steep slopes crumbled into talus. Of the amounts in
// the options it uses only Strength.
func Thermal(ctx context.Context, g *heightmap.Grid, o Options) (*Land, error) {
	return whole(ctx, g, o, NewThermal)
}

func whole(ctx context.Context, g *heightmap.Grid, o Options, build func(Source, Options) (*Model, error)) (*Land, error) {
	if err := g.Check(); err != nil {
		return nil, err
	}
	size := image.Rectangle{Max: g.Rect.Size()}
	cells := size.Max.Sub(image.Pt(1, 1))
	input := &heightmap.Grid{Rect: size, Cell: g.Cell, Data: g.Data}
	source := Source{Fill: func(_ context.Context, to image.Point, dst *heightmap.Grid) error {
		scale := heightmap.Scale{From: cells, To: to}
		if o.Tileable {
			scale.Resample(dst, input.Wrap(scale.Source(dst.Rect), cells))
		} else {
			scale.Resample(dst, input)
		}
		return nil
	}}
	source.Extent[0], source.Extent[1] = g.Extent()
	m, err := build(source, o)
	if err != nil {
		return nil, err
	}
	land := &Land{}
	for _, grid := range land.grids() {
		*grid = heightmap.New(size, g.Cell)
	}
	if err := m.Fill(ctx, cells, land); err != nil {
		return nil, err
	}
	for _, grid := range land.grids() {
		(*grid).Rect = g.Rect
	}
	return land, nil
}

func (l *Land) grids() []**heightmap.Grid {
	return []**heightmap.Grid{&l.Height, &l.Flow, &l.Sediment, &l.Water}
}
