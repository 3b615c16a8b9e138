package features

import (
	"cmp"
	"math"
	"slices"

	"github.com/terrain/terrain/internal/base/choices"
	"github.com/terrain/terrain/internal/base/plane"
	"github.com/terrain/terrain/internal/land/hydro"
)

// A body is a new river or lake, as the streams around it see it.
type body struct {
	// basin returns the edit that digs the body, and keeps clear of the kept features.
	basin func(kept featureSet) edit
	// nearest returns where a stream would join it from a place, and how far outside its water that lies.
	nearest func(at plane.Point) (join hydro.Station, outside float64)
	// spillway returns the level of a stream that has left a lake, at a gap from its water. A river has none.
	spillway func(gap float64) float64
	// A stream that comes within captureReach of the water joins it. Below that place, a natural stream's
	// bed is dry for at most longestDryBed.
	captureReach, longestDryBed float64
}

func (b body) isLake() bool { return b.spillway != nil }

// A stop is a stream's station, with what a new body does to it.
type stop struct {
	hydro.Station
	// moved is how far the basin would move its banks, and outside how far it lies from the body's water.
	moved, outside float64
	// inLake says that it lies in an older lake, whose level it has to keep.
	inLake bool
	// recut says that it needs a new channel.
	recut bool
}

func (s stop) isMoved() bool { return math.Abs(s.moved) > negligibleHeight }

// mostBackwater is how far, in metres, a body may raise a stream that flows into it. A lower stream cannot
// join it.
const mostBackwater = 0.5

// rapidsGradient is the gradient at which a stream is led up or down to another level.
const rapidsGradient = 0.12

// A capture is what becomes of the streams in a basin.
type capture struct {
	body
	// bare is the basin as if no stream were in the way, and lakes are the older lakes near it.
	bare  edit
	lakes featureSet
	// mouths are the places at which streams end, other than at the edge of the terrain.
	mouths map[plane.Point]bool
	dry    [][]hydro.Station
	// These tell that a stream ends at a place, is too low to flow in there, or is lowered as far as there.
	noteCut, noteDammed, noteDeepened func(m *stream, at plane.Point)
}

// capture digs a body, and calls enter to add it to the features. The given streams join the body
// where they come near it. Elsewhere its basin keeps clear of them.
func (b *builder) capture(body body, streams []*stream, enter func()) error {
	for _, m := range streams {
		b.remove(m)
	}
	c := capture{body: body, bare: body.basin(b.featureSet), mouths: map[plane.Point]bool{}}
	c.noteCut = func(m *stream, at plane.Point) { b.noteEarlyEnd(m.label, b.label, at) }
	c.noteDammed = func(m *stream, at plane.Point) {
		b.notef("%s stands above %s, and blocks it at %s; move it, or lower its level", b.label, m.title(), formatPoint(at))
	}
	c.noteDeepened = func(m *stream, at plane.Point) {
		b.notef("%s lies below %s, and deepens its bed as far as %s; move it off that river, or raise it",
			b.label, m.title(), formatPoint(at))
	}
	c.lakes.pools = b.near(c.bare.box).pools
	for _, m := range slices.Concat(streams, b.near(c.bare.box.Grown(body.longestDryBed)).streams) {
		c.mouths[m.mouth().Place] = b.footprint().Grown(-1).Holds(m.mouth().Place)
	}
	// Tributaries come first, since they decide where a captured stream has water again.
	slices.SortStableFunc(streams, func(a, b *stream) int { return cmp.Compare(b.mouth().Surface, a.mouth().Surface) })
	kept := b.near(c.bare.box)
	var regraded []regradedStream
	for _, m := range streams {
		for _, course := range c.follow(m) {
			r := regradedStream{stream: m.with(stationsOf(course)), stops: course}
			b.add(r.stream)
			kept.add(r.unchanged()...)
			regraded = append(regraded, r)
		}
	}
	b.edits = append(b.edits, body.basin(kept))
	enter()
	b.drain(c.dry...)
	return b.recutAll(regraded, !body.isLake())
}

func (c *capture) stops(m *stream) (stops []stop) {
	for _, s := range m.stationsIn(c.bare.box) {
		at := stop{Station: s, outside: math.Inf(1)}
		if c.bare.box.Holds(s.Place) {
			bank := float64(s.Surface) + bankHeight(float64(s.Depth))
			_, at.outside = c.nearest(s.Place)
			if c.isLake() { // a stream is in a lake as soon as their waters touch
				at.outside -= touchingDistance(s)
			}
			at.moved = c.bare.heightAt(s.Place, bank) - bank
			_, at.inLake = c.lakes.waterLevel(s.Place, 1)
		}
		stops = append(stops, at)
	}
	return stops
}

func stationsOf(stops []stop) []hydro.Station {
	return choices.Names(stops, func(s stop) hydro.Station { return s.Station })
}

func (c *capture) isNear(s stop) bool { return s.outside < c.captureReach+float64(s.Width/2) }

func (s stop) isInWater() bool { return s.outside <= 0 }

// isFar reports whether a place is so far from the body that a designer would expect no change there.
func (c *capture) isFar(at plane.Point) bool {
	const far = 80 // metres
	_, outside := c.nearest(at)
	return outside > far
}

