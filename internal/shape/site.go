package shape

import (
	"context"
	"fmt"
	"math/bits"
	"sync"

	"github.com/terrain/terrain/internal/base/cache"
	"github.com/terrain/terrain/internal/base/exact"
	"github.com/terrain/terrain/internal/base/work"
	"github.com/terrain/terrain/internal/cover/scatter"
	"github.com/terrain/terrain/internal/land/geomorph"
	"github.com/terrain/terrain/internal/land/landform"
	"github.com/terrain/terrain/presets"
)

// keptBytes bounds the parcels that a site keeps.
const keptBytes = 48 << 20

// A site is the terrain on which scatter is decided: the planned ground, in cells that follow
// from the extent alone.
type site struct {
	*Terrain
	lines  *zones
	niches []*niche
	// kept holds the latest parcels. One is surveyed at a time, on all cores.
	kept      *cache.Cache
	surveying sync.Mutex
}

// siteCells returns the cells along the longer side of a site: 1024, or as many more or
// fewer as keep a cell between the width of a trunk and that of a copse.
func siteCells(extent float64) int {
	const finest, coarsest, fewest, usual, most = 1.5, 32, 64, 1024, 1 << 13
	cells := exact.Clamp(usual, min(float64(extent/(coarsest/2)), most), max(extent/finest, fewest))
	return 1 << (bits.Len(uint(cells)) - 1)
}

// placing is what surfaces and scatter work out when they first need it. All sizes and moments
// of a terrain share it.
type placing struct {
	layoutZones work.Lazy[*zones]
	siteSower   work.Lazy[*scatter.Sower]
}

func (t *Terrain) zones(ctx context.Context) (*zones, error) {
	return t.layoutZones.Get(func() (*zones, error) {
		layout, err := t.Layout(ctx)
		return newZones(layout), err
	})
}

func (t *Terrain) sower(ctx context.Context) (*scatter.Sower, error) {
	return t.siteSower.Get(func() (*scatter.Sower, error) {
		s, err := t.newSite(ctx)
		if err != nil {
			return nil, err
		}
		f := s.Frame
		land := scatter.Land{Extent: f.Extent, Origin: f.Origin, Tileable: f.Tileable, Habitat: s.habitat}
		return scatter.New(land, t.Entries())
	})
}

func (t *Terrain) newSite(ctx context.Context) (*site, error) {
	land, err := t.standIn(ctx)
	if err != nil {
		return nil, err
	}
	s := &site{Terrain: land, kept: cache.New(keptBytes)}
	s.lines, err = land.zones(ctx)
	if err != nil {
		return nil, err
	}
	for i, e := range t.Entries() {
		n, err := s.newNiche(t.Preset.Scatter[i], e, fmt.Sprint("scatter.", i))
		if err != nil {
			return nil, err
		}
		s.niches = append(s.niches, n)
	}
	return s, nil
}

// standIn returns much the same terrain, which is one and the same whatever t's size.
func (t *Terrain) standIn(ctx context.Context) (*Terrain, error) {
	b := builder{t.Quiet(), t.Frame.WithSide(siteCells(max(t.Frame.Extent[0], t.Frame.Extent[1])))}
	b.Progress, b.Global, b.frame.Time = nil, nil, 0
	// The rough stretch of the planned ground would move a shore that no step holds at sea level.
	if p := t.Preset; p.Normalize && p.Elevation != nil && p.Elevation[0] < p.SeaLevel && b.pivot() == nil {
		cells := b.frame.WithSide(landform.FineSurvey).Cells
		b.Preset.Size = &presets.Size{cells.X + 1, cells.Y + 1}
		land, err := b.Terrain(ctx)
		if err == nil {
			land.Frame = b.frame
		}
		return land, err
	}
	planned, err := t.planned(ctx)
	if err != nil {
		return nil, err
	}
	ground := planned.Stage
	land := &Terrain{
		Plan: b.Plan, Frame: b.frame, stage: ground, traced: ground, built: planned.built, placing: new(placing),
	}
	if !ground.Has.Has(landform.Flow) {
		at := b.setting(0)
		at.Share = func(m *geomorph.Model) (*geomorph.Model, error) { return m, nil }
		land.traced, err = ground.WithFlow(at)
	}
	if err != nil {
		return nil, err
	}
	land.colouring, err = b.colouring(stage{Stage: ground})
	return land, err
}
