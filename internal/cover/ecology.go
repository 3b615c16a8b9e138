package cover

import (
	"context"
	"fmt"
	"math/bits"
	"sync"

	"github.com/terrain/terrain/internal/base/cache"
	"github.com/terrain/terrain/internal/base/exact"
	"github.com/terrain/terrain/internal/cover/scatter"
)

// keptBytes bounds the parcels that a site keeps.
const keptBytes = 48 << 20

// A site is the terrain on which scatter is decided: the planned ground, in cells that follow
// from the extent alone.
type ecology struct {
	*Terrain
	lines  *zones
	niches []*niche
	// kept holds the latest parcels. One is surveyed at a time, on all cores.
	kept      *cache.Cache
	surveying sync.Mutex
}

// ecologyCells returns the cells along the longer side of a site: 1024, or as many more or
// fewer as keep a cell between the width of a trunk and that of a copse.
func ecologyCells(extent float64) int {
	const finest, coarsest, fewest, usual, most = 1.5, 32, 64, 1024, 1 << 13
	cells := exact.Clamp(usual, min(float64(extent/(coarsest/2)), most), max(extent/finest, fewest))
	return 1 << (bits.Len(uint(cells)) - 1)
}

func (t *Terrain) zones(ctx context.Context) (*zones, error) {
	return t.layoutZones.Get(func() (*zones, error) {
		layout, err := t.Layout(ctx)
		return newZones(layout), err
	})
}

func (t *Terrain) sower(ctx context.Context) (*scatter.Sower, error) {
	return t.lazySower.Get(func() (*scatter.Sower, error) {
		s, err := t.newEcology(ctx)
		if err != nil {
			return nil, err
		}
		f := s.Frame
		ground := scatter.Land{Extent: f.Extent, Origin: f.Origin, Tileable: f.Tileable, Habitat: s.habitat}
		return scatter.New(ground, t.Entries())
	})
}

func (t *Terrain) newEcology(ctx context.Context) (*ecology, error) {
	reference, err := t.Reference(ctx, ecologyCells(max(t.Frame.Extent[0], t.Frame.Extent[1])))
	if err != nil {
		return nil, err
	}
	s := &ecology{kept: cache.New(keptBytes)}
	if s.Terrain, err = over(reference); err != nil {
		return nil, err
	}
	s.lines, err = s.zones(ctx)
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
