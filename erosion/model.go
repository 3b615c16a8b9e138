package erosion

import (
	"context"
	"errors"
	"image"
	"io"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/internal/land/geomorph"
)

// A Source is the ground before erosion, at any resolution.
type Source struct {
	// Extent is the terrain's width and depth in metres.
	Extent [2]float64
	// Fill sets dst to a window of the terrain as sampled on the given number of
	// cells. The window may reach beyond the terrain's edges.
	Fill func(ctx context.Context, cells image.Point, dst *heightmap.Grid) error
}

// A Model is an eroded terrain of which any window can be made. It is safe for
// use by many goroutines, and solves its coarse levels when they are first needed.
type Model struct {
	ground *geomorph.Model
	// water is nil if the model has no rivers or lakes.
	water *geomorph.Model
}

// New returns the model of a terrain that rivers and weather have worn.
func New(s Source, o Options) (*Model, error) {
	m, err := newModel(s, o, geomorph.New)
	if err == nil && o.Strength > 0 {
		m.water = geomorph.NewWater(m.ground.Fill, []*geomorph.Model{m.ground})
	}
	return m, err
}

// NewThermal returns the model of a terrain whose steep slopes have crumbled.
func NewThermal(s Source, o Options) (*Model, error) { return newModel(s, o, geomorph.NewThermal) }

// NewFlow returns a model whose Flow says where water runs on a terrain that is
// not eroded. Of the options it uses SeaLevel and Tileable.
func NewFlow(s Source, o Options) (*Model, error) { return newModel(s, o, geomorph.NewFlow) }

func newModel(s Source, o Options, build geomorph.Builder) (*Model, error) {
	ground, err := build(geomorph.Source{Extent: s.Extent, Fill: s.Fill}, o.internal())
	if err != nil {
		return nil, err
	}
	return &Model{ground: ground}, nil
}

// Fill sets the grids of dst to a window of the terrain as sampled on the given
// number of cells. The grids share one Rect, and all but Height may be nil.
func (m *Model) Fill(ctx context.Context, cells image.Point, dst *Land) error {
	if dst == nil {
		return errors.New("there is no land to fill")
	}
	if err := dst.Height.Check(dst.Water); err != nil {
		return err
	}
	land := geomorph.Land{Height: dst.Height, Flow: dst.Flow, Sediment: dst.Sediment, River: dst.Water}
	if err := m.ground.Fill(ctx, cells, land); err != nil {
		return err
	}
	if m.water == nil {
		if dst.Water != nil {
			clear(dst.Water.Data)
		}
		return nil
	}
	if dst.Water == nil {
		return m.water.Carve(ctx, cells, land)
	}
	land.Lake = heightmap.New(dst.Water.Rect, dst.Water.Cell)
	if err := m.water.Carve(ctx, cells, land); err != nil {
		return err
	}
	land.AddLakesToRivers(float32(m.water.SeaLevel))
	return nil
}

// Save writes the levels that the model has solved so far, for [Model.Load]. The
// encoding is a cache, not a file format: it may change with any release.
func (m *Model) Save(w io.Writer) error {
	if err := m.ground.Save(w); err != nil || m.water == nil {
		return err
	}
	return m.water.Save(w)
}

// Load restores what a model with the same source and options has saved, so that it is not solved again.
func (m *Model) Load(r io.Reader) error {
	if err := m.ground.Load(r); err != nil || m.water == nil {
		return err
	}
	return m.water.Load(r)
}
