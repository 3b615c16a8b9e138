package features

import (
	"cmp"
	"math"
	"slices"

	"github.com/terrain/terrain/internal/hydro"
	"github.com/terrain/terrain/internal/names"
	"github.com/terrain/terrain/internal/plane"
)

// A body is a new river or lake, as the streams around it see it.
type body struct {
	// basin is its work.
	basin work
	// nearest returns where a stream would join it from a place, and how far outside its water that lies.
	nearest func(at plane.Point) (join hydro.Station, outside float64)
	// isLake says that streams flow out again.
	isLake bool
	// abandoned is how far beyond the basin a natural stream may run dry below its capture.
	abandoned float64
}

// A stop is a station of a stream that meets a body.
type stop struct {
	hydro.Station
	// moved is how far the basin moves its banks.
	moved   float64
	touches bool
	// recut says that it needs a new channel.
	recut bool
}

// Heights in metres.
const (
	undercut  = 0.4 // a stream whose banks sink by more is captured
	backwater = 0.5 // the most that a body backs a stream up; it dams one that is lower
)

// rapids is the gradient at which a stream is led to another level.
const rapids = 0.15

// A capture is what becomes of the streams in a basin.
type capture struct {
	body
	// mouths are the places at which streams end.
	mouths map[plane.Point]bool
	dry    [][]hydro.Station
}

// capture adds the work of a body, which is on the site, and fits the given streams to it, which
// are not. Those that it touches or undercuts join it, and the others get their beds back.
func (b *builder) capture(body body, streams []*stream) error {
	c := capture{body: body, mouths: map[plane.Point]bool{}}
	for _, m := range slices.Concat(streams, b.near(body.basin.box.Grown(body.abandoned)).streams) {
		c.mouths[m.mouth().Place] = true
	}
	// Tributaries come first, since a stream below its capture lives on them.
	slices.SortStableFunc(streams, func(a, b *stream) int { return cmp.Compare(b.mouth().Surface, a.mouth().Surface) })
	var courses [][]stop
	var fitted []*stream
	for _, m := range streams {
		for _, course := range c.follow(c.stops(m), m.called != "") {
			courses, fitted = append(courses, course), append(fitted, m.with(stationsOf(course)))
		}
	}
	b.add(fitted...)
	b.works = append(b.works, body.basin)
	b.drain(c.dry...)
	var err error
	for i, course := range courses {
		for at := 0; at < len(course); at++ {
			if course[at].recut {
				first, end := runAround(course, at, func(s stop) bool { return s.recut })
				err = cmp.Or(err, b.recut(fitted[i], max(first-1, 0), min(end+1, len(course))))
				at = end
			}
		}
	}
	return err
}

func (c *capture) stops(m *stream) (stops []stop) {
	for _, s := range m.stationsIn(c.basin.box) {
		at := stop{Station: s}
		if c.basin.box.Holds(s.Place) {
			bank := float64(s.Surface) + brim(float64(s.Depth))
			_, outside := c.nearest(s.Place)
			at.moved, at.touches = c.basin.on(s.Place, bank)-bank, outside < 0 || !c.isLake && outside < float64(s.Width)/2
			at.recut = at.touches || math.Abs(at.moved) > unmoved
		}
		stops = append(stops, at)
	}
	return stops
}

func stationsOf(stops []stop) []hydro.Station {
	return names.Of(stops, func(s stop) hydro.Station { return s.Station })
}

// follow returns the courses that are left of a stream.
func (c *capture) follow(stops []stop, isPlaced bool) (courses [][]stop) {
	var course []stop
	end := func() {
		if len(course) >= 2 {
			courses = append(courses, course)
		}
		course = nil
	}
	for i := 0; i < len(stops); {
		if !stops[i].touches && stops[i].moved > -undercut {
			course, i = append(course, stops[i]), i+1
			continue
		}
		_, beyond := runAround(stops, i, func(s stop) bool { return s.recut })
		at := i + max(slices.IndexFunc(stops[i:beyond], func(s stop) bool { return s.touches }), 0)
		var joins bool
		course, joins = c.lead(append(course, stops[i:at+1]...))
		if !joins {
			end()
		}
		if outflow, ok := c.outflow(stops[at:], beyond-at); ok {
			course, i = append(course, outflow...), at+1+len(outflow)
			continue
		}
		end()
		i = c.abandon(stops, at, isPlaced)
	}
	end()
	return courses
}

