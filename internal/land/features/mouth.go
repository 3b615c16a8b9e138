package features

import (
	"slices"

	"github.com/terrain/terrain/internal/base/plane"
	"github.com/terrain/terrain/presets"
)

// mouthReach returns how far from its last point a river looks for water to end in. Rivers wander
// and shores vary with the seed, so a designer cannot know just where those lie.
func mouthReach(width float64) float64 {
	const widths, least = 4, 25
	return max(float64(widths*width), least)
}

// toSea ends a course a little way out to sea, if its last point is in the sea or near it.
func (b *builder) toSea(points []plane.Point, width float64) ([]plane.Point, error) {
	const cells = 16
	end, reach := points[len(points)-1], mouthReach(width)
	ground, err := b.survey(plane.BoxOf(end).Grown(reach).Within(b.footprint()), reach/cells)
	if err != nil {
		return points, err
	}
	r := ground.Height.Rect
	for i, z := range ground.Height.Data {
		at := ground.place(r.Min.X+i%r.Dx(), r.Min.Y+i/r.Dx())
		if distance := at.Distance(points[len(points)-1]); float64(z) < b.sea-negligibleHeight && distance < reach {
			end, reach = at, distance
		}
	}
	if reach == mouthReach(width) {
		return points, nil
	}
	step := points[0].Distance(points[1])
	if last := points[len(points)-1]; ground.height(last) >= b.sea {
		beyond := b.footprint().Nearest(end.Plus(end.Minus(last).Unit().Times(width)))
		return append(points, plane.Spaced([]plane.Point{last, beyond}, step)[1:]...), nil
	}
	inSea := make([]bool, len(points))
	err = b.surveyAlong(points, 0, 2*step, func(i int, s survey) { inSea[i] = s.height(points[i]) < b.sea })
	shore, _ := runAround(inSea, len(points)-1, func(is bool) bool { return is })
	return points[:min(shore+2+int(2*width/step), len(points))], err
}

// joinEnds ends a course on the stream that passes near its last point, and starts it on the placed one that
// passes near its first, to make a fork. It also returns those streams, which may be nil.
func (b *builder) joinEnds(points []plane.Point, keys *presets.River) (_ []plane.Point, parent, receiver *stream) {
	width, mouth := keys.Width, points[len(points)-1]
	if m, ok := b.receiverAt(mouth, keys); ok {
		points, receiver = endOn(points, m, width), m
		if end := points[len(points)-1]; end.Distance(mouth) > earlyEnd(width) {
			b.noteEarlyEnd(b.label, receiver.title(), end)
		}
	}
	parents := filter(slices.Concat(b.streams, b.washes), func(m *stream) bool { return m.isPlaced() && m.isDry == keys.Dry })
	if m, ok := b.streamNear(points[0], width, parents); ok {
		if forked := reversed(endOn(reversed(points), m, width)); plane.Length(forked) > mouthReach(width) {
			points, parent = forked, m
		}
	}
	return points, parent, receiver
}

// receiverAt returns the stream that a river would end on, given its last point.
func (b *builder) receiverAt(mouth plane.Point, keys *presets.River) (_ *stream, ok bool) {
	receivers := filter(b.streams, func(m *stream) bool { return m.isPlaced() || m.widest >= keys.Width })
	if keys.Dry {
		receivers = append(receivers, b.washes...)
	}
	return b.streamNear(mouth, keys.Width, receivers)
}

// earlyEnd returns how far short of its last point a river may end without a note.
func earlyEnd(width float64) float64 { return float64(2 * mouthReach(width)) }

func (b *builder) noteEarlyEnd(river, other string, at plane.Point) {
	b.notef("%s ends early, at %s, where it runs into %s; move its points apart from that one, or end it there",
		river, formatPoint(at), other)
}

// streamNear returns the stream whose water is nearest to a river's end, if one is in reach. A river that
// ends at the edge of the terrain goes on beyond it, and joins nothing.
func (b *builder) streamNear(end plane.Point, width float64, streams []*stream) (nearest *stream, ok bool) {
	if !b.footprint().Grown(-width).Holds(end) {
		return nil, false
	}
	least := mouthReach(width)
	for _, m := range (featureSet{streams: streams}).near(plane.BoxOf(end).Grown(least)).streams {
		join, outside := m.nearestStation(end)
		if outside < least && (m.isPlaced() || float64(join.Width) >= width) {
			nearest, least = m, outside
		}
	}
	return nearest, nearest != nil
}

// endOn ends a course on a stream: where its last stretch first enters the water, or else by a short link.
func endOn(points []plane.Point, receiver *stream, width float64) []plane.Point {
	outside := func(p plane.Point) float64 { _, d := receiver.nearestStation(p); return d }
	last := len(points) - 1
	near := max(outside(points[last]), 0) + mouthReach(width)
	first, _ := runAround(points, last, func(p plane.Point) bool { return outside(p) < near })
	if i := slices.IndexFunc(points[first:], func(p plane.Point) bool { return outside(p) < 0 }); i >= 0 {
		last = max(first+i, 1)
	}
	join, _ := receiver.nearestStation(points[last])
	link := plane.Spaced([]plane.Point{points[last-1], join.Place}, meanStep(points))
	return slices.Concat(points[:last], link[1:])
}

// meanStep returns the mean distance between the points of a line.
func meanStep(line []plane.Point) float64 { return plane.Length(line) / float64(len(line)-1) }

func reversed[T any](items []T) []T {
	out := slices.Clone(items)
	slices.Reverse(out)
	return out
}
