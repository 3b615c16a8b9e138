package render

import (
	"math"

	"github.com/terrain/terrain/internal/base/exact"
)

// The composition of a landscape.
const (
	// halfView is the tangent of half the angle of view, along the picture's longer side.
	halfView = 0.46
	// halfFront is half the width of the nearest ground in view, as a share of the
	// terrain's. Any nearer, and single samples would show.
	halfFront = 0.23
	// skyShare is the part of the picture above the highest summit.
	skyShare = 0.17
	// The camera looks down by this many degrees at least and at most.
	lowestLook, highestLook, lookStep = 9, 20, 0.5
	// A steeper look than this, in degrees, moves the camera no farther away.
	steepestRetreat = 45
	// A turntable's camera stands, and its near edge passes, at these shares of the way out to the edge.
	turntableFront, turntableEdge = 0.85, 0.9
	// horizonLift is a gradient that keeps the horizon just above the far edge.
	horizonLift = 0.005
	// An edge is near if it faces the camera by this cosine, or else where it lies
	// this share of the span in front of the middle.
	squarelyFacing, wellInFront = 0.8, 0.2
	// Points count if they lie within this share of the picture's width from its middle.
	halfWidthWithMargin = 0.52
)

// overlook frames the terrain with its near edges just out of the picture, from
// high enough that it fills all but the sky's share.
func (w *world) overlook(azimuth, altitude float64, size vec, turntable bool) camera {
	middle, out := w.lo.mix(w.hi, 0.5), direction(azimuth, 0)
	half, skyline := w.hi.sub(middle), w.outline(false, turntable)
	middle.z = 0
	for _, p := range skyline {
		middle.z += p.z / float32(len(skyline))
	}
	// front is how far toward the camera the terrain is still wide enough.
	side := halfFront * 2 * min(half.x, half.y)
	front := min((half.x-side*exact.Abs(out.y))/exact.Abs(out.x), (half.y-side*exact.Abs(out.x))/exact.Abs(out.y))
	if turntable {
		front = turntableFront * min(half.x, half.y)
	}
	distance, edge := front+side/halfView, w.nearEdge(out, middle, turntable)

	var c camera
	for look := float64(lowestLook); look <= highestLook; look += lookStep {
		if altitude != 0 {
			look = altitude
		}
		away := distance / float32(math.Cos(min(look, steepestRetreat)*math.Pi/180))
		c = newCamera(middle.add(direction(azimuth, look).scale(away)), azimuth, look)
		c.cx, c.zoom = size.x/2, max(size.x, size.y)/2/halfView
		top, bottom := c.topmost(skyline, size), c.topmost(edge, size)
		fills := bottom-top >= (1-skyShare)*size.y
		c.cy = size.y - bottom
		if fills {
			c.cy = skyShare*size.y - top
		}
		if altitude != 0 && fills {
			c.cy = max(min(c.cy, size.y/2), size.y-bottom)
		}
		if fills || altitude != 0 {
			break
		}
	}
	// The far edge stands in for the horizon.
	farthest := min(half.x/exact.Abs(out.x), half.y/exact.Abs(out.y))
	if turntable {
		farthest = max(half.x, half.y)
	}
	c.horizon = c.rise(middle.sub(out.scale(farthest)).sub(c.eye)) + horizonLift
	return c
}

// nearEdge returns points along the edges that face the direction out.
func (w *world) nearEdge(out, middle vec, turntable bool) (points []vec) {
	const steps = 128
	for i := range steps + 1 {
		p := w.lo.mix(w.hi, float32(i)/steps)
		for _, edge := range []struct{ x, y, facing float32 }{
			{p.x, w.lo.y, -out.y}, {p.x, w.hi.y, out.y}, {w.lo.x, p.y, -out.x}, {w.hi.x, p.y, out.x},
		} {
			at := vec{edge.x, edge.y, w.heightAt(edge.x, edge.y)}
			if turntable { // wherever it lies, it will pass in front
				r := vec{at.x - middle.x, at.y - middle.y, 0}.length()
				points = append(points, vec{middle.x, middle.y, at.z}.add(out.scale(turntableEdge*r)))
			} else if edge.facing > squarelyFacing || edge.facing > 0 && at.sub(middle).dot(out) > wellInFront*w.span {
				points = append(points, at)
			}
		}
	}
	return points
}

// topmost returns the least y at which any point is drawn, ignoring points left or right of the picture.
func (c *camera) topmost(points []vec, size vec) float32 {
	top := 2 * size.y
	for _, p := range points {
		if v := c.toView(p); v.z > 0 {
			if x, y, _ := c.project(v); exact.Abs(x/size.x-0.5) <= halfWidthWithMargin {
				top = min(top, y)
			}
		}
	}
	return top
}
