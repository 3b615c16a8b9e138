package render

const (
	// Land in front of the terrain is pressed down fully at this share of the way from the camera to the middle,
	pressedWithin = 0.7
	// and at this share of the span outside the edge.
	pressedOutside = 0.03
	// The horizon dips below the camera by a share, between these, of the dip to the farthest corner.
	usualDip, mostDip = 0.72, 0.88
	// leastSky is the share of the picture that the horizon leaves to the sky.
	leastSky = 0.22
)

// bent returns where a point around a landscape is drawn. Behind the terrain the land
// curves away, as on a small planet. In front of it, it keeps out of the view.
func (w *world) bent(c *camera, p vec) vec {
	if w.view != Landscape || w.inset(p) >= 0 {
		return p
	}
	ahead := p.sub(c.eye).dot(c.heading)
	if beyond := ahead - c.flatFor; beyond > 0 {
		p.z -= c.curvature * beyond * beyond
	}
	toMiddle := w.lo.mix(w.hi, 0.5).sub(c.eye).dot(c.heading)
	if share := smoothstep(toMiddle, pressedWithin*toMiddle, ahead); share > 0 {
		bottom := c.ray(c.size.x/2, c.size.y).along
		ceiling := max(c.eye.z+ahead*bottom.z/max(bottom.dot(c.heading), tiny), w.heightAt(p.x, p.y))
		p.z -= share * smoothstep(0, -pressedOutside*w.span, w.inset(p)) * positive(p.z-ceiling)
	}
	return p
}

// curveAway sets the horizon of a landscape a little above the terrain's far edge.
func (w *world) curveAway(c *camera) {
	middle, ground := w.lo.mix(w.hi, 0.5), w.meanHeight()
	c.flatFor = middle.sub(c.eye).dot(c.heading) + w.hi.sub(middle).level().length()
	above := max(c.eye.z-ground, tiny*w.span)
	c.horizon = 0
	dip := max(usualDip*above/c.flatFor, -c.rise(c.ray(c.size.x/2, leastSky*c.size.y).along))
	dip = min(dip, mostDip*above/c.flatFor)
	// The line of sight at that dip just touches a parabola.
	c.curvature, c.horizon = dip*dip/(4*(above-dip*c.flatFor)), -dip
}

// meanHeight returns the mean height of the terrain's surface.
func (w *world) meanHeight() (mean float32) {
	points := w.outline(false, false)
	for _, p := range points {
		mean += p.z / float32(len(points))
	}
	return mean
}

// veil returns how thickly haze hides the outer edge of the backdrop at p, from 0 to 1.
func (w *world) veil(p vec) float32 {
	middle, extent := w.lo.mix(w.hi, 0.5), w.hi.sub(w.lo)
	x, y := (p.x-middle.x)/extent.x, (p.y-middle.y)/extent.y
	return smoothstep(landReach-1, landReach+0.5, sqrt(x*x+y*y))
}
