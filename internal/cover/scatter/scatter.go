// Package scatter spreads trees and rocks over land.
//
// Each entry has fixed candidates, in blue noise. Whether a candidate is kept depends only on the land at
// its own place, and on the candidates of earlier entries that touch it. So any box can be
// sown alone, and a change to the land moves nothing elsewhere.
package scatter

import (
	"cmp"
	"context"
	"runtime"
	"slices"

	"github.com/terrain/terrain/internal/asset/model"
	"github.com/terrain/terrain/internal/base/cache"
	"github.com/terrain/terrain/internal/base/plane"
	"github.com/terrain/terrain/internal/base/work"
)

// An Instance is one tree or rock.
type Instance struct {
	// East and South are metres from the north-west corner, and Height is the ground's height there.
	East, South, Height float64
	// Yaw is in degrees clockwise from north, and Size is its own height in metres.
	Yaw, Size float64
}

// An Entry is one kind of instance.
type Entry struct {
	Name string
	Form model.Form
	// Files are the user's own models. With none, the form is drawn.
	Files []string
	// Tilt is how far instances lean with the slope, from 0 to 1.
	Tilt float64
	Seed uint64
	// Spacing is the mean distance between neighbours where they are densest.
	Spacing float64
	Size    [2]float64
	// Cover is the share of suitable ground outside clearings, and Clumps is how unevenly
	// the instances stand there. Both run from 0 to 1.
	Cover, Clumps float64
	// Listed says that its instances are written, and not only their density.
	Listed bool
}

// Variants returns how many models the entry has.
func (e Entry) Variants() int { return cmp.Or(len(e.Files), model.Variants) }

// A Habitat says how well a place suits an entry, from 0 to 1. It is for one goroutine.
type Habitat func(at plane.Point) float64

// Land is what entries are spread over.
type Land struct {
	Extent, Origin [2]float64
	Tileable       bool
	// Reach is how far instances go on beyond each edge, in multiples of the extent.
	Reach float64
	// Habitat returns an entry's habitat within a box on the land, or nil if nothing there suits it.
	Habitat func(ctx context.Context, entry int, box plane.Box) (Habitat, error)
}

// A Sower places instances. It is safe for use by many goroutines.
type Sower struct {
	land   Land
	stands []*stand
	// kept holds batches of candidates.
	kept *cache.Cache
}

// New returns a sower in which earlier entries have the first claim to a place.
func New(land Land, entries []Entry) (*Sower, error) {
	s := &Sower{land: land, kept: cache.New(max(leastKeptBytes, keptBytesPerEntry*int64(len(entries))))}
	if land.Tileable {
		s.land.Origin = [2]float64{} // the patterns begin at the edges at which they wrap
	}
	for _, e := range entries {
		stand, err := newStand(e, s.land)
		if err != nil {
			return nil, err
		}
		s.stands = append(s.stands, stand)
	}
	return s, nil
}

// Sow calls visit with batches of an entry's instances in a box, in a fixed order. Their heights
// are left at 0. The box includes its north and west edges only.
func (s *Sower) Sow(ctx context.Context, entry int, box plane.Box, visit func([]Instance) error) error {
	box, onLand := s.land.clip(box)
	if !onLand {
		return nil
	}
	plots := newPlots(box, plotSide*s.stands[entry].Spacing)
	const plotsToAWorker = 4 // so that full and empty plots even out
	sown := make([][]Instance, plotsToAWorker*runtime.GOMAXPROCS(0))
	for first := 0; first < plots.count(); first += len(sown) {
		round := sown[:min(len(sown), plots.count()-first)]
		err := work.Each(ctx, len(round), func(i int) (err error) {
			round[i], err = s.sowPlot(ctx, entry, plots.plot(first+i))
			return err
		})
		for i := 0; i < len(round) && err == nil; i++ {
			err = visit(round[i])
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (s *Sower) sowPlot(ctx context.Context, entry int, p plot) ([]Instance, error) {
	all, err := s.candidates(ctx, entry, p)
	if err != nil {
		return nil, err
	}
	all = slices.DeleteFunc(slices.Clone(all), func(in Instance) bool { return !in.isIn(&p.box) })
	return s.giveWay(ctx, all, entry)
}

// clip returns the part of a box that is on the land, and whether there is any.
func (l Land) clip(b plane.Box) (plane.Box, bool) {
	margin := plane.Point(l.Extent).Times(l.Reach)
	b = b.Within(plane.Box{Min: plane.Point{}.Minus(margin), Max: margin.Plus(l.Extent)})
	return b, b.Min[0] < b.Max[0] && b.Min[1] < b.Max[1]
}
