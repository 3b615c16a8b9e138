package scatter

import (
	"context"
	"slices"

	"github.com/terrain/terrain/internal/base/exact"
	"github.com/terrain/terrain/internal/base/plane"
)

// widestFootprint, in metres, bounds how far one instance can matter to another.
const widestFootprint = 25

// Footprint returns the radius around an instance that other entries keep out of.
func (e Entry) Footprint(size float64) float64 { return habits[e.Form].footprint.at(size) }

// A footprint is the radius that other entries keep out of, as a share of an instance's size.
type footprint float64

func (f footprint) at(size float64) float64 { return min(float64(float64(f)*size), widestFootprint) }

// keepsOut reports whether a later entry gives way to e. A lawn would leave room for no tree.
func (e Entry) keepsOut(later Entry) bool {
	return !habits[e.Form].Carpets || habits[later.Form].Carpets
}

// giveWay drops the instances in one plot that touch a candidate of an earlier entry.
func (s *Sower) giveWay(ctx context.Context, all []Instance, entry int) ([]Instance, error) {
	if entry == 0 || len(all) == 0 {
		return all, nil
	}
	own := s.stands[entry]
	c := newCrowd(all, own.Entry)
	for earlier, other := range s.stands[:entry] {
		if !other.keepsOut(own.Entry) {
			continue
		}
		// A sparse entry's plot could hold millions of a dense entry's candidates. It then gathers them around each instance only.
		const sparser = 4
		boxes := []plane.Box{c.box}
		if own.Spacing > sparser*other.Spacing {
			boxes = boxes[:0]
			for _, in := range c.survivors(slices.Clone(all)) {
				boxes = append(boxes, plane.BoxOf(in.place()))
			}
		}
		for _, box := range boxes {
			if err := s.gather(ctx, earlier, box.Grown(c.widest+other.Footprint(other.Size[1])), c.evict); err != nil {
				return nil, err
			}
		}
	}
	return c.survivors(all), nil
}

// gather passes add the footprints of an entry's candidates in a box, which may pass an edge at which the land wraps.
func (s *Sower) gather(ctx context.Context, entry int, box plane.Box, add func(disc)) error {
	other, radius := s.stands[entry], habits[s.stands[entry].Form].footprint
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
			plots := newPlots(part, plotSide*other.Spacing)
			for i := range plots.count() {
				plot := plots.plot(i)
				found, err := s.candidates(ctx, entry, plot)
				if err != nil {
					return err
				}
				for k := range found {
					if in := &found[k]; in.isIn(&plot.box) {
						add(disc{in.East - shift[0], in.South - shift[1], radius.at(in.Size)})
					}
				}
			}
		}
	}
	return nil
}

func (in Instance) place() plane.Point { return plane.Point{in.East, in.South} }

type disc struct{ east, south, radius float64 }

// A crowd is the instances of one plot, in a grid of squares, from which other entries evict some.
type crowd struct {
	discs []disc
	// box is around their centres, and widest is their greatest radius.
	box    plane.Box
	widest float64

	squaresPerMetre float64
	columns, rows   int
	// Each square has a linked list of the discs that still stand. The links are indices plus 1, and 0 ends a list.
	first, next []int32
	evicted     []bool
	standing    int
}

func newCrowd(all []Instance, e Entry) *crowd {
	c := &crowd{box: plane.BoxOf(), next: make([]int32, len(all)), evicted: make([]bool, len(all)), standing: len(all)}
	radius := habits[e.Form].footprint
	for _, in := range all {
		c.discs = append(c.discs, disc{in.East, in.South, radius.at(in.Size)})
		c.box, c.widest = c.box.Union(plane.BoxOf(in.place())), max(c.widest, radius.at(in.Size))
	}
	c.squaresPerMetre = 1 / max(e.Spacing, c.widest)
	c.columns, c.rows = c.square(c.box.Max[0], 0)+1, c.square(c.box.Max[1], 1)+1
	c.first = make([]int32, c.columns*c.rows)
	for i, d := range c.discs {
		head := &c.first[c.square(d.south, 1)*c.columns+c.square(d.east, 0)]
		c.next[i], *head = *head, int32(i+1)
	}
	return c
}

// square returns the column or the row of a coordinate. It is 0 for any before the box.
func (c *crowd) square(metres float64, axis int) int {
	return max(int((metres-c.box.Min[axis])*c.squaresPerMetre), 0)
}

// evict drops the instances that a disc touches.
func (c *crowd) evict(d disc) {
	if c.standing == 0 {
		return
	}
	east, south, reach := d.east, d.south, d.radius+c.widest
	left, right := c.square(east-reach, 0), min(c.square(east+reach, 0), c.columns-1)
	for y := c.square(south-reach, 1); y <= min(c.square(south+reach, 1), c.rows-1); y++ {
		for x := left; x <= right; x++ {
			for link := &c.first[y*c.columns+x]; *link != 0; {
				i := *link - 1
				if own := &c.discs[i]; exact.Hypot(own.east-east, own.south-south) < own.radius+d.radius {
					*link, c.evicted[i], c.standing = c.next[i], true, c.standing-1
				} else {
					link = &c.next[i]
				}
			}
		}
	}
}

// survivors removes the evicted from a list of the crowd's instances.
func (c *crowd) survivors(all []Instance) []Instance {
	kept := all[:0]
	for i, in := range all {
		if !c.evicted[i] {
			kept = append(kept, in)
		}
	}
	return kept
}
