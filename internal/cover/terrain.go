// Package cover lays on the land what is not ground: surfaces, with their colours, and scatter.
package cover

import (
	"cmp"
	"context"
	"image"

	"github.com/terrain/terrain/internal/base/work"
	"github.com/terrain/terrain/internal/land"
	"github.com/terrain/terrain/internal/plan"
)

// A Terrain is land with its surfaces and scatter. It is safe for use by many goroutines.
type Terrain struct {
	land.Terrain
	*colouring
	*shared
}

// shared is made when surfaces or scatter first need it. It does not depend on the size or
// the moment, so all copies of a terrain use the same.
type shared struct {
	layoutZones     work.Lazy[*zones]
	ownEcology      work.Lazy[*ecology]
	backdrop        work.Lazy[*land.Terrain]
	backdropEcology work.Lazy[*ecology]
}

// Build makes the terrain of a plan.
func Build(ctx context.Context, p *plan.Plan) (*Terrain, error) {
	p.Report("surveying the land", 0)
	p.NoteSampling()
	if err := CheckRules(p); err != nil {
		return nil, err
	}
	ground, err := land.Build(ctx, p)
	if err != nil {
		return nil, err
	}
	t, err := over(ground)
	if err != nil {
		return nil, err
	}
	return t, t.checkOwnMaterials(ctx)
}

func over(ground *land.Terrain) (*Terrain, error) {
	colours, err := newColouring(ground)
	if err != nil {
		return nil, err
	}
	t := &Terrain{*ground, colours, new(shared)}
	return t, t.dress()
}

// Check reports the faults that [Build] would find, without its work.
func Check(ctx context.Context, p *plan.Plan) error { return cmp.Or(land.Check(ctx, p), CheckRules(p)) }

// on returns t's cover on another view of its land.
func (t *Terrain) on(ground *land.Terrain) *Terrain {
	if ground == &t.Terrain {
		return t
	}
	return &Terrain{*ground, t.colouring, t.shared}
}

// Coarsened returns the same terrain with at most the given cells a side.
func (t *Terrain) Coarsened(cells int) *Terrain { return t.on(t.Terrain.Coarsened(cells)) }

// At returns the terrain at a share of the way around its loop.
func (t *Terrain) At(phase float64) *Terrain { return t.on(t.Terrain.At(phase)) }

// WithCells returns the same terrain divided into other cells.
func (t *Terrain) WithCells(cells image.Point) *Terrain {
	out := *t
	out.Frame.Cells = cells
	return &out
}
