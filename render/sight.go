package render

import (
	"math"

	"github.com/terrain/terrain/internal/base/exact"
)

// A framing is judged by a square grid of rays, sightRays a side, each marched in sightSteps.
const sightRays, sightSteps = 12, 256

// Land must fill at least this share of a landscape. A good automatic framing has about half.
// The bar is lower if the user chose the framing.
const leastLand, leastLandAsked = 0.2, 0.07

// landInSight returns the places in the picture, out of sightRays², that show the
// terrain or its sea.
func (w *world) landInSight(c *camera, size vec) (seen []vec) {
	for i := range sightRays * sightRays {
		at := size.mul(vec{float32(i%sightRays) + 0.5, float32(i/sightRays) + 0.5, 0}).scale(1.0 / sightRays)
		r := c.ray(at.x, at.y)
		if c.openSea && c.rise(r.along) < 0 || w.meets(r) {
			seen = append(seen, at)
		}
	}
	return seen
}

func (w *world) landShare(c *camera, size vec) float64 {
	return float64(len(w.landInSight(c, size))) / (sightRays * sightRays)
}

// meets reports whether a ray comes down on the surface. A ray that enters by the
// terrain's side does not, because a landscape draws no sides.
func (w *world) meets(r ray) bool {
	enter, leave := float32(0), float32(nowhere)
	for _, axis := range [][4]float32{{r.from.x, r.along.x, w.lo.x, w.hi.x}, {r.from.y, r.along.y, w.lo.y, w.hi.y}} {
		a, b := (axis[2]-axis[0])/axis[1], (axis[3]-axis[0])/axis[1]
		enter, leave = max(enter, min(a, b)), min(leave, max(a, b))
	}
	leave = min(leave, enter+2*w.hi.sub(w.lo).length()/r.along.length()) // a ray straight down never leaves
	if !(enter < leave) || !w.clears(r.at(enter)) {
		return false
	}
	for i := range sightSteps {
		p := r.at(enter + (leave-enter)*float32(i+1)/sightSteps)
		if p.z <= w.heightAt(p.x, p.y) {
			return true
		}
	}
	return false
}

// clears reports whether p is above all the samples around it. On a cliff, the
// nearest alone may be far below the mesh.
func (w *world) clears(p vec) bool {
	var half float32
	if w.heights != nil {
		half = (w.hi.x - w.lo.x) / float32(w.heights.Rect.Dx()-1) / 2
	}
	north, south := p.y+half, p.y-half
	return p.z > max(w.heightAt(p.x-half, north), w.heightAt(p.x+half, north),
		w.heightAt(p.x-half, south), w.heightAt(p.x+half, south))
}

// isHidden reports whether a camera that stands near the terrain sees too little of
// it, as when a near edge towers over the rest. For a turntable it checks
// several sides, so the answer is the same at every turn.
func (w *world) isHidden(c camera, o Options, size vec, turn float64, turntable bool) bool {
	if exact.Abs(c.cy-size.y/2) > c.zoom { // the lens is shifted by over 45°, and shows a smear
		return true
	}
	const step = 30 // degrees
	least := leastLand
	if o.Altitude != 0 {
		least = leastLandAsked
	}
	for side := 0.0; side < 360; side += step {
		from := c
		if turntable {
			from = c.turned(w.lo.mix(w.hi, 0.5), side-turn)
		}
		hidden := w.landShare(&from, size) < least
		if hidden || !turntable {
			return hidden
		}
	}
	return false
}

// turned returns the camera moved clockwise around a point.
func (c *camera) turned(around vec, degrees float64) camera {
	sin, cos := math.Sincos(degrees * math.Pi / 180)
	turn := func(v vec) vec {
		return vec{v.x*float32(cos) + v.y*float32(sin), v.y*float32(cos) - v.x*float32(sin), v.z}
	}
	out := *c
	out.eye = around.add(turn(c.eye.sub(around)))
	out.right, out.down, out.ahead, out.heading = turn(c.right), turn(c.down), turn(c.ahead), turn(c.heading)
	return out
}

// zoomed returns the camera magnified about a place in its picture, which moves to the middle.
func (c *camera) zoomed(x, y, k float32, size vec) camera {
	out := *c
	out.cx, out.cy, out.zoom = size.x/2+(c.cx-x)*k, size.y/2+(c.cy-y)*k, c.zoom*k
	return out
}

// zoomOnLand is like zoomed, but turns to the middle of the land in sight if the
// picture would have next to none.
func (w *world) zoomOnLand(c camera, x, y, k float32, size vec) camera {
	asked := c.zoomed(x, y, k, size)
	shrunk := float64(min(k*k, 1))
	if w.view != Landscape || w.landShare(&asked, size) >= leastLandAsked*shrunk {
		return asked
	}
	seen := w.landInSight(&c, size)
	if len(seen) == 0 || k <= 1 && x == size.x/2 && y == size.y/2 { // all that was framed still shows
		return asked
	}
	var mean vec
	for _, at := range seen {
		mean = mean.add(at.scale(1 / float32(len(seen))))
	}
	best := seen[0] // the mean itself may lie between two peaks
	for _, at := range seen {
		if at.sub(mean).length() < best.sub(mean).length() {
			best = at
		}
	}
	return c.zoomed(best.x, best.y, k, size)
}

// clearAltitude returns how steeply to look down, in degrees, in the worst case: to see
// the lowest ground at the far edge over the highest ground at the near edge.
func (w *world) clearAltitude() float64 {
	const margin, lowest, highest = 10, 30, 85
	return min(max(degrees(w.hi.z-w.lo.z, min(w.hi.x-w.lo.x, w.hi.y-w.lo.y))+margin, lowest), highest)
}

// liftedToSee returns the camera raised, if need be, until no land stands between it and p.
func (w *world) liftedToSee(c camera, p vec, azimuth float64) camera {
	// What is very near p is part of the place that is looked at.
	const nearest, clearance = 0.02, 0.004 // shares of the way, and a gradient
	if w.inset(p) < 0 {
		return c
	}
	height, away := c.eye.z, c.eye.sub(p).level().length()
	for i := range sightSteps {
		share := lerp(nearest, 1, float32(i)/sightSteps)
		if at := p.mix(c.eye, share); w.inset(at) >= 0 || w.hasLand {
			needed := p.z + (w.heightAt(at.x, at.y)-p.z)/share + clearance*away
			height = max(height, min(needed, p.z+2*away))
		}
	}
	if height == c.eye.z {
		return c
	}
	eye := vec{c.eye.x, c.eye.y, height}
	turned := newCamera(eye, azimuth, degrees(height-p.z, away))
	c.eye, c.right, c.down, c.ahead = eye, turned.right, turned.down, turned.ahead
	return c
}

// degrees returns the angle of a rise over a run.
func degrees(rise, run float32) float64 {
	return math.Atan2(float64(rise), float64(run)) * 180 / math.Pi
}
