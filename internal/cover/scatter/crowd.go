package scatter

import (
	"context"
	"math"
	"slices"

	"github.com/terrain/terrain/internal/base/plane"
)

// widestFootprint, in metres, bounds how far one instance can matter to another.
const widestFootprint = 25

// Footprint returns the radius around an instance that other entries keep out of.
func (e Entry) Footprint(size float64) float64 {
	return min(float64(habits[e.Form].footprint*size), widestFootprint)
}

// giveWay drops the instances of an entry that touch a candidate of an earlier one.
func (s *Sower) giveWay(ctx context.Context, all []Instance, entry, earlier int) ([]Instance, error) {
	own, other := s.stands[entry], s.stands[earlier]
	if other.Form == Grass && own.Form != Grass {
		return all, nil // or a lawn would leave room for no tree
	}
	reach := own.Footprint(own.Size[1]) + other.Footprint(other.Size[1])
	// A sparse entry's plot could hold millions of a dense entry's candidates. It then gathers them around each instance only.
	const sparser = 4
	group := len(all)
	if own.Spacing > sparser*other.Spacing {
		group = 1
	}
	kept := all[:0]
	for some := range slices.Chunk(all, group) {
		box := plane.BoxOf()
		for _, in := range some {
			box = box.Union(plane.Box{Min: in.place(), Max: in.place()})
		}
		rivals := crowd{side: reach, squares: map[[2]int][]disc{}}
		if err := s.gather(ctx, rivals, earlier, box.Grown(reach)); err != nil {
			return nil, err
		}
		for _, in := range some {
			if !rivals.touches(disc{in.place(), own.Footprint(in.Size)}) {
				kept = append(kept, in)
			}
		}
	}
	return kept, nil
}

// gather adds an entry's candidates in a box, which may pass an edge at which the land wraps.
func (s *Sower) gather(ctx context.Context, c crowd, entry int, box plane.Box) error {
	turns := []float64{0}
	if s.land.Tileable {
		turns = []float64{0, -1, 1}
	}
	for _, south := range turns {
		for _, east := range turns {
			shift := plane.Point{float64(east * s.land.Extent[0]), float64(south * s.land.Extent[1])}
			part, onLand := s.land.clip(plane.Box{Min: box.Min.Plus(shift), Max: box.Max.Plus(shift)})
			if !onLand {
				continue
			}
			var found []Instance
			plots := newPlots(part, plotSide*s.stands[entry].Spacing)
			for i := range plots.count() {
				var err error
				if found, err = s.candidates(ctx, found, entry, plots.plot(i)); err != nil {
					return err
				}
			}
			for _, in := range found {
				c.add(disc{in.place().Minus(shift), s.stands[entry].Footprint(in.Size)})
			}
		}
	}
	return nil
}

func (in Instance) place() plane.Point { return plane.Point{in.East, in.South} }

type disc struct {
	centre plane.Point
	radius float64
}

// A crowd is a spatial hash of discs. A square is at least as wide as any two radii, so only neighbouring squares can touch.
type crowd struct {
	side    float64
	squares map[[2]int][]disc
}

func (c crowd) square(at plane.Point) [2]int {
	return [2]int{int(math.Floor(at[0] / c.side)), int(math.Floor(at[1] / c.side))}
}

func (c crowd) add(d disc) {
	square := c.square(d.centre)
	c.squares[square] = append(c.squares[square], d)
}

func (c crowd) touches(d disc) bool {
	middle := c.square(d.centre)
	for y := middle[1] - 1; y <= middle[1]+1; y++ {
		for x := middle[0] - 1; x <= middle[0]+1; x++ {
			for _, other := range c.squares[[2]int{x, y}] {
				if d.centre.Distance(other.centre) < d.radius+other.radius {
					return true
				}
			}
		}
	}
	return false
}
