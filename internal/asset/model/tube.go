package model

import (
	"math"

	"github.com/terrain/terrain/internal/base/exact"
)

// circle is the length around a circle of radius 1.
const circle = 2 * math.Pi

// A ring is a cross-section of a tube.
type ring struct {
	at     vec
	radius float32
	color  vec
}

// A tube is a trunk, a branch or a stem.
type tube struct {
	rings []ring
	sides int
	// wraps is how often the skin repeats around it.
	wraps int
	// stretch lengthens the skin along it by this share, so that it repeats less often.
	stretch float32
	// bulge, if not nil, scales a ring's radius at a share of the way around.
	bulge func(r ring, around float32) float32
}

func (t tube) triangles() int { return 2 * t.sides * (len(t.rings) - 1) }

// tube adds a tube that is open at both ends.
func (p *Part) tube(t tube) {
	points, last := t.points(), len(t.rings)-1
	at := func(row, side int) vec { return points[min(max(row, 0), last)*t.sides+(side+t.sides)%t.sides] }
	// The skin keeps the scale that it has halfway along.
	tile := mul(t.rings[last/2].radius, mul(1+t.stretch, circle)) / float32(t.wraps)
	v := t.rings[0].at[1] / tile // so that branches differ
	for row, r := range t.rings {
		v -= r.at.sub(t.rings[max(row-1, 0)].at).length() / tile
		for side := range t.sides + 1 {
			around, along := at(row, side+1).sub(at(row, side-1)).unit(), at(row+1, side).sub(at(row-1, side)).unit()
			p.vertex(at(row, side), around.cross(along).unit(), [2]float32{share(side*t.wraps, t.sides), v}, r.color)
		}
	}
	p.stitch(len(t.rings), t.sides+1)
}

// points returns the corners of each ring in turn.
func (t tube) points() []vec {
	// A polygon looks thinner than its circle, so it is widened to the same perimeter.
	halfSide, _ := sinCos(180 / float32(t.sides))
	widen := math.Pi / mul(halfSide, float32(t.sides))
	stepSin, stepCos := sinCos(360 / float32(t.sides))
	points := make([]vec, 0, len(t.rings)*t.sides)
	first := vec{1, 0, 0}
	for i, r := range t.rings {
		axis := t.rings[min(i+1, len(t.rings)-1)].at.sub(t.rings[max(i-1, 0)].at).unit()
		first = first.squareTo(axis) // carried from ring to ring, so that the tube does not twist
		out := first
		for side := range t.sides {
			radius := mul(r.radius, widen)
			if t.bulge != nil {
				radius = mul(radius, t.bulge(r, share(side, t.sides)))
			}
			points = append(points, r.at.along(out, radius))
			out = out.scale(stepCos).along(axis.cross(out), stepSin)
		}
	}
	return points
}

// simplified returns the fewest rings that keep a tube's surface within a tolerance, by the
// method of Douglas and Peucker.
func simplified(rings []ring, tolerance float32) []ring {
	first, last := rings[0], rings[len(rings)-1]
	run := last.at.sub(first.at)
	worst, split := tolerance, 0
	for i := 1; i < len(rings)-1; i++ {
		t := saturate(rings[i].at.sub(first.at).dot(run) / run.dot(run))
		if miss := rings[i].at.sub(first.at.along(run, t)).length() + exact.Abs(rings[i].radius-lerp(first.radius, last.radius, t)); miss > worst {
			worst, split = miss, i
		}
	}
	if split == 0 {
		return []ring{first, last}
	}
	return append(simplified(rings[:split+1], tolerance), simplified(rings[split:], tolerance)[1:]...)
}

// mostRings simplifies a tube until it has at most count rings.
func mostRings(rings []ring, count int) []ring {
	fewer := rings
	for tolerance := float32(0.001); len(fewer) > count; tolerance = mul(tolerance, 1.3) {
		fewer = simplified(rings, tolerance)
	}
	return fewer
}
