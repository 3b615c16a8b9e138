// Package geomorph shapes land as rivers, weather, ice and waves would.
//
// A [Model] works from coarse to fine on levels, each with twice the cells of the
// last. Valleys and deposits are settled on the routed level, which spans the
// terrain and is chosen by the spacing of valleys, not by the size that is asked
// for. Each finer level needs only a halo of the one above. Whatever has a sharp
// edge (a gully, a flood plain, a cliff) is drawn last, on the cells of the
// result. So any window can be made alone, bit for bit.
//
// Such a landscape is dry. [NewWater] finds the rivers and lakes once, on whatever
// ground later steps have made of it, and carves them in the same way.
//
// Where a constant cites no source, it was set by eye beside real elevation.
package geomorph

import (
	"context"
	"errors"
	"fmt"
	"image"
	"math"

	"golang.org/x/sync/semaphore"

	"github.com/terrain/terrain/heightmap"
)

type grid = heightmap.Grid

// A Source is the ground before erosion, at any resolution.
type Source struct {
	// Extent is the terrain's width and depth in metres, and Origin the place of
	// its north-west corner in an endless world.
	Extent, Origin [2]float64
	// Fill sets dst to a window of the terrain as sampled on the given number of
	// cells. The window may reach beyond the terrain's edges.
	Fill func(ctx context.Context, cells image.Point, dst *heightmap.Grid) error
}

// fill refuses what would turn the whole terrain into NaN.
func (s Source) fill(ctx context.Context, cells image.Point, dst *grid) error {
	if err := s.Fill(ctx, cells, dst); err != nil {
		return err
	}
	for _, z := range dst.Data {
		if !(-maxHeight < z && z < maxHeight) {
			return fmt.Errorf("the ground holds %g, which is no height; fill missing data before eroding", z)
		}
	}
	return nil
}

func (s Source) long() float64 { return max(s.Extent[0], s.Extent[1]) }

// Land is a window of shaped ground. The grids share one Rect, and all but Height
// may be nil.
type Land struct {
	Height *heightmap.Grid
	// Flow is 0 on ridges and 1 in main rivers. Sediment is 0 on bare rock and 1
	// on valley floors.
	Flow, Sediment *heightmap.Grid
	// Rain and Basin are what a landscape leaves for [NewWater]. Rain feeds the
	// rivers, and Basin is 1 in the hollows that should hold lakes.
	Rain, Basin *heightmap.Grid
	// Lake is the height of the surface in and beside a lake, and elsewhere NoLake.
	// River is the depth of running water. Only [Model.Carve] sets them.
	Lake, River *heightmap.Grid
	// ForRouting asks a landscape for the surface that steers rivers: with no gullies, and no swells
	// on its plains. Sediment is then 1 on flood plains, and 0 elsewhere.
	ForRouting bool
}

func (l Land) check(cells image.Point) error {
	if min(cells.X, cells.Y) < 1 || max(cells.X, cells.Y) > maxCells {
		return fmt.Errorf("a terrain has from 1 to %d cells a side, not %dx%d", maxCells, cells.X, cells.Y)
	}
	return l.Height.Check(l.Flow, l.Sediment, l.Rain, l.Basin, l.Lake, l.River)
}

// AddLakesToRivers makes River the depth of all water above the sea.
func (l Land) AddLakesToRivers(sea float32) {
	for i, z := range l.Height.Data {
		if z >= sea && z < l.Lake.Data[i] {
			l.River.Data[i] = l.Lake.Data[i] - z
		}
	}
}

// belowAll is lower than any ground. A sea at this level floods nothing.
const belowAll = -math.MaxFloat32

// NoLake marks the samples of [Land.Lake] that are away from all lakes.
const NoLake = belowAll

const (
	// baseCells is the longer side of level 0.
	baseCells = 32
	// finestWhole is the finest level that is ever held whole: 1024 cells.
	finestWhole = 5
	// margin is how many base cells are simulated beyond each edge, which keeps
	// the marks of the boundary out of sight.
	margin = 2
	// maxCells keeps the sums of coordinates within 32 bits.
	maxCells = 1 << 28
)

