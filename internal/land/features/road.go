package features

import (
	"math"
	"slices"

	"github.com/terrain/terrain/internal/base/exact"
	"github.com/terrain/terrain/internal/base/plane"
	"github.com/terrain/terrain/presets"
)

// Lengths of a road, in metres.
const (
	verge = 0.5 // level ground beside it
	// junction is how far from another road it takes that one's height.
	junction = 3
	// headroom is that of a bridge over water, and abutment how far its ends stand back from that.
	headroom, abutment = 1.2, 3
	// highestFill is where an embankment gives way to a bridge.
	highestFill = 12
)

// half returns how far the level ground reaches from the line. Coarse cells widen it, up to a point.
func (r *Road) half(cell float64) float64 {
	return max(float64(r.Width/2)+verge, min(float64(diagonal*cell), max(float64(2*r.Width), apron(cell))))
}

// isBridgeWithin reports whether the road is on a bridge at so many metres or less from a place.
func (w *builtRoad) isBridgeWithin(at plane.Point, distance float64) bool {
	reach := w.half(0) + distance
	isNear := func(p plane.Point) bool { return p.Distance(at) < reach }
	return slices.ContainsFunc(w.Bridges, func(span [2]int) bool {
		return slices.ContainsFunc(w.Points[span[0]:span[1]+1], isNear)
	})
}

func (b *builder) road(keys *presets.Road) error {
	points, err := b.course(func() ([]plane.Point, error) { return b.feasibleRoute(keys) })
	if err != nil {
		return err
	}
	road, p, stuck, err := b.graded(keys, points, 1)
	if err != nil {
		return err
	}
	if stuck != nil {
		return b.stuckAt(*stuck, keys)
	}
	road.Bridges = p.bridges(road.Heights)
	b.noteDetours(road, keys)
	for _, end := range []int{0, len(points) - 1} {
		if p.water[end] > p.ground[end] {
			b.notef("%s ends over water at %s; move that point ashore", b.label, formatPoint(points[end]))
		}
	}
	b.edits = append(b.edits, b.roadbed(road, p, exact.Tan(keys.Bank)))
	b.roads = append(b.roads, road)
	b.includeHeights(road.Heights...)
	return nil
}

// graded returns a road within a share of its grade, or else a place at which it is stuck.
func (b *builder) graded(
	keys *presets.Road, points []plane.Point, share float64,
) (*builtRoad, profile, *plane.Point, error) {
	road := &builtRoad{Road{Name: keys.Name, Width: keys.Width, Points: points}, plane.Line(points)}
	p, err := b.profileOf(road)
	if err != nil {
		return nil, p, nil, err
	}
	heights, stuck := p.grade(float64(share * keys.Grade / 100))
	if stuck >= 0 {
		return nil, p, &points[stuck], nil
	}
	road.Heights = heights
	return road, p, nil, nil
}

// feasibleRoute tries other routes for as long as one cannot meet all that it passes. The router
// looks only at the ends of its strides, so it may miss a corner of a pad, say.
func (b *builder) feasibleRoute(keys *presets.Road) ([]plane.Point, error) {
	const tries = 12
	const margin = 0.98 // of the grade, since the finished ground differs a little from size to size
	var avoided []plane.Point
	for range tries {
		points, err := b.route(keys, avoided)
		if err != nil {
			return nil, err
		}
		_, _, stuck, err := b.graded(keys, points, margin)
		if err != nil || stuck == nil {
			return points, err
		}
		avoided = append(avoided, *stuck)
	}
	return nil, b.stuckAt(avoided[0], keys)
}

func (b *builder) stuckAt(place plane.Point, keys *presets.Road) error {
	return b.errorf("grade", "cannot meet the pads, roads and water near %s within %g%%; "+
		"allow a steeper grade, or add a point that takes it another way", formatPoint(place), keys.Grade)
}

// roadbed returns the edit of a road. Under a bridge it only cuts.
func (b *builder) roadbed(road *builtRoad, p profile, gradient float64) edit {
	reach, fills := make([]float64, len(road.Points)), make([]float64, len(road.Points))
	for i, z := range road.Heights {
		reach[i], fills[i] = reachOf(max(z-p.lowest[i], p.highest[i]-z), gradient), 1
	}
	for _, bridge := range road.Bridges {
		for i := bridge[0]; i <= bridge[1]; i++ {
			if !p.isSpanned(i, road.Heights[i]) && (i == bridge[0] || i == bridge[1]) {
				continue // an abutment
			}
			reach[i], fills[i] = reachOf(max(p.highest[i]-road.Heights[i], 0), gradient), 0
		}
	}
	widths := slices.Repeat([]float64{road.Width}, len(reach))
	c := newCorridor(road.Points, widths, upperEnvelope(reach, float64(p.step/2)), road.Heights, fills)
	bounds := c.line.Box().Grown(c.farthest + road.half(0))
	kept := b.near(bounds)
	return edit{bounds, func(box plane.Box, cell float64) brush {
		half := road.half(cell)
		near := c.near(box, half)
		if len(near.Indices) == 0 {
			return nil
		}
		room, meet := kept.clearance(box, cell), kept.junctions(box, cell)
		return func(s *sample, at plane.Point) {
			f, ok := c.flank(near, at, half)
			if !ok {
				return
			}
			level, fills := meet(at, f.values[0]), min(float64(2*f.values[1]), 1)
			z := slopes(level, gradient, max(f.gap, 0)).opened(f.share).fit(s.z)
			if z > s.z && fills < 1 {
				z = exact.Lerp(s.z, z, fills)
			}
			if f.gap <= 0 && z == level && room.share(at, 0) > 0 {
				s.pave(z)
			} else if z != s.z {
				s.embank(room.limit(s.z, z, at, f.gap))
			}
		}
	}}
}

// junctions returns a function that eases a height into that of the nearest road.
func (s featureSet) junctions(box plane.Box, cell float64) func(at plane.Point, z float64) float64 {
	parts := make([]plane.Part, len(s.roads))
	for i, other := range s.roads {
		parts[i] = other.line.Nearest(box, other.half(cell)+junction)
	}
	return func(at plane.Point, z float64) float64 {
		least, level := math.Inf(1), z
		for i, other := range s.roads {
			foot := parts[i].Foot(at)
			if gap := foot.Distance - other.half(cell); gap < min(least, junction) {
				least, level = gap, foot.Of(other.Heights)
			}
		}
		return exact.Lerp(level, z, exact.Smoothstep(0, junction, least))
	}
}
