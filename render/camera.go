package render

import "image"

// A camera maps the world to samples. In its view space x is right, y is down
// and z is ahead.
type camera struct {
	eye, right, down, ahead vec
	orthographic            bool
	// A point is drawn at (cx, cy) + zoom·(x, y), over z in perspective.
	cx, cy, zoom float32
	near, far    float32
	size         vec  // of the picture, in samples
	isSun        bool // it draws a shadow map
	// heading is the level direction of the view. In that direction, the sky meets the ground at the gradient horizon.
	heading vec
	horizon float32
	// Land that lies a distance d beyond flatFor drops by curvature·d².
	flatFor, curvature float32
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

func (c *camera) toView(p vec) vec { return c.turn(p.sub(c.eye)) }

// toEye returns the unit vector from p toward the camera.
func (c *camera) toEye(p vec) vec {
	if c.orthographic {
		return c.ahead.scale(-1)
	}
	return c.eye.sub(p).unit()
}

// turn converts a direction to view space.
func (c *camera) turn(d vec) vec { return vec{d.dot(c.right), d.dot(c.down), d.dot(c.ahead)} }

// project returns where a point in view space is drawn, and its nearness. Nearness falls with
// depth, is positive, and is linear across a triangle on the screen: 1/z in perspective.
func (c *camera) project(v vec) (x, y, nearness float32) {
	if c.orthographic {
		return c.cx + c.zoom*v.x, c.cy + c.zoom*v.y, c.far - v.z
	}
	k := 1 / v.z
	return c.cx + c.zoom*v.x*k, c.cy + c.zoom*v.y*k, k
}

// sees reports whether any part of a sphere in view space may be in the picture.
func (c *camera) sees(v vec, radius float32) bool {
	_, ok := c.cover(v, radius, c.bounds())
	return ok
}

func (c *camera) bounds() image.Rectangle { return image.Rect(0, 0, int(c.size.x), int(c.size.y)) }

// cover returns the samples, within r, that a sphere in view space may cover.
func (c *camera) cover(v vec, radius float32, r image.Rectangle) (_ image.Rectangle, ok bool) {
	near, far := c.zoom, c.zoom
	if !c.orthographic {
		if v.z+radius < c.near {
			return r, false
		}
		near, far = c.zoom/max(v.z-radius, c.near), c.zoom/(v.z+radius)
	}
	along := func(middle, at float32, from, to int) (int, int) {
		lo, hi := middle+min((at-radius)*near, (at-radius)*far), middle+max((at+radius)*near, (at+radius)*far)
		return int(min(max(lo, float32(from)), float32(to))), int(max(min(hi+1, float32(to)), float32(from)))
	}
	r.Min.X, r.Max.X = along(c.cx, v.x, r.Min.X, r.Max.X)
	r.Min.Y, r.Max.Y = along(c.cy, v.y, r.Min.Y, r.Max.Y)
	return r, !r.Empty()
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

// A fan is the rays through a row of samples.
type fan struct {
	first, step ray
	y           float32
}

// fan returns the rays through the centres of sample (x, y) and of those to its right.
func (c *camera) fan(x, y int) fan {
	f := fan{y: float32(y) + 0.5, step: ray{along: c.right.scale(1 / c.zoom)}}
	f.first = c.ray(float32(x)+0.5, f.y)
	if c.orthographic {
		f.step = ray{from: f.step.along}
	}
	return f
}

func (f *fan) at(i int) ray {
	return ray{f.first.from.add(f.step.from.scale(float32(i))), f.first.along.add(f.step.along.scale(float32(i)))}
}

// rise returns the gradient of a direction above the horizon.
func (c *camera) rise(toward vec) float32 {
	if c.horizon == 0 {
		return toward.z / max(toward.level().length(), tiny)
	}
	return toward.z/max(toward.dot(c.heading), tiny) - c.horizon
}

func (c *camera) depth(nearness float32) float32 {
	if c.orthographic {
		return c.far - nearness
	}
	return 1 / nearness
}
