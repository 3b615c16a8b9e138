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

// An ecology decides where scatter may stand. It reads the reference terrain, whose cells follow from
// the extent alone, so that the same trees stand at every size.
type ecology struct {
	*Terrain
	lines  *zones
	niches []*niche
	// kept holds the latest parcels. One is surveyed at a time, on all cores.
	kept      *cache.Cache
	surveying sync.Mutex
}

// ecologyCells returns the cells along the longer side of the reference terrain. It is usually 1024,
// and is halved or doubled to keep a cell between about 1.5 and 32 m.
func ecologyCells(extent float64) int {
	const finestCell, coarsestCell = 1.5, 32 // metres: a trunk, and a copse
	const fewest, usual, most = 64, 1024, 1 << 13
	cells := exact.Clamp(usual, min(float64(extent/(coarsestCell/2)), most), max(extent/finestCell, fewest))
	return 1 << (bits.Len(uint(cells)) - 1)
}

// gridBytes is the memory of one grid of a parcel.
const gridBytes = 4 * (parcelCells + 3) * (parcelCells + 3)

// keptBytes returns room for all the parcels of a usual reference terrain, however many entries
// there are. With less, each entry would survey them all again.
func keptBytes(entries int) int64 {
	const parcels, sharedGrids, gridsPerEntry = 17, int(measureCount) + 2, 2
	return int64(parcels * (sharedGrids + gridsPerEntry*entries) * gridBytes)
}

func (t *Terrain) zones(ctx context.Context) (*zones, error) {
	return t.layoutZones.Get(func() (*zones, error) {
		layout, err := t.Layout(ctx)
		return newZones(layout), err
	})
}

func (t *Terrain) sower(ctx context.Context) (*scatter.Sower, error) {
	return t.lazySower.Get(func() (*scatter.Sower, error) {
		e, err := t.newEcology(ctx)
		if err != nil {
			return nil, err
		}
		f := e.Frame
		ground := scatter.Land{Extent: f.Extent, Origin: f.Origin, Tileable: f.Tileable, Habitat: e.habitat}
		return scatter.New(ground, t.Entries())
	})
}

func (t *Terrain) newEcology(ctx context.Context) (*ecology, error) {
	reference, err := t.Reference(ctx, ecologyCells(max(t.Frame.Extent[0], t.Frame.Extent[1])))
	if err != nil {
		return nil, err
	}
	e := &ecology{kept: cache.New(keptBytes(len(t.Preset.Scatter)))}
	if e.Terrain, err = over(reference); err != nil {
		return nil, err
	}
	e.lines, err = e.zones(ctx)
	if err != nil {
		return nil, err
	}
	for i, entry := range t.Entries() {
		n, err := e.newNiche(t.Preset.Scatter[i], entry, fmt.Sprint("scatter.", i))
		if err != nil {
			return nil, err
		}
		e.niches = append(e.niches, n)
	}
	return e, nil
}