// A Model is a shaped terrain of which any window can be made. It is safe for use
// by many goroutines, and solves its whole levels when they are first needed.
type Model struct {
	Options
	source  Source
	process process
	base    image.Point // the cells of level 0
	// first is the coarsest level that results are made from. In a landscape it is the routed level.
	first int
	// wholeLevels is how many, from level 0 on, are held whole.
	wholeLevels int
	// isIdle is true of a model that gives its source as it is.
	isIdle bool

	// solving is the model's lock, for which a caller can give up waiting.
	solving *semaphore.Weighted
	solved  [finestWhole + 1]*ground
	finer   [finestWhole + 1]keptLevel
}

// A Builder returns a model that has solved nothing yet.
type Builder func(Source, Options) (*Model, error)

// A process is one way to shape land.
type process interface {
	// solve returns all of a whole level. The model's lock is held.
	solve(ctx context.Context, l level) (*ground, error)
	// refine returns a window of a finer level, made from its parent's.
	refine(ctx context.Context, l level, r image.Rectangle) (*ground, error)
	// finish completes a window of the result. g is level l resampled to the result's
	// cells, and finish may change it.
	finish(ctx context.Context, l level, cells image.Point, g *ground, dst Land) error
}

func newModel(s Source, o Options, p process) (*Model, error) {
	if !(min(s.Extent[0], s.Extent[1]) > 0) || math.IsInf(s.long(), 0) {
		return nil, errors.New("erosion needs at least 2 samples a side, on cells of a positive size")
	}
	if s.Fill == nil {
		return nil, errors.New("the source has no Fill")
	}
	if err := o.check(); err != nil {
		return nil, err
	}
	// A level of 128 cells costs little, and a coarser one would show its grid.
	const coarsestResult = 2
	plan := Model{Options: o, source: s, base: s.cellsOf(baseCells), first: coarsestResult, wholeLevels: finestWhole + 1}
	m := plan.running(p)
	m.isIdle = o.Strength == 0
	return m, nil
}

// running returns an unsolved model that runs p with m's source, options and levels.
func (m *Model) running(p process) *Model {
	next := &Model{
		Options: m.Options, source: m.source, process: p, base: m.base, first: m.first, wholeLevels: m.wholeLevels,
		solving: semaphore.NewWeighted(1),
	}
	for i := range next.finer {
		next.finer[i].lock = semaphore.NewWeighted(1)
	}
	return next
}

// cellsOf divides the terrain into nearly square cells, given their number on the longer side.
func (s Source) cellsOf(side float64) image.Point {
	along := func(extent float64) int { return max(int(math.Round(side*extent/s.long())), 2) }
	return image.Pt(along(s.Extent[0]), along(s.Extent[1]))
}

// window returns ground that contains r, and is valid within r. It may be shared,
// and must not be changed.
func (l level) window(ctx context.Context, r image.Rectangle) (*ground, error) {
	if l.index < l.wholeLevels {
		g, err := l.using(nil).shared(ctx)
		if err != nil {
			return nil, err
		}
		return l.covering(g, r), nil
	}
	if l.keeps(r) {
		return l.using(nil).keptWindow(ctx, r)
	}
	return l.process.refine(ctx, l, r)
}

// shared is like whole, and takes the lock. The result must not be changed.
func (l level) shared(ctx context.Context) (*ground, error) {
	if err := l.solving.Acquire(ctx, 1); err != nil {
		return nil, err
	}
	defer l.solving.Release(1)
	return l.whole(ctx)
}

// whole returns all of one of the whole levels. The model's lock is held.
func (l level) whole(ctx context.Context) (*ground, error) {
	if l.solved[l.index] == nil {
		g, err := l.process.solve(ctx, l)
		if err != nil {
			return nil, err
		}
		l.solved[l.index] = g
	}
	return l.solved[l.index], nil
}
