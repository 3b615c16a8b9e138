package cover

import (
	"context"
	"fmt"
	"image"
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
	sower  *scatter.Sower
	// samples is the part of the terrain that it covers, in parcels of parcelSide cells.
	samples    image.Rectangle
	parcelSide int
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
	e, err := t.ownEcology.Get(func() (*ecology, error) {
		reference, err := t.Reference(ctx, ecologyCells(max(t.Frame.Extent[0], t.Frame.Extent[1])))
		if err != nil {
			return nil, err
		}
		covered, err := over(reference)
		if err != nil {
			return nil, err
		}
		return newEcology(ctx, covered, 0, parcelCells)
	})
	if err != nil {
		return nil, err
	}
	return e.sower, nil
}

// newEcology returns the ecology of t, and of the land around it for reach times its extent each way.
func newEcology(ctx context.Context, t *Terrain, reach, parcelSide int) (_ *ecology, err error) {
	f, entries := t.Frame, t.Entries()
	margin := f.Cells.Mul(reach)
	e := &ecology{
		Terrain: t, kept: cache.New(keptBytes(len(entries))), parcelSide: parcelSide,
		samples: image.Rectangle{Min: margin.Mul(-1), Max: f.Bounds().Max.Add(margin)},
	}
	if e.lines, err = t.zones(ctx); err != nil {
		return nil, err
	}
	for i, entry := range entries {
		n, err := e.newNiche(t.Preset.Scatter[i], entry, fmt.Sprint("scatter.", i))
		if err != nil {
			return nil, err
		}
		e.niches = append(e.niches, n)
	}
	e.sower, err = scatter.New(scatter.Land{
		Extent: f.Extent, Reach: float64(reach), Origin: f.Origin, Tileable: f.Tileable && reach == 0, Habitat: e.habitat,
	}, entries)
	return e, err
}
