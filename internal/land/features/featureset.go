package features

import (
	"cmp"
	"math"
	"slices"

	"github.com/terrain/terrain/internal/base/exact"
	"github.com/terrain/terrain/internal/base/plane"
	"github.com/terrain/terrain/internal/land/hydro"
	"github.com/terrain/terrain/presets"
)

// A featureSet is the rivers, lakes, pads and roads that exist at one moment of planning, or the ones in some
// box. Its members never change, so an edit can keep the set that it was planned against.
type featureSet struct {
	streams []*stream
	pools   []*pool
	pads    []*builtPad
	roads   []*builtRoad
	// washes are dry, so only other washes heed them.
	washes []*stream
}

// A builtPad is a pad with its edge.
type builtPad struct {
	Pad
	edge *plane.Segments
}

// A builtRoad is a road with its line.
type builtRoad struct {
	Road
	line *plane.Segments
}

func featureSetOf(w hydro.Waters) (s featureSet) {
	for _, river := range w.Rivers {
		s.streams = append(s.streams, newStream("", river.Stations))
	}
	for _, lake := range w.Lakes {
		s.pools = append(s.pools, newPool(lake))
	}
	return s
}

// near returns the members that may matter in a box.
func (s featureSet) near(box plane.Box) featureSet {
	box = box.Grown(clearanceReach)
	isNear := func(m *stream) bool { return m.line.Box().Grown(m.widest).Overlaps(box) }
	return featureSet{
		streams: filter(s.streams, isNear), washes: filter(s.washes, isNear),
		pools: filter(s.pools, func(m *pool) bool { return m.shore.Box().Overlaps(box) }),
		pads:  filter(s.pads, func(m *builtPad) bool { return m.edge.Box().Overlaps(box) }),
		roads: filter(s.roads, func(m *builtRoad) bool { return m.line.Box().Grown(m.half(math.Inf(1))).Overlaps(box) }),
	}
}

func (s featureSet) water() featureSet { return featureSet{streams: s.streams, pools: s.pools} }
func (s featureSet) built() featureSet { return featureSet{pads: s.pads, roads: s.roads} }

// waterLevel returns the highest level of the rivers and lakes within a distance of a place, if there are any.
func (s featureSet) waterLevel(at plane.Point, distance float64) (level float64, ok bool) {
	level = math.Inf(-1)
	for _, m := range s.streams {
		if surface, isNear := m.surfaceAt(at, distance); isNear {
			level, ok = max(level, surface), true
		}
	}
	for _, m := range s.pools {
		if m.isWithin(at, distance) {
			level, ok = max(level, float64(m.Level)), true
		}
	}
	return level, ok
}

func filter[T any](all []T, keep func(T) bool) (kept []T) {
	for _, v := range all {
		if keep(v) {
			kept = append(kept, v)
		}
	}
	return kept
}

// clearanceReach is the distance, in metres, within which a new bank eases off around an earlier feature.
const clearanceReach = 12

// A clearance gives the distance from each place in a small box to the nearest of some features.
type clearance struct {
	// distances has a function for each feature that may be within reach.
	distances []func(plane.Point) float64
	reach     float64
}

// clearance returns the distances to the members near a box, up to clearanceReach.
func (s featureSet) clearance(box plane.Box, cell float64) clearance {
	return s.clearanceWithin(box, cell, clearanceReach)
}

// clearanceWithin returns the distances to the members near a box, up to a reach. Each member is widened by a
// cell's diagonal, since the triangles of a mesh run that far beyond it.
func (s featureSet) clearanceWithin(box plane.Box, cell, reach float64) clearance {
	c, margin := clearance{reach: reach}, float64(diagonal*cell)
	add := func(distance func(plane.Point) float64) { c.distances = append(c.distances, distance) }
	for _, m := range s.streams {
		if near := m.segmentsNear(box, reach+margin, cell); len(near.Indices) > 0 {
			add(func(at plane.Point) float64 { return m.outside(near, at, cell) - margin })
		}
	}
	region := func(edge *plane.Segments, margin float64) {
		if edge.Box().Grown(reach + margin).Overlaps(box) {
			near := edge.Edge(box, reach+margin)
			add(func(at plane.Point) float64 { return near.Outside(at) - margin })
		}
	}
	for _, m := range s.pools {
		region(m.shore, margin)
	}
	for _, m := range s.pads {
		region(m.edge, apron(cell))
	}
	for _, m := range s.roads {
		if near := m.line.Nearest(box, reach+m.half(cell)); len(near.Indices) > 0 {
			add(func(at plane.Point) float64 { return near.Foot(at).Distance - m.half(cell) })
		}
	}
	return c
}

// clearanceBelow is clearance for ground that stays below a level. It leaves out the bridges above that level.
func (s featureSet) clearanceBelow(box plane.Box, cell, level float64) clearance {
	c := featureSet{streams: s.streams, pools: s.pools, pads: s.pads}.clearance(box, cell)
	for _, m := range s.roads {
		near := m.line.Touching(box.Grown(c.reach + m.half(cell)))
		near.Indices = filter(near.Indices, func(i int) bool { return !m.isOnBridge(i) || m.Heights[i] <= level })
		if len(near.Indices) > 0 {
			c.distances = append(c.distances, func(at plane.Point) float64 { return near.Foot(at).Distance - m.half(cell) })
		}
	}
	return c
}

// distance returns the distance to the nearest feature, up to the reach.
func (c clearance) distance(at plane.Point) float64 {
	least := c.reach
	for _, distance := range c.distances {
		least = min(least, distance(at))
	}
	return least
}

// share returns the fraction of a change that is made at a place: 0 on an earlier feature, and 1 from the
// reach on. gap is the place's distance from the new feature, close to which the change is made in full.
func (c clearance) share(at plane.Point, gap float64) float64 {
	room := c.distance(at)
	if room <= 0 {
		return 0
	}
	return room / (room + float64(max(gap, 0)*(1-room/c.reach)))
}

// limit returns the height that ground at z gets when an edit wants it at other. It is z on an earlier feature.
func (c clearance) limit(z, other float64, at plane.Point, gap float64) float64 {
	if z == other || len(c.distances) == 0 {
		return other
	}
	return exact.Lerp(z, other, c.share(at, gap))
}

// outlineOf returns the ring of a circle or an area.
func outlineOf(s presets.Site) []plane.Point {
	if s.Area != nil {
		ring := plane.Points(s.Area)
		if last := len(ring) - 1; ring[0] == ring[last] {
			ring = ring[:last]
		}
		if plane.Area(ring) < 0 {
			slices.Reverse(ring)
		}
		return ring
	}
	const usualRadius, corners = 50, 72
	_, cos := exact.SinCos(180.0 / corners) // the ring holds the whole circle
	return plane.Circle(plane.Point(*s.Center), *cmp.Or(s.Radius, new(float64(usualRadius)))/cos, corners)
}

// noteCovered gives a note for each pad that the current feature is built on. Roads come last, so it
// cannot cover one.
func (b *builder) noteCovered(box plane.Box, covers func(plane.Point) bool) {
	for _, m := range b.near(box).pads {
		const step = 1 // metres
		places := plane.Spaced(plane.Closed(m.Outline), max(step, m.edge.Box().Span()/100))
		if i := slices.IndexFunc(places, covers); i >= 0 {
			b.notef("%s takes part of the pad %s, at %s; move one of them, or list the pad last",
				b.label, cmp.Or(m.Name, "before it"), formatPoint(places[i]))
		}
	}
}
