package erosion

import (
	"context"
	"errors"
	"fmt"
	"image"
	"math"

	"golang.org/x/sync/semaphore"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/internal/exact"
)

// A Source is the ground before erosion, at any resolution.
type Source struct {
	// Extent is the terrain's width and depth in metres.
	Extent [2]float64
	// Fill sets dst to a window of the terrain as sampled on the given number of
	// cells. The window may reach beyond the terrain's edges.
	Fill func(ctx context.Context, cells image.Point, dst *heightmap.Grid) error
}

// fill refuses what would turn the whole terrain into NaN.
func (s Source) fill(ctx context.Context, cells image.Point, dst *heightmap.Grid) error {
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

// Level k has 32·2^k cells along the terrain's longer side.
const (
	baseCells = 32
	// coarsestResult is the coarsest level that is ever resampled for a result.
	coarsestResult = 2
	// valleyLevel is the finest level on which rivers shape the whole relief.
	valleyLevel = 3
	// drainageLevel is the finest level that is held whole.
	drainageLevel = 5
	// margin is how many base cells are simulated beyond each edge, which keeps
	// the marks of the boundary out of sight.
	margin = 2
	// maxCells keeps the sums of coordinates within 32 bits.
	maxCells = 1 << 28
)

// A Model is an eroded terrain of which any window can be made. It is safe for
// use by many goroutines, and solves its coarse levels when they are first needed.
type Model struct {
	source  Source
	options Options
	process process
	base    image.Point // the cells of level 0

	// solving is the model's lock, for which a caller can give up waiting.
	solving *semaphore.Weighted
	solved  [drainageLevel + 1]*ground
	// lowest and relief describe the source. They are set before any level is solved.
	lowest, relief float32
}

// A process is one kind of erosion.
type process interface {
	// solve returns the whole of a level up to drainageLevel. The model's lock is held.
	solve(ctx context.Context, l level) (*ground, error)
	// refine returns a window of a finer level, made from its parent's.
	refine(ctx context.Context, l level, r image.Rectangle) (*ground, error)
	// keeps returns the share of the input's fine detail that survives.
	keeps(m *Model) float32
}

// New returns the model of a terrain that rivers and weather have worn.
func New(s Source, o Options) (*Model, error) { return newModel(s, o, &rivers{}) }

// NewThermal returns the model of a terrain whose steep slopes have crumbled.
func NewThermal(s Source, o Options) (*Model, error) { return newModel(s, o, crumbling{}) }

func newModel(s Source, o Options, p process) (*Model, error) {
	long := max(s.Extent[0], s.Extent[1])
	if !(min(s.Extent[0], s.Extent[1]) > 0) || math.IsInf(long, 0) {
		return nil, errors.New("erosion needs at least 2 samples a side, on cells of a positive size")
	}
	if s.Fill == nil {
		return nil, errors.New("the source has no Fill")
	}
	if err := o.check(); err != nil {
		return nil, err
	}
	cells := func(extent float64) int { return max(int(math.Round(baseCells*extent/long)), 2) }
	return &Model{source: s, options: o, process: p, base: image.Pt(cells(s.Extent[0]), cells(s.Extent[1])), solving: semaphore.NewWeighted(1)}, nil
}

// Fill sets the grids of dst to a window of the terrain as sampled on the given
// number of cells. The grids share one Rect, and all but Height may be nil.
func (m *Model) Fill(ctx context.Context, cells image.Point, dst *Land) error {
	if min(cells.X, cells.Y) < 1 || max(cells.X, cells.Y) > maxCells {
		return fmt.Errorf("a terrain has from 1 to %d cells a side, not %dx%d", maxCells, cells.X, cells.Y)
	}
	if dst == nil {
		return errors.New("there is no land to fill")
	}
	if err := dst.Height.Check(dst.Flow, dst.Sediment, dst.Water, dst.Lake, dst.River); err != nil {
		return err
	}
	for _, g := range dst.grids()[1:] { // not every process leaves every trace
		if *g != nil {
			clear((*g).Data)
		}
	}
	if m.options.Strength == 0 {
		return m.source.fill(ctx, cells, dst.Height)
	}
	l := m.level(coarsestResult)
	for max(l.cells.X, l.cells.Y) < max(cells.X, cells.Y) {
		l = m.level(l.index + 1)
	}
	for _, block := range blocks(dst.Height.Rect) {
		if err := l.export(ctx, cells, block, dst); err != nil {
			return err
		}
	}
	return nil
}

// blocks cuts r into even parts, large enough that their halos cost little and
// small enough to bound memory.
func blocks(r image.Rectangle) []image.Rectangle {
	const side = 1100
	nx, ny := (r.Dx()+side-1)/side, (r.Dy()+side-1)/side
	var parts []image.Rectangle
	for j := range ny {
		for i := range nx {
			parts = append(parts, image.Rect(i*r.Dx()/nx, j*r.Dy()/ny, (i+1)*r.Dx()/nx, (j+1)*r.Dy()/ny).Add(r.Min))
		}
	}
	return parts
}

// window returns any window of the level.
func (l level) window(ctx context.Context, r image.Rectangle) (*ground, error) {
	if l.index > drainageLevel {
		return l.process.refine(ctx, l, r)
	}
	g, err := l.shared(ctx)
	if err != nil {
		return nil, err
	}
	return l.cut(g, r), nil
}

// shared is like whole, and takes the lock. The result must not be changed.
func (l level) shared(ctx context.Context) (*ground, error) {
	if err := l.solving.Acquire(ctx, 1); err != nil {
		return nil, err
	}
	defer l.solving.Release(1)
	return l.whole(ctx)
}

// whole returns all of a level up to drainageLevel. The model's lock is held.
func (l level) whole(ctx context.Context) (g *ground, err error) {
	if l.relief == 0 {
		first := l.level(1)
		input, err := first.input(ctx, first.domain())
		if err != nil {
			return nil, err
		}
		lo, hi := input.Range()
		l.lowest, l.relief = lo, max(hi-lo, 1e-20)
	}
	if l.solved[l.index] == nil {
		if g, err = l.process.solve(ctx, l); err != nil {
			return nil, err
		}
		l.solved[l.index] = g
	}
	return l.solved[l.index], nil
}

// maturity is how far the land has gone from the input: it rises smoothly from 0
// at no strength, and is nearly 1 from half strength on.
func (m *Model) maturity() float32 {
	young := float32(1 - m.options.Strength)
	return 1 - float32(young*young*young)
}

// drift is how far features may move from where the input has them, from 0 to 1.
func (m *Model) drift() float32 { return float32(exact.Smoothstep(0, 0.7, m.options.Strength)) }

func (m *Model) talus() float32 { return float32(exact.Tan(m.options.Talus)) }
