package geomorph

import "github.com/terrain/terrain/internal/base/exact"

// A station is one point of a stream. Its place is in cells of the routed level,
// and the rest is in metres.
type station struct {
	point
	// level is the surface of the water, when the stream runs. Width and depth are 0 if it has no bed.
	level, width, depth float32
	// The routed level is too coarse for a V-shaped valley. notch is how fully one is cut,
	// from 0 to 1. sides is the gradient of that V.
	notch, sides float32
	// room is how far the flood plain reaches to each side.
	room float32
	// wet is 0 where it runs only after rain.
	wet float32
	// bend is as [hydro.Bends] returns it, and sunk is how far the level was lowered to keep it from rising.
	// Both are set last, so toward leaves them out.
	bend, sunk float32
}

func (a station) toward(b station, t float32) station {
	mix := func(a, b float32) float32 { return exact.Lerp(a, b, t) }
	return station{
		a.point.toward(b.point, t),
		mix(a.level, b.level), mix(a.width, b.width), mix(a.depth, b.depth),
		mix(a.notch, b.notch), mix(a.sides, b.sides), mix(a.room, b.room), mix(a.wet, b.wet), 0, 0,
	}
}

// enclosing returns a with a bed at least as large and as deeply sunk as b's.
func (a station) enclosing(b *station) station {
	a.width, a.depth, a.sunk = max(a.width, b.width), max(a.depth, b.depth), max(a.sunk, b.sunk)
	return a
}

// A stream runs from a spring, a lake or the edge, to another stream, a lake, the
// sea or the edge.
type stream struct {
	stations []station
	// into is the stream that it joins, which comes earlier in the list, or -1.
	into int32
	// least and most are the corners of its box. largest has the greatest width, depth and sunk of its stations.
	least, most point
	largest     station
}

func newStream(stations []station, into int32) stream {
	s := stream{stations: stations, into: into, least: stations[0].point, most: stations[0].point}
	for i := range stations {
		at := &stations[i]
		s.least, s.most = point{min(s.least.x, at.x), min(s.least.y, at.y)}, point{max(s.most.x, at.x), max(s.most.y, at.y)}
		s.largest = s.largest.enclosing(at)
	}
	return s
}