// follow walks down a stream, and returns the stretches of it that still carry water.
func (c *capture) follow(m *stream) (courses [][]stop) {
	var course []stop
	end := func() {
		if stations := stationsOf(course); isTooShort(stations) {
			c.dry = append(c.dry, stations)
		} else {
			courses = append(courses, course)
		}
		course = nil
	}
	stops := c.stops(m)
	if m.isPlaced() && !c.isLake() {
		stops = c.fork(stops)
	}
	for i := 0; i < len(stops); {
		if !c.isNear(stops[i]) {
			course, i = append(course, stops[i]), i+1
			continue
		}
		_, near := runAround(stops[i:], 0, c.isNear)
		at := i + entry(stops[i:i+near])
		if c.passesBy(m, stops[at], i+near == len(stops)) {
			course, i = append(course, stops[i:i+near]...), i+near
			continue
		}
		// Any stream flows on through a lake, and a placed one across a river.
		var outflow []stop
		flowsOn := c.isLake() || m.isPlaced() && i+near < len(stops)
		if flowsOn {
			outflow, flowsOn = c.outflow(stops[at:])
		}
		var joins bool
		if course, joins = c.lead(append(course, stops[i:at+1]...), flowsOn); !joins {
			if c.isLake() && len(course) > 0 {
				c.noteDammed(m, stops[at].Place)
			}
			end()
		}
		if flowsOn {
			if last := stops[at+len(outflow)]; c.isLake() && c.isFar(last.Place) {
				c.noteDeepened(m, last.Place)
			}
			course, i = append(course, outflow...), at+1+len(outflow)
			continue
		}
		if m.isPlaced() && stops[at].Distance(m.mouth().Place) > earlyEnd(m.widest) {
			c.noteCut(m, stops[at].Place)
		}
		end()
		i = c.abandon(stops, at, m.isPlaced())
	}
	end()
	return courses
}

// entry returns the stop at which a stream near the body leaves its own course: the first in the water, or
// else the nearest to it.
func entry(stops []stop) int {
	if i := slices.IndexFunc(stops, stop.isInWater); i >= 0 {
		return i
	}
	return slices.Index(stops, slices.MinFunc(stops, func(a, b stop) int { return cmp.Compare(a.outside, b.outside) }))
}

// passesBy reports whether a stream keeps its course, given its nearest stop, and whether it ends near the body.
// Only brooks are led into water that they do not touch, and a placed river if it ends there.
func (c *capture) passesBy(m *stream, nearest stop, endsNear bool) bool {
	join, _ := c.nearest(nearest.Place)
	switch {
	case nearest.isInWater():
		return false
	case nearest.Surface < join.Surface-mostBackwater:
		return true
	case m.isPlaced():
		return !endsNear
	}
	return c.isLake() && nearest.Width > brookWidth
}

// fork extends a stream that starts beside a new river upstream, so that it flows out of that river.
func (c *capture) fork(stops []stop) []stop {
	source := stops[0]
	join, _ := c.nearest(source.Place)
	if !c.isNear(source) || join.Place == source.Place || join.Surface < source.Surface-deepestOutflow {
		return stops
	}
	var link []stop
	for _, place := range plane.Spaced([]plane.Point{join.Place, source.Place}, finestStation) {
		s := source
		s.Place, s.Surface = place, max(s.Surface, join.Surface)
		_, s.outside = c.nearest(place)
		link = append(link, s)
	}
	return append(link[:len(link)-1], stops...)
}

// lead brings a course into the body, and extends it if it ends outside. A course that is too low to flow in
// is cut off short of the basin. One that does not flow on ends on a river's centre line.
func (c *capture) lead(course []stop, flowsOn bool) (_ []stop, joins bool) {
	last := course[len(course)-1]
	join, _ := c.nearest(last.Place)
	first, _ := runAround(course, len(course)-1, func(s stop) bool { return s.isMoved() || c.isNear(s) })
	if last.Surface < join.Surface-mostBackwater || !flowsOn && last.isInWater() && len(course) == 1 {
		c.dry = append(c.dry, stationsOf(course[max(first-1, 0):]))
		return course[:first], false
	}
	if !last.isInWater() {
		var reach []plane.Point
		reach, join = c.bend(course[max(len(course)-2, 0)].Place, last.Place, join)
		for _, place := range reach {
			last.Place = place
			_, last.outside = c.nearest(place)
			course = append(course, last)
		}
	} else if !flowsOn && last.Place != join.Place {
		last.Place = join.Place
		course = append(course, last)
	}
	regrade(course, first, join.Surface)
	return course, true
}

// bend returns a curve from a stream's last point, from, into the body. The point before that gives its
// heading.
func (c *capture) bend(before, from plane.Point, nearest hydro.Station) (reach []plane.Point, join hydro.Station) {
	const ahead, segments = 0.6, 8
	guide := from.Plus(from.Minus(before).Unit().Times(float64(ahead * from.Distance(nearest.Place))))
	join, outside := c.nearest(guide)
	if outside < 0 {
		join, guide = nearest, from
	}
	for k := range segments {
		t := float64(k) / segments
		reach = append(reach, from.Toward(guide, t).Toward(guide.Toward(join.Place, t), t))
	}
	return plane.Spaced(append(reach, join.Place), finestStation)[1:], join
}

// abandon dries a stream below the stop at which it was captured. It returns the stop at which the stream has
// water again: the next confluence or lake, or else the end of the longest dry bed.
func (c *capture) abandon(stops []stop, at int, isPlaced bool) (i int) {
	var run float64
	for i = at + 1; i < len(stops); i++ {
		s := stops[i]
		run += s.Distance(stops[i-1].Place)
		isFed := c.mouths[s.Place] && i < len(stops)-1
		if !c.isNear(s) && (isFed || s.inLake || !s.isMoved() && (isPlaced || run > c.longestDryBed)) {
			break
		}
	}
	if i == len(stops) {
		delete(c.mouths, stops[i-1].Place)
	}
	c.dry = append(c.dry, stationsOf(stops[at:min(i+1, len(stops))]))
	return i
}
