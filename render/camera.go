package render

import (
	"cmp"
	"math"
)

// A camera maps the world to samples. In its view space x is right, y is down
// and z is ahead.
type camera struct {
	eye, right, down, ahead vec
	orthographic            bool
	// A point is drawn at (cx, cy) + zoom·(x, y), over z in perspective.
	cx, cy, zoom float32
	near, far    float32
	// horizon is the gradient, toward heading, at which the sky meets the ground.
	heading vec
	horizon float32
	// clearAir is the distance before the haze begins.
	clearAir float32
	openSea  bool // the sea goes on beyond the terrain
}

func newCamera(eye vec, azimuth, altitude float64) camera {
	c := camera{
		eye: eye, ahead: direction(azimuth, altitude).scale(-1), right: direction(azimuth-90, 0),
		heading: direction(azimuth+180, 0), zoom: 1,
	}
	c.down = c.ahead.cross(c.right)
	return c
}

func (c *camera) toView(p vec) vec {
	p = p.sub(c.eye)
	return vec{p.dot(c.right), p.dot(c.down), p.dot(c.ahead)}
}

// project returns where a point in view space is drawn, and its nearness, which
// is positive and linear across the screen.
func (c *camera) project(v vec) (x, y, nearness float32) {
	if c.orthographic {
		return c.cx + c.zoom*v.x, c.cy + c.zoom*v.y, c.far - v.z
	}
	k := 1 / v.z
	return c.cx + c.zoom*v.x*k, c.cy + c.zoom*v.y*k, k
}

// A ray reaches view depth t at from + t·along.
type ray struct{ from, along vec }

func (r ray) at(t float32) vec { return r.from.add(r.along.scale(t)) }

func (c *camera) ray(x, y float32) ray {
	k := 1 / c.zoom
	offset := c.right.scale((x - c.cx) * k).add(c.down.scale((y - c.cy) * k))
	if c.orthographic {
		return ray{c.eye.add(offset), c.ahead}
	}
	return ray{c.eye, c.ahead.add(offset)}
}

// rise returns the gradient of a direction above the horizon.
func (c *camera) rise(toward vec) float32 {
	return toward.z/max(toward.dot(c.heading), 1e-3) - c.horizon
}

func (c *camera) depth(nearness float32) float32 {
	if c.orthographic {
		return c.far - nearness
	}
	return 1 / nearness
}

// frame places the camera, turned by the given degrees from the options'
// azimuth. With round set, the framing is the same at every turn.
func (w *world) frame(o Options, turn float64, round bool) camera {
	size := vec{float32(o.Size.X * o.Antialias), float32(o.Size.Y * o.Antialias), 0}
	azimuth, middle := o.Azimuth+turn, w.lo.mix(w.hi, 0.5)
	radius := w.hi.sub(w.lo).length() / 2
	orbit := func(azimuth, altitude float64, distance float32) camera {
		c := newCamera(middle.add(direction(azimuth, altitude).scale(distance)), azimuth, altitude)
		c.orthographic = o.Projection == Orthographic || o.View == Map
		return c
	}
	var c camera
	switch shoreless := w.shoreless(); {
	case o.View == Map:
		c = orbit(180+turn, 90, 3*radius)
		c.fit(w.outline(false, round), size, 1)
	case o.View == Block || o.Projection == Orthographic:
		c = orbit(azimuth, cmp.Or(o.Altitude, 30), 3.2*radius)
		c.fit(w.outline(false, round), size, 0.92)
		c.openSea = o.View == Landscape && w.hasSea
	case shoreless > 0.9 && w.hi.z > w.sea:
		c = orbit(azimuth, cmp.Or(o.Altitude, 16), 1.3*radius)
		c.fit(w.outline(true, round), size, 0.96)
		c.cy += 0.07 * size.y
		// The sky comes down to just above the island, as on a small planet.
		c.openSea, c.horizon = true, min(c.rise(c.ray(size.x/2, 0.2*size.y).along), 0)
	default:
		c = w.overlook(azimuth, o.Altitude, size, round)
		if w.isHidden(c, o, size, turn, round) {
			c = orbit(azimuth, cmp.Or(o.Altitude, w.clearAltitude()), 2*radius)
			c.fit(w.outline(false, round), size, 0.96)
		}
		c.openSea = shoreless > 0.5
	}
	c.far = 2 * (c.eye.sub(middle).length() + radius + middle.z - w.floor)
	c.near, c.clearAir = radius/2000, max(c.eye.sub(middle).length()-0.45*w.span, 0)

	// Zooming keeps the focus, or else whatever is mid-picture, mid-picture.
	x, y := size.x/2, size.y/2
	if o.Focus != nil {
		east, north := w.lo.x+float32(o.Focus[0]), w.hi.y-float32(o.Focus[1])
		if v := c.toView(vec{east, north, w.heightAt(east, north)}); v.z > c.near {
			x, y, _ = c.project(v)
		}
	}
	return w.zoomOnLand(c, x, y, float32(o.Zoom), size)
}

// outline returns points that a picture must show to show the whole terrain, or
// all of its dry land. With round set they hold it however it is turned.
func (w *world) outline(dryOnly, round bool) []vec {
	const steps = 48
	var points []vec
	for j := range steps + 1 {
		for i := range steps + 1 {
			p := w.lo.add(w.hi.sub(w.lo).mul(vec{float32(i) / steps, float32(j) / steps, 0}))
			p.z = w.heightAt(p.x, p.y)
			if !dryOnly || p.z > w.sea {
				points = append(points, p)
			}
			if !dryOnly && i%steps == 0 && j%steps == 0 {
				points = append(points, vec{p.x, p.y, w.floor})
			}
		}
	}
	for _, p := range w.surface.Positions {
		if p[2] == w.hi.z {
			points = append(points, vecOf(p))
			break
		}
	}
	if len(points) < 8 {
		return w.outline(false, round)
	}
	if !round {
		return points
	}
	var turned []vec
	middle := w.lo.mix(w.hi, 0.5)
	for _, p := range points {
		r := vec{p.x - middle.x, p.y - middle.y, 0}.length()
		for azimuth := 0.0; azimuth < 360; azimuth += 10 {
			turned = append(turned, vec{middle.x, middle.y, p.z}.add(direction(azimuth, 0).scale(r)))
		}
	}
	return turned
}

// fit zooms and shifts the lens so that the points fill a share of the picture.
func (c *camera) fit(points []vec, size vec, share float32) {
	const far = math.MaxFloat32
	left, top, right, bottom := float32(far), float32(far), float32(-far), float32(-far)
	for _, p := range points {
		x, y, _ := c.project(c.toView(p))
		left, top, right, bottom = min(left, x), min(top, y), max(right, x), max(bottom, y)
	}
	c.zoom = share * min(size.x/(right-left), size.y/(bottom-top))
	c.cx, c.cy = size.x/2-c.zoom*(left+right)/2, size.y/2-c.zoom*(top+bottom)/2
}
