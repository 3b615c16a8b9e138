package render

import (
	"context"
	"sync"
)

// A mirror is a small second picture of the scene, with its depths. Water looks up what it
// reflects there (McGuire and Mara 2014, "Efficient GPU screen-space ray tracing"), which
// works at any level, and so for every lake and river at once. Only the tiles that water looks at are drawn.
type mirror struct {
	*shader
	screen   screen
	drawTile func(t *tile, n int)
	tiles    []mirrorTile
	texture  *texture
	nearness []float32 // 0 for sky, and for water, which must not mirror itself
}

// A mirrorTile is rasterised when a ray first crosses it, and shaded when a ray first ends on it.
type mirrorTile struct {
	rasterised, shaded sync.Once
	hits               []hit
	facets             []facet
}

const (
	mirrorWidth, mirrorTileSide = 1600, 64 // at most, and in texels
	// mirrorHeadroom is the share of its height that is added above the picture, where the tops of near trees are.
	mirrorHeadroom = 0.45
	// From the air, props are worth a mirror once one is this many pixels across.
	worthMirroring = 8
	// mirroredCloudShare is the resolution of mirrored clouds, as a share of the sky's. Ripples blur them.
	mirroredCloudShare = 0.45
)

// needsMirror reports whether there is water, and more to see in it than the shape of the land.
func (w *world) needsMirror() bool {
	for s := w.ground; s != nil; s = s.coarser {
		if s.isWet {
			return w.view == Ground || w.largestSeen > worthMirroring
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

// newMirror returns an empty mirror if ctx has ended, which also ends the picture that it is for.
func newMirror(ctx context.Context, s *shader) *mirror {
	screen := newScreen(s.camera.bounds().Max, mirrorTileSide)
	size := screen.size
	drawTile, err := s.prepare(ctx, &s.camera, screen)
	if err != nil {
		drawTile = func(*tile, int) {}
	}
	return &mirror{
		shader: s, screen: screen, drawTile: drawTile, tiles: make([]mirrorTile, screen.tiles.X*screen.tiles.Y),
		texture:  &texture{width: size.X, height: size.Y, texels: make([]texel, size.X*size.Y)},
		nearness: make([]float32, size.X*size.Y),
	}
}

// clamp returns the texel nearest to (x, y), and the number of its tile.
func (m *mirror) clamp(x, y int) (texel, tile int) {
	x, y = min(max(x, 0), m.screen.size.X-1), min(max(y, 0), m.screen.size.Y-1)
	return y*m.screen.size.X + x, y/mirrorTileSide*m.screen.tiles.X + x/mirrorTileSide
}

// eachTexel visits the texels of the nth tile, which is drawn in t.
func (m *mirror) eachTexel(t *tile, visit func(i int, r ray, h hit)) {
	for y := t.rect.Min.Y; y < t.rect.Max.Y; y++ {
		rays := m.camera.fan(t.rect.Min.X, y)
		for x, h := range t.row(y) {
			visit(y*m.screen.size.X+t.rect.Min.X+x, rays.at(x), h)
		}
	}
}

func (m *mirror) rasterise(n int) {
	m.tiles[n].rasterised.Do(func() {
		t := &tile{rect: m.screen.tile(n), hits: make([]hit, mirrorTileSide*mirrorTileSide)}
		m.drawTile(t, n)
		m.eachTexel(t, func(i int, r ray, h hit) {
			if h != 0 && !m.isWater(r, h) {
				m.nearness[i] = h.nearness()
			}
		})
		m.tiles[n].hits, m.tiles[n].facets = t.hits, t.facets
	})
}

func (m *mirror) shadeTile(n int) {
	own := &m.tiles[n]
	own.shaded.Do(func() {
		m.rasterise(n)
		t := &tile{rect: m.screen.tile(n), hits: own.hits, facets: own.facets}
		m.eachTexel(t, func(i int, r ray, h hit) {
			c, _ := m.shade(float32(i%m.screen.size.X)+0.5, float32(i/m.screen.size.X)+0.5, r, h, t)
			m.texture.texels[i] = texelOf(c, 0)
		})
		own.hits, own.facets = nil, nil
	})
}

func (m *mirror) nearnessAt(at vec) float32 {
	i, n := m.clamp(int(at.x), int(at.y))
	m.rasterise(n)
	return m.nearness[i]
}

// lightAt filters the picture at a place, where texel centres are whole numbers.
func (m *mirror) lightAt(x, y float32) vec {
	column, row := m.texture.cellAt(x, y)
	for corner := range 4 {
		_, n := m.clamp(column+corner&1, row+corner>>1)
		m.shadeTile(n)
	}
	c, _ := m.texture.bilinear(x, y)
	return c
}

func (s *shader) isWater(r ray, h hit) bool {
	if h.isProp() {
		return false
	}
	under, x, y := s.ground.under(r.at(s.camera.depth(h.nearness())))
	return under.isWaterAt(x, y)
}

const (
	// A ray is marched in mirrorSteps, which grow from firstStep times their mean, and a hit is refined by halving.
	mirrorSteps, firstStep, mirrorHalvings = 40, 0.3, 3
	// A ray hits what is nearer than it by a ratio between these. Anything nearer still passes in front of it.
	mirrorBias, mirrorThickness = 1.005, 1.35
	// smearTaps blur a reflection up and down.
	smearTaps = 4
	// mirrorFade is the share of the mirror's height over which reflections fade out at its top.
	mirrorFade = 0.05
)

// seen returns the light that comes to p from a direction, and the confidence in it, from 0 to 1.
// Ripples smear the reflection up and down, over a gradient of the given spread.
func (m *mirror) seen(p, toward vec, spread float32) (c vec, confidence float32) {
	from, to := m.camera.toView(p), m.camera.toView(p.add(toward.scale(m.camera.far)))
	if to.z <= from.z {
		return c, 0
	}
	// A ray is straight in the picture, and its nearness changes evenly along it.
	var start, end vec
	start.x, start.y, start.z = m.camera.project(from)
	end.x, end.y, end.z = m.camera.project(to)
	endsInPicture := end.y >= 0
	if !endsInPicture {
		end = start.mix(end, start.y/(start.y-end.y))
	}
	found, isHit := m.march(start, end)
	if !isHit && !endsInPicture || m.nearnessAt(found) > start.z*mirrorThickness {
		return c, 0
	}
	smear := min(spread*m.camera.zoom, (start.y-found.y)/2)
	for i := range smearTaps {
		tap := m.lightAt(found.x-0.5, found.y-0.5+smear*((float32(i)+0.5)/smearTaps-0.5))
		c = c.add(tap.scale(1.0 / smearTaps))
	}
	return c, smoothstep(0, mirrorFade*m.camera.size.y, found.y)
}

// march returns where a ray first passes behind the picture, or else its end. A place's z is its nearness.
func (m *mirror) march(start, end vec) (at vec, isHit bool) {
	before := start
	for i := range mirrorSteps {
		share := float32(i+1) / mirrorSteps
		at = start.mix(end, share*lerp(firstStep, 1, share))
		near := m.nearnessAt(at)
		if near > at.z*mirrorBias && near < min(before.z*mirrorThickness, start.z*mirrorBias) {
			for range mirrorHalvings {
				if half := before.mix(at, 0.5); m.nearnessAt(half) > half.z*mirrorBias {
					at = half
				} else {
					before = half
				}
			}
			return at, true
		}
		before = at
	}
	return end, false
}
