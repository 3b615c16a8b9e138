package render

import "math"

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
	lowestLook, highestLook = 9, 20
)

// overlook frames the terrain with its near edges just out of the picture, from
// high enough that it fills all but the sky's share.
func (w *world) overlook(azimuth, altitude float64, size vec, round bool) camera {
	middle, out := w.lo.mix(w.hi, 0.5), direction(azimuth, 0)
	half, skyline := w.hi.sub(middle), w.outline(false, round)
	middle.z = 0
	for _, p := range skyline {
		middle.z += p.z / float32(len(skyline))
	}
	// front is how far toward the camera the terrain is still wide enough.
	side := halfFront * 2 * min(half.x, half.y)
	front := min((half.x-side*abs(out.y))/abs(out.x), (half.y-side*abs(out.x))/abs(out.y))
	if round {
		front = 0.85 * min(half.x, half.y)
	}
	distance, edge := front+side/halfView, w.nearEdge(out, middle, round)

	var c camera
	for look := float64(lowestLook); look <= highestLook; look += 0.5 {
		if altitude != 0 {
			look = altitude
		}
		away := distance / float32(math.Cos(min(look, 45)*math.Pi/180))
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
	farthest := min(half.x/abs(out.x), half.y/abs(out.y))
	if round {
		farthest = max(half.x, half.y)
	}
	c.horizon = c.rise(middle.sub(out.scale(farthest)).sub(c.eye)) + 0.005
	return c
}

// nearEdge returns points along the edges that face the direction out.
func (w *world) nearEdge(out, middle vec, round bool) (points []vec) {
	const steps = 128
	for i := range steps + 1 {
		p := w.lo.mix(w.hi, float32(i)/steps)
		for _, edge := range []struct{ x, y, facing float32 }{
			{p.x, w.lo.y, -out.y}, {p.x, w.hi.y, out.y}, {w.lo.x, p.y, -out.x}, {w.hi.x, p.y, out.x},
		} {
			at := vec{edge.x, edge.y, w.heightAt(edge.x, edge.y)}
			if round { // wherever it lies, it will pass in front
				r := vec{at.x - middle.x, at.y - middle.y, 0}.length()
				points = append(points, vec{middle.x, middle.y, at.z}.add(out.scale(0.9*r)))
			} else if edge.facing > 0.8 || edge.facing > 0 && at.sub(middle).dot(out) > 0.2*w.span {
				points = append(points, at)
			}
		}
	}
	return points
}

// topmost returns the least y at which any of the points is drawn, of those
// that lie within the picture's width.
func (c *camera) topmost(points []vec, size vec) float32 {
	top := 2 * size.y
	for _, p := range points {
		if v := c.toView(p); v.z > 0 {
			if x, y, _ := c.project(v); abs(x/size.x-0.5) <= 0.52 {
				top = min(top, y)
			}
		}
	}
	return top
}