// lead brings a course down to the body, at its last stop or by a new reach from there. If it is
// too low for that, it ends short of the basin.
func (c *capture) lead(course []stop) (_ []stop, joins bool) {
	last := len(course) - 1
	join, _ := c.nearest(course[last].Place)
	first, _ := runAround(course, last, func(s stop) bool { return s.recut })
	if course[last].Surface < join.Surface-backwater || last == 0 && !c.isLake && course[0].touches {
		c.dry = append(c.dry, stationsOf(course[max(first-1, 0):]))
		return course[:first], false
	}
	for i := first; i <= last; i++ {
		course[i].Surface += float32(min(course[i].moved, 0))
	}
	from := course[last]
	if !from.touches || !c.isLake {
		step := max(float64(from.Width), 2)
		for _, place := range plane.Spaced([]plane.Point{from.Place, join.Place}, step)[1:] {
			next := from
			next.Place, next.recut = place, true
			if _, outside := c.nearest(place); outside < 0 {
				next.Surface = join.Surface
			} else {
				bank := float64(from.Surface) + brim(float64(from.Depth))
				next.Surface += float32(min(c.basin.on(place, bank)-bank, 0))
			}
			course = append(course, next)
		}
		course = slices.CompactFunc(course, func(a, b stop) bool { return a.Place == b.Place })
	}
	c.regrade(course, join.Surface)
	return course, true
}

// regrade ends a course at a level. What is left of the fall where it enters the water is spread upstream.
func (c *capture) regrade(course []stop, level float32) {
	at := len(course) - 1
	for ; at > 0; at-- {
		if _, outside := c.nearest(course[at-1].Place); outside >= 0 {
			break
		}
	}
	for fall := float64(course[max(at-1, 0)].Surface - level); at > 0 && fall > 0; at-- {
		fall -= float64(rapids * course[at].Distance(course[at-1].Place))
		course[at-1].Surface, course[at-1].recut = course[at-1].Surface-float32(max(fall, 0)), true
	}
	course[len(course)-1].Surface = level
	for i := range course {
		s := &course[i]
		fitted := max(min(s.Surface, course[max(i-1, 0)].Surface), level)
		s.Surface, s.recut = fitted, s.recut || fitted != s.Surface
	}
}

// outflow returns the stops that follow the first through a lake and down from it, if they can.
// So many of them lie in the basin.
func (c *capture) outflow(stops []stop, inBasin int) (out []stop, ok bool) {
	join, _ := c.nearest(stops[0].Place)
	if !c.isLake || !stops[0].touches || inBasin < len(stops) && stops[inBasin].Surface > join.Surface+backwater {
		return nil, false
	}
	exit := inBasin - 1
	for !stops[exit].touches {
		exit--
	}
	var run float64
	for i := 1; i < len(stops); i++ {
		s := stops[i]
		if i > exit {
			run += s.Distance(stops[i-1].Place)
		}
		spill := join.Surface - float32(rapids*max(run-rim, 0))
		fitted := min(max(s.Surface, spill), join.Surface)
		if i >= inBasin && fitted == s.Surface {
			break
		}
		s.Surface, s.recut = fitted, !s.touches
		out = append(out, s)
	}
	return out, true
}

// abandon dries a stream below its capture, and returns the stop at which it has water again.
func (c *capture) abandon(stops []stop, at int, isPlaced bool) (i int) {
	var run float64
	for i = at + 1; i < len(stops); i++ {
		s := stops[i]
		run += s.Distance(stops[i-1].Place)
		if !s.touches && c.mouths[s.Place] && i < len(stops)-1 || !s.recut && (isPlaced || run > c.abandoned) {
			break
		}
	}
	if i == len(stops) {
		delete(c.mouths, stops[i-1].Place)
	}
	c.dry = append(c.dry, stationsOf(stops[at:min(i+1, len(stops))]))
	return i
}
