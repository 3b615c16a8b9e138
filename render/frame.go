package render

import (
	"cmp"
	"context"
	"math"
)

// cameras returns a camera for each frame of a turntable.
func (w *world) cameras(ctx context.Context, s Scene, o Options, frames int) ([]camera, error) {
	frame := func(turn float64) camera { return w.frame(o, turn, frames > 1) }
	if o.View == Ground {
		eye, ahead, err := w.stand(ctx, s, o)
		if err != nil {
			return nil, err
		}
		frame = func(turn float64) camera { return w.look(eye, ahead, turn, o) }
	}
	var all []camera
	for i := range frames {
		all = append(all, frame(360*float64(i)/float64(frames)))
	}
	return all, nil
}

// samples returns the size of the picture in samples.
func (o Options) samples() vec {
	return vec{float32(o.Size.X * o.Antialias), float32(o.Size.Y * o.Antialias), 0}
}

// The framing of the whole terrain. Distances are in radii of its bounding sphere, fills are shares
// of the picture, and looks are degrees below the horizontal.
const (
	mapDistance                            = 3
	blockDistance, blockFill, blockLook    = 3.2, 0.92, 30
	islandDistance, islandFill, islandLook = 1.3, 0.96, 16
	// An island lies a little below the middle, and the sky above it takes this share of the picture.
	islandDrop, islandSky = 0.07, 0.2
	// A landscape that its own near edge would hide is framed whole.
	wholeDistance, wholeFill = 2, 0.96
	nearPlane                = 1.0 / 2000
	// Haze begins this share of the terrain's span before its middle.
	hazeLead = 0.45
	// The sea goes on beyond a terrain if more than this share of its border is under water.
	openSeaBorder = 0.5
)

// frame places the camera, turned by the given degrees from the options'
// azimuth. For a turntable, the framing is the same at every turn.
func (w *world) frame(o Options, turn float64, turntable bool) camera {
	size := o.samples()
	azimuth, middle := o.Azimuth+turn, w.lo.mix(w.hi, 0.5)
	radius := w.hi.sub(w.lo).length() / 2
	orbit := func(azimuth, altitude float64, distance float32) camera {
		c := newCamera(middle.add(direction(azimuth, altitude).scale(distance)), azimuth, altitude)
		c.orthographic = o.Projection == Orthographic || o.View == Map
		return c
	}
	var c camera
	switch {
	case o.View == Map:
		c = orbit(180+turn, 90, mapDistance*radius)
		c.fit(w.outline(false, turntable), size, 1)
	case o.View == Block || o.Projection == Orthographic:
		c = orbit(azimuth, cmp.Or(o.Altitude, blockLook), blockDistance*radius)
		c.fit(w.outline(false, turntable), size, blockFill)
		c.openSea = o.View == Landscape && w.hasSea
	case w.isIsland():
		c = orbit(azimuth, cmp.Or(o.Altitude, islandLook), islandDistance*radius)
		c.fit(w.outline(true, turntable), size, islandFill)
		c.cy += islandDrop * size.y
		// The sky comes down to just above the island, as on a small planet.
		c.openSea, c.horizon = true, min(c.rise(c.ray(size.x/2, islandSky*size.y).along), 0)
	default:
		c = w.overlook(azimuth, o.Altitude, size, turntable)
		if w.isHidden(c, o, size, turn, turntable) {
			c = orbit(azimuth, cmp.Or(o.Altitude, w.clearAltitude()), wholeDistance*radius)
			c.fit(w.outline(false, turntable), size, wholeFill)
		}
		c.openSea = !w.hasLand && w.floodedBorder() > openSeaBorder
	}
	c.far = 2 * (c.eye.sub(middle).length() + radius + middle.z - w.floor)
	c.near, c.clearAir = radius*nearPlane, max(c.eye.sub(middle).length()-hazeLead*w.span, 0)

	c.size = size

	// Zooming centres on the focus, or else on the middle of the picture.
	focus, isFocused := w.focusOf(o)
	if isFocused && o.View == Landscape && !c.orthographic {
		c = w.liftedToSee(c, focus, azimuth)
	}
	if w.hasLand {
		w.curveAway(&c)
	}
	x, y := size.x/2, size.y/2
	if v := c.toView(focus); isFocused && v.z > c.near {
		x, y, _ = c.project(v)
		if w.inset(focus) >= 0 {
			return c.zoomed(x, y, float32(o.Zoom), size)
		}
	}
	return w.zoomOnLand(c, x, y, float32(o.Zoom), size)
}

// focusOf returns the point of the surface to look at, if the options give one.
func (w *world) focusOf(o Options) (p vec, ok bool) {
	if o.Focus == nil {
		return p, false
	}
	p = w.place(float32(o.Focus[0]), float32(o.Focus[1]), 0)
	p.z = w.heightAt(p.x, p.y)
	return p, true
}

// outline returns points that a picture must show to show the whole terrain, or
// all of its dry land. For a turntable, they enclose it at every turn.
func (w *world) outline(dryOnly, turntable bool) []vec {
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
		return w.outline(false, turntable)
	}
	if !turntable {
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
