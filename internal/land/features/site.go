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

// A site is all that stands on the ground at one moment, or the part of it in some box. Its
// members never change, so a work can hold on to those that it found.
type site struct {
	streams []*stream
	pools   []*pool
	pads    []*platform
	roads   []*way
}

// A platform is a pad with its edge.
type platform struct {
	Pad
	edge *plane.Segments
}

// A way is a road with its line.
type way struct {
	Road
	line *plane.Segments
}

func siteOf(w hydro.Waters) (s site) {
	for _, river := range w.Rivers {
		s.streams = append(s.streams, newStream("", river.Stations))
	}
	for _, lake := range w.Lakes {
		s.pools = append(s.pools, newPool(lake))
	}
	return s
}

// near returns the members that may matter in a box.
func (s site) near(box plane.Box) site {
	box = box.Grown(keepReach)
	return site{
		filter(s.streams, func(m *stream) bool { return m.line.Box().Grown(m.widest).Overlaps(box) }),
		filter(s.pools, func(m *pool) bool { return m.shore.Box().Overlaps(box) }),
		filter(s.pads, func(m *platform) bool { return m.edge.Box().Overlaps(box) }),
		filter(s.roads, func(m *way) bool { return m.line.Box().Grown(m.half(math.Inf(1))).Overlaps(box) }),
	}
}

func (s site) water() site { return site{streams: s.streams, pools: s.pools} }
func (s site) built() site { return site{pads: s.pads, roads: s.roads} }

func filter[T any](all []T, keep func(T) bool) (kept []T) {
	for _, v := range all {
		if keep(v) {
			kept = append(kept, v)
		}
	}
	return kept
}

// keepReach is how far, in metres, banks give way around what was there before them.
const keepReach = 12

// A clearance gives how far places in a small box lie from the members of a site.
type clearance []func(plane.Point) float64

// clearance counts the samples that a mesh joins to a member as part of it.
func (s site) clearance(box plane.Box, cell float64) (c clearance) {
	margin := float64(diagonal * cell)
	for _, m := range s.streams {
		if near := m.line.Touching(box.Grown(keepReach + margin + halfOf(m.widest, cell))); near.Indices != nil {
			c = append(c, func(at plane.Point) float64 { return m.outside(near, at, cell) - margin })
		}
	}
	region := func(edge *plane.Segments, margin float64) {
		if edge.Box().Grown(keepReach + margin).Overlaps(box) {
			near := edge.Edge(box, keepReach+margin)
			c = append(c, func(at plane.Point) float64 { return near.Outside(at) - margin })
		}
	}
	for _, m := range s.pools {
		region(m.shore, margin)
	}
	for _, m := range s.pads {
		region(m.edge, apron(cell))
	}
	for _, m := range s.roads {
		if near := m.line.Nearest(box, keepReach+m.half(cell)); len(near.Indices) > 0 {
			c = append(c, func(at plane.Point) float64 { return near.Foot(at).Distance - m.half(cell) })
		}
	}
	return c
}

// distance returns that to the nearest member, up to keepReach.
func (c clearance) distance(at plane.Point) float64 {
	least := float64(keepReach)
	for _, distance := range c {
		least = min(least, distance(at))
	}
	return least
}

// share returns how much of a change is made at a place that lies a gap from its cause. It is
// 0 on a member, and 1 from keepReach on.
func (c clearance) share(at plane.Point, gap float64) float64 {
	room := c.distance(at)
	if room <= 0 {
		return 0
	}
	return room / (room + float64(max(gap, 0)*(1-room/keepReach)))
}

// toward returns the height that z gets where a change would make it another.
func (c clearance) toward(z, other float64, at plane.Point, gap float64) float64 {
	if z == other || len(c) == 0 {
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

// noteCovered tells of the pads and roads that the present feature is built on.
func (b *builder) noteCovered(box plane.Box, covers func(plane.Point) bool) {
	note := func(kind, name string, places []plane.Point) {
		if i := slices.IndexFunc(places, covers); i >= 0 {
			b.notef("%s takes part of the %s %s, at %s; move one of them, or list the %[2]s last",
				b.called, kind, cmp.Or(name, "before it"), text(places[i]))
		}
	}
	near := b.near(box)
	for _, m := range near.pads {
		const step = 1 // metres
		note("pad", m.Name, plane.Spaced(plane.Closed(m.Outline), max(step, m.edge.Box().Span()/100)))
	}
	for _, m := range near.roads {
		note("road", m.Name, m.Points)
	}
}
