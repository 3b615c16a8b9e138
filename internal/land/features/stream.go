package features

import (
	"cmp"
	"iter"
	"math"
	"slices"

	"github.com/terrain/terrain/internal/base/choices"
	"github.com/terrain/terrain/internal/base/plane"
	"github.com/terrain/terrain/internal/land/hydro"
)

// A stream is a river, natural or placed, with its line.
type stream struct {
	name string
	// path locates a placed river's keys in the preset, and label names it in notes. A natural river has neither.
	path, label string
	stations    []hydro.Station
	// isDry says that it is a wash. Its surfaces are then the heights of its floor.
	isDry bool
	// stopsShort says that it could not join its receiver, and has had a note about that.
	stopsShort bool

	points                   []plane.Point
	surfaces, widths, depths []float64
	line                     *plane.Segments
	widest                   float64
}

func newStream(name string, stations []hydro.Station) *stream {
	m := &stream{name: name, stations: stations}
	for _, s := range stations {
		m.points, m.surfaces = append(m.points, s.Place), append(m.surfaces, float64(s.Surface))
		m.widths, m.depths = append(m.widths, float64(s.Width)), append(m.depths, float64(s.Depth))
	}
	m.line, m.widest = plane.Line(m.points), slices.Max(m.widths)
	return m
}

// with returns a stream of the same name through other stations, or nil if they are too few.
func (m *stream) with(stations []hydro.Station) *stream {
	if len(stations) < 2 {
		return nil
	}
	out := newStream(m.name, stations)
	out.path, out.label, out.isDry, out.stopsShort = m.path, m.label, m.isDry, m.stopsShort
	return out
}

func (m *stream) isPlaced() bool { return m.label != "" }

// title returns how notes name the stream.
func (m *stream) title() string { return cmp.Or(m.label, "a natural river") }

// banksAbove returns how far the stream's banks stand above its surfaces, where it has the given depth.
func (m *stream) banksAbove(depth float64) float64 { return banksAbove(depth, m.isDry) }

func banksAbove(depth float64, isDry bool) float64 {
	if isDry {
		return depth
	}
	return bankHeight(depth)
}

// touchingDistance returns how near a station other water has to be for the two to mingle.
func touchingDistance(s hydro.Station) float64 { return float64(float64(s.Width)/2) + 1 }

func (m *stream) mouth() hydro.Station { return m.stations[len(m.stations)-1] }

// drawnHalfWidth returns how far a river's water is drawn from its centre line. That is at least half a cell's
// diagonal, so that no river breaks up between samples.
func drawnHalfWidth(width, cell float64) float64 { return max(float64(width/2), float64(0.75*cell)) }

// segmentsNear returns the segments whose water may be the nearest to some place in a box, within a reach.
func (m *stream) segmentsNear(box plane.Box, reach, cell float64) plane.Part {
	half, middle := drawnHalfWidth(m.widest, cell), box.Min.Toward(box.Max, 0.5)
	near := m.line.Touching(box.Grown(reach + half))
	farthest := near.Foot(middle).Distance + box.Min.Distance(box.Max) + half
	near.Indices = slices.DeleteFunc(near.Indices, func(i int) bool { return near.FootOn(i, middle).Distance > farthest })
	return near
}

// outside returns how far a place lies outside the water of the near segments, or less than 0 within it.
func (m *stream) outside(near plane.Part, at plane.Point, cell float64) float64 {
	least := math.Inf(1)
	for _, i := range near.Indices {
		foot := near.FootOn(i, at)
		least = min(least, foot.Distance-drawnHalfWidth(foot.Of(m.widths), cell))
	}
	return least
}

// surfaceAt returns the height of the surface nearest to a place, and whether the water is within a distance.
func (m *stream) surfaceAt(at plane.Point, distance float64) (surface float64, isNear bool) {
	foot := m.line.Foot(at, m.widest+distance)
	return foot.Of(m.surfaces), foot.Distance < float64(foot.Of(m.widths)/2)+distance
}

// brookWidth is the width, in metres, up to which a natural stream may be buried or diverted without a note.
const brookWidth = 3

// finestStation is the least distance between stations, in metres.
const finestStation = 2

// stationsIn returns a copy of the stations. Within a box, it adds stations between those that lie far apart.
func (m *stream) stationsIn(box plane.Box) []hydro.Station {
	const mostInBox = 1000
	stations := slices.Clone(m.stations[:1])
	for i, to := range m.stations[1:] {
		from := m.stations[i]
		if plane.BoxOf(from.Place, to.Place).Overlaps(box) {
			step := max(finestStation, float64(to.Width)/2, box.Span()/mostInBox)
			n := int(from.Distance(to.Place) / step)
			for k := 1; k < n; k++ {
				stations = append(stations, from.Toward(to, float64(k)/float64(n)))
			}
		}
		stations = append(stations, to)
	}
	return stations
}

// isTooShort reports whether what is left of a stream is too short to keep.
func isTooShort(stations []hydro.Station) bool {
	const widths = 3
	places := choices.Names(stations, func(s hydro.Station) plane.Point { return s.Place })
	return len(stations) < 2 || plane.Length(places) < widths*float64(stations[0].Width)
}

// add puts streams in the set, and skips any that are nil.
func (s *featureSet) add(streams ...*stream) {
	s.streams = append(s.streams, filter(streams, func(m *stream) bool { return m != nil })...)
}

// remove takes a stream out of the set.
func (s *featureSet) remove(m *stream) {
	s.streams = filter(s.streams, func(other *stream) bool { return other != m })
}

// runAround returns the longest range items[first:end] around the i-th item in which all the others pass a
// test.
func runAround[T any](items []T, i int, passes func(T) bool) (first, end int) {
	first, end = i, i+1
	for first > 0 && passes(items[first-1]) {
		first--
	}
	for end < len(items) && passes(items[end]) {
		end++
	}
	return first, end
}

// runs yields the first and the end of each run of items that pass a test.
func runs[T any](items []T, passes func(T) bool) iter.Seq2[int, int] {
	return func(yield func(first, end int) bool) {
		for i := 0; i < len(items); i++ {
			if !passes(items[i]) {
				continue
			}
			_, end := runAround(items[i:], 0, passes)
			if !yield(i, i+end) {
				return
			}
			i += end
		}
	}
}
