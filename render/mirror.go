package render

import "context"

// A mirror is a first, small picture of the scene, with its depths. Water looks up what it
// reflects there (McGuire and Mara 2014, "Efficient GPU screen-space ray tracing"), which
// works at any level, and so for every lake and river at once.
type mirror struct {
	camera   camera
	texture  *texture
	nearness []float32 // 0 for sky, and for water, which must not mirror itself
}

const (
	mirrorWidth = 1600 // at most
	// mirrorHeadroom is the share of its height that is added above the picture, where the tops of near trees are.
	mirrorHeadroom = 0.45
	mirrorSteps    = 40
)

// needsMirror reports whether there is water, and more to see in it than the shape of the land.
func (w *world) needsMirror() bool {
	for s := w.ground; s != nil; s = s.coarser {
		if s.isWet {
			return w.view == Ground || len(w.props) > 0
		}
	}
	return false
}

// resized returns the camera for a picture whose longer side is at most the given one, with headroom added above.
func (c *camera) resized(side, headroom float32) camera {
	out, k := *c, min(side/max(c.size.x, c.size.y), 1)
	out.cx, out.cy, out.zoom = k*c.cx, k*(c.cy+headroom*c.size.y), k*c.zoom
	out.size = vec{max(k*c.size.x, 2), max(k*c.size.y*(1+headroom), 2), 0}
	return out
}

// newMirror leaves it unfinished if ctx ends, which also ends the picture that it is for.
func newMirror(ctx context.Context, s *shader) *mirror {
	screen := newScreen(s.camera.bounds().Max, 2*tilePixels)
	size := screen.size
	m := &mirror{
		camera: s.camera, nearness: make([]float32, size.X*size.Y),
		texture: &texture{width: size.X, height: size.Y, texels: make([]texel, size.X*size.Y)},
	}
	_ = s.rasterise(ctx, &s.camera, screen, func(t *tile) {
		for y := t.rect.Min.Y; y < t.rect.Max.Y; y++ {
			for i, h := range t.row(y) {
				x := t.rect.Min.X + i
				r := s.camera.ray(float32(x)+0.5, float32(y)+0.5)
				c, _ := s.shade(r, h, t)
				m.texture.texels[y*size.X+x] = texelOf(c, 0)
				if h != 0 && !s.isWater(r, h) {
					m.nearness[y*size.X+x] = h.nearness()
				}
			}
		}
	})
	return m
}

func (s *shader) isWater(r ray, h hit) bool {
	depth := s.camera.depth(h.nearness())
	_, wet := s.groundAt(r.at(depth), depth)
	return !h.isProp() && wet > 0.5
}

// seen returns the light that comes to p from a direction, and how surely the picture shows it.
// Ripples smear that up and down, over a gradient of the given spread.
func (m *mirror) seen(p, toward vec, spread float32) (c vec, sure float32) {
	from, to := m.camera.toView(p), m.camera.toView(p.add(toward.scale(m.camera.far)))
	if to.z <= from.z {
		return c, 0
	}
	// A ray is straight in the picture, and its nearness changes evenly along it.
	var start, end vec
	start.x, start.y, start.z = m.camera.project(from)
	end.x, end.y, end.z = m.camera.project(to)
	isWhole := end.y >= 0
	if !isWhole {
		end = start.mix(end, start.y/(start.y-end.y))
	}
	nearnessAt := func(at vec) float32 {
		t := m.texture
		return m.nearness[min(max(int(at.y), 0), t.height-1)*t.width+min(max(int(at.x), 0), t.width-1)]
	}
	const bias, thickness = 1.005, 1.35 // ratios of nearness
	before, found := start, end
	for i := range mirrorSteps {
		share := float32(i+1) / mirrorSteps
		at := start.mix(end, share*(0.3+0.7*share))
		if near := nearnessAt(at); near > at.z*bias && near < min(before.z*thickness, start.z*bias) {
			for range 3 {
				if half := before.mix(at, 0.5); nearnessAt(half) > half.z*bias {
					at = half
				} else {
					before = half
				}
			}
			found, isWhole = at, true
			break
		}
		before = at
	}
	if !isWhole || nearnessAt(found) > start.z*thickness { // off the top, or behind something that is nearer
		return c, 0
	}
	const taps = 4
	smear := min(spread*m.camera.zoom, 0.5*(start.y-found.y))
	for i := range taps {
		tap, _ := m.texture.bilinear(found.x-0.5, found.y-0.5+smear*((float32(i)+0.5)/taps-0.5))
		c = c.add(tap.scale(1.0 / taps))
	}
	return c, smoothstep(0, 0.05*m.camera.size.y, found.y)
}
