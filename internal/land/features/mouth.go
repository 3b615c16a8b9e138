package features

import (
	"slices"

	"github.com/terrain/terrain/internal/base/plane"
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

// toReceiver ends a course on the stream that passes nearest to its last point, and returns that stream. It is
// nil if none is near.
func (b *builder) toReceiver(points []plane.Point, width float64) ([]plane.Point, *stream) {
	end, least := points[len(points)-1], mouthReach(width)
	if !b.footprint().Grown(-width).Holds(end) {
		return points, nil
	}
	var receiver *stream
	for _, m := range b.near(plane.BoxOf(end).Grown(least)).streams {
		join, outside := m.nearestStation(end)
		if outside < least && (m.label != "" || float64(join.Width) >= width) {
			receiver, least = m, outside
		}
	}
	if receiver == nil {
		return points, nil
	}
	// The course ends where its last stretch first enters the receiver's water.
	outside := func(p plane.Point) float64 { _, d := receiver.nearestStation(p); return d }
	isNear := func(p plane.Point) bool { return outside(p) < max(least, 0)+mouthReach(width) }
	first, _ := runAround(points, len(points)-1, isNear)
	last := len(points) - 1
	if i := slices.IndexFunc(points[first:], func(p plane.Point) bool { return outside(p) < 0 }); i >= 0 {
		last = max(first+i, 1)
	}
	join, _ := receiver.nearestStation(points[last])
	rest := plane.Spaced([]plane.Point{points[last-1], join.Place}, points[0].Distance(points[1]))
	return slices.Concat(points[:last], rest[1:]), receiver
}
