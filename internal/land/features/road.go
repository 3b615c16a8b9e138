package features

import (
	"math"
	"slices"

	"github.com/terrain/terrain/internal/base/exact"
	"github.com/terrain/terrain/internal/base/plane"
	"github.com/terrain/terrain/presets"
)

// Dimensions of a road, in metres.
const (
	// verge is the level ground on each side.
	verge = 0.5
	// junction is the distance over which a road eases into the height of a road that it meets.
	junction = 3
	// headroom is a bridge's height above water, and abutment the distance from the water to its ends.
	headroom, abutment = 1.2, 3
	// highestFill is the tallest embankment. A higher road is a bridge.
	highestFill = 12
)

// half returns the half width of the level ground. Coarse cells widen it so that some samples lie
// on the road, but to no more than twice the width.
func (r *Road) half(cell float64) float64 {
	return max(float64(r.Width/2)+verge, min(float64(diagonal*cell), max(float64(2*r.Width), apron(cell))))
}

// isBridgeWithin reports whether the edge of one of the road's bridges lies within distance of a point.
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
	road := &builtRoad{Road{Name: keys.Name, Width: keys.Width, Points: points}, plane.Line(points)}
	p, err := b.profileOf(road)
	if err != nil {
		return err
	}
	if i, isStuck := p.conflict(keys.Grade / 100); isStuck {
		return b.stuckAt(points[i], keys)
	}
	road.Heights = p.grade(keys.Grade / 100)
	road.Bridges = p.bridges(road.Heights)
	b.noteDetours(road, keys)
	for _, end := range []int{0, len(points) - 1} {
		if at := p.sections[end]; at.isWet && at.water > at.ground {
			b.notef("%s ends over water at %s; move that point ashore", b.label, formatPoint(points[end]))
		}
	}
	b.edits = append(b.edits, b.roadbed(road, p, exact.Tan(keys.Bank)))
	b.roads = append(b.roads, road)
	b.includeHeights(road.Heights...)
	return nil
}

// feasibleRoute returns a route that can meet every pad and road on its way within the grade. The
// router looks only at the ends of its strides and may miss the corner of a pad, so each route is
// checked, and the next try avoids the place where the last one failed.
func (b *builder) feasibleRoute(keys *presets.Road) ([]plane.Point, error) {
	const tries = 12
	const margin = 0.98 // of the grade, since the finished ground differs a little from size to size
	var avoided []plane.Point
	for range tries {
		points, err := b.route(keys, avoided)
		if err != nil {
			return nil, err
		}
		p, err := b.profileOf(&builtRoad{Road{Width: keys.Width, Points: points}, plane.Line(points)})
		if err != nil {
			return nil, err
		}
		i, isStuck := p.conflict(margin * keys.Grade / 100)
		if !isStuck {
			return points, nil
		}
		avoided = append(avoided, points[i])
	}
	return nil, b.stuckAt(avoided[0], keys)
}

func (b *builder) stuckAt(place plane.Point, keys *presets.Road) error {
	return b.errorf("grade", "cannot meet the pads, roads and water near %s within %g%%; "+
		"allow a steeper grade, or add a point that takes it another way", formatPoint(place), keys.Grade)
}

// roadbed returns the edit that cuts and fills a road. Under a bridge it only cuts.
func (b *builder) roadbed(road *builtRoad, p profile, gradient float64) edit {
	reach, fills := make([]float64, len(road.Points)), make([]float64, len(road.Points))
	for i, z := range road.Heights {
		reach[i], fills[i] = reachOf(max(z-p.sections[i].lowest, p.sections[i].highest-z), gradient), 1
	}
	for _, bridge := range road.Bridges {
		for i := bridge[0]; i <= bridge[1]; i++ {
			if !p.sections[i].needsBridge(road.Heights[i]) && (i == bridge[0] || i == bridge[1]) {
				continue // an abutment
			}
			reach[i], fills[i] = reachOf(max(p.sections[i].highest-road.Heights[i], 0), gradient), 0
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

// junctions returns a function that eases a height toward the surface of the nearest road in the set.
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
