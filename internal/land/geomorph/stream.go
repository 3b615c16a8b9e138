package geomorph

import "github.com/terrain/terrain/internal/base/exact"

// A station is one point of a stream. Its place is in cells of the routed level,
// and the rest is in metres.
type station struct {
	point
	// level is the surface of the water, when the stream runs. Width and depth are 0 if it has no bed.
	level, width, depth float32
	// notch is how far, from 0 to 1, the valley is cut to a V, for which the routed
	// level is too coarse. sides is the gradient of that V.
	notch, sides float32
	// room is how far the flood plain reaches to each side.
	room float32
	// wet is 0 where it runs only after rain.
	wet float32
}

func (a station) toward(b station, t float32) station {
	mix := func(a, b float32) float32 { return exact.Lerp(a, b, t) }
	return station{
		a.point.toward(b.point, t),
		mix(a.level, b.level), mix(a.width, b.width), mix(a.depth, b.depth),
		mix(a.notch, b.notch), mix(a.sides, b.sides), mix(a.room, b.room), mix(a.wet, b.wet),
	}
}

// A stream runs from a spring, a lake or the edge, to another stream, a lake, the
// sea or the edge.
type stream struct {
	stations []station
	// into is the stream that it joins, which comes earlier in the list, or -1.
	into int32
	// least and most are the corners of its box. widest and deepest are those of its bed.
	least, most     point
	widest, deepest float32
}

func newStream(stations []station, into int32) stream {
	s := stream{stations: stations, into: into, least: stations[0].point, most: stations[0].point}
	for i := range stations {
		at := &stations[i]
		s.least, s.most = point{min(s.least.x, at.x), min(s.least.y, at.y)}, point{max(s.most.x, at.x), max(s.most.y, at.y)}
		s.widest, s.deepest = max(s.widest, at.width), max(s.deepest, at.depth)
	}
	return s
}
