package features

import (
	"cmp"
	"math"
	"slices"

	"github.com/terrain/terrain/internal/hydro"
	"github.com/terrain/terrain/internal/plane"
)

// A stream is a river, natural or placed, with its line.
type stream struct {
	name string
	// called is how notes name a placed one.
	called   string
	stations []hydro.Station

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
	out.called = m.called
	return out
}

func (m *stream) mouth() hydro.Station { return m.stations[len(m.stations)-1] }

// halfOf returns how far the water of a river reaches from its line. That is never under half a
// cell's diagonal, so that none pinches out.
func halfOf(width, cell float64) float64 { return max(float64(width/2), float64(0.75*cell)) }

// outside returns how far a place lies from the water of some of the stream's segments.
func (m *stream) outside(near plane.Part, at plane.Point, cell float64) float64 {
	least := math.Inf(1)
	for _, i := range near.Indices {
		foot := near.FootOn(i, at)
		least = min(least, foot.Distance-halfOf(foot.Of(m.widths), cell))
	}
	return least
}

// stationsIn returns a copy of the stations, with more where they are far apart in a box.
func (m *stream) stationsIn(box plane.Box) []hydro.Station {
	const finest, mostInBox = 2, 1000
	stations := slices.Clone(m.stations[:1])
	for i, to := range m.stations[1:] {
		from := m.stations[i]
		if plane.BoxOf(from.Place, to.Place).Overlaps(box) {
			step := max(finest, float64(to.Width)/2, box.Span()/mostInBox)
			n := int(from.Place.Distance(to.Place) / step)
			for k := 1; k < n; k++ {
				stations = append(stations, from.Toward(to, float64(k)/float64(n)))
			}
		}
		stations = append(stations, to)
	}
	return stations
}

// add puts streams on the site. Any may be nil.
func (s *site) add(streams ...*stream) {
	s.streams = append(s.streams, filter(streams, func(m *stream) bool { return m != nil })...)
}

// remove takes a stream off the site.
func (s *site) remove(m *stream) {
	s.streams = filter(s.streams, func(other *stream) bool { return other != m })
}

// drain takes the water out of stretches that are no longer on the site, and leaves their beds.
func (b *builder) drain(stretches ...[]hydro.Station) {
	for _, stations := range stretches {
		if len(stations) < 2 {
			continue
		}
		dry := newStream("", stations)
		bounds := dry.line.Box().Grown(dry.widest + 1)
		wet := b.near(bounds).streams
		b.works = append(b.works, work{bounds, func(box plane.Box, cell float64) brush {
			margin := float64(dry.widest/2) + cell // its banks are ragged
			near := dry.line.Touching(box.Grown(margin + halfOf(dry.widest, cell)))
			if near.Indices == nil {
				return nil
			}
			return func(s *sample, at plane.Point) {
				isIn := func(m *stream) bool {
					return m.outside(m.line.Touching(plane.BoxOf(at).Grown(halfOf(m.widest, cell))), at, cell) < 0
				}
				if s.river > 0 && dry.outside(near, at, cell) < margin && !slices.ContainsFunc(wet, isIn) {
					s.river = 0
				}
			}
		}})
	}
}

// unmoved is the change of height, in metres, that a stream does not notice.
const unmoved = 0.03

// culvert breaks streams where a work covers them, from where it begins to move their beds.
// covers is given the half width of the stream.
func (b *builder) culvert(w work, covers func(at plane.Point, half float64) bool) {
	var buried [][]hydro.Station
	for _, m := range b.near(w.box).streams {
		stations := m.stationsIn(w.box)
		isCovered := func(s hydro.Station) bool { return covers(s.Place, float64(s.Width)/2) }
		isMoved := func(s hydro.Station) bool {
			z := float64(s.Surface)
			return w.box.Holds(s.Place) && (isCovered(s) || math.Abs(w.on(s.Place, z)-z) > unmoved)
		}
		for i := slices.IndexFunc(stations, isCovered); i >= 0; i = slices.IndexFunc(stations, isCovered) {
			first, end := runAround(stations, i, isMoved)
			b.noteCulvert(m, stations[i])
			b.remove(m)
			b.add(m.with(stations[:first]))
			buried = append(buried, stations[max(first-1, 0):min(end+1, len(stations))])
			stations = stations[end:]
			m = m.with(stations)
			b.add(m)
			if m == nil {
				break
			}
		}
	}
	b.drain(buried...)
}

func (b *builder) noteCulvert(m *stream, at hydro.Station) {
	const pipe = 3 // metres; a narrower brook goes under a village unnoticed
	if m.called != "" || at.Width > pipe {
		b.Notef("%s covers %s at %s, which passes under it unseen; move it, or lay a `river` around it",
			b.called, cmp.Or(m.called, "a natural river"), text(at.Place))
	}
}

// runAround returns the neighbours of the i-th item, from first up to end, that all pass a test.
func runAround[T any](items []T, i int, passes func(T) bool) (first, end int) {
	for first = i; first > 0 && passes(items[first-1]); first-- {
	}
	for end = i + 1; end < len(items) && passes(items[end]); end++ {
	}
	return first, end
}
