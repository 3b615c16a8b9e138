package render

import (
	"github.com/terrain/terrain/internal/asset/water"
	"github.com/terrain/terrain/internal/base/exact"
)

// bodyAt returns the kind of water whose surface is at p.
func (w *world) bodyAt(p vec) *water.Body {
	if w.isSea(p) {
		return &water.Sea
	}
	return &water.Fresh
}

func (w *world) isSea(p vec) bool {
	const slack = 0.05 // metres
	return w.hasSea && p.z < w.sea+slack
}

const (
	// A bed is not drawn where less than this share of its light comes through.
	faintestBed = 0.02
	// Ripples shift the bed by wobble times its depth, and focus the sun on it into lines. Their size is in metres.
	wobble, causticSize, causticContrast = 0.12, 0.35, 0.9
	// Those lines are whole from this depth, in metres.
	causticDepth = 0.3
)

// shadeWater returns the light of water that is seen from close by: its bed, its own colour, its foam and its reflections.
func (s *shader) shadeWater(g *groundPoint, under *sheet, r ray, depth float32) vec {
	p, along := r.at(depth), r.along.unit()
	body := s.bodyAt(p)
	c, _ := under.texture.bilinear(under.locate(p))
	// By Snell's law a ray bends steeply down. Light comes down to the bed, and then goes back along that ray.
	aside := along.level().scale(1 / water.IOR)
	down := sqrt(1 - aside.dot(aside))
	through := vecOf(body.Extinction).scale(g.depth * (1 + 1/down)).decay()
	size := s.pixel * s.camera.footprint(depth) / sqrt(exact.Abs(along.z)+tiny)
	if clearest := max(through.x, through.y, through.z); clearest > faintestBed {
		bed := s.shadeBed(g, r, depth, aside.scale(g.depth/down), size)
		c = c.add(bed.sub(c).mul(through).scale(smoothstep(faintestBed, 2*faintestBed, clearest)))
	}
	c = s.reflect(c, r, depth)
	share := g.churn * rapidsFoam
	if g.depth < body.Surf {
		share = max(share, surfFoam*smoothstep(body.Surf, 0, g.depth))
	}
	if foam := foamAt(p, share, size); foam > 0 {
		sunlit := s.ground.sunlightOnProp(p, zenith, 0)
		c = c.mix(s.light.on(zenith, sunlit, g.open).scale(water.FoamAlbedo), foam)
	}
	return c
}

// shadeBed returns the light of the bed that lies a level offset from where a ray enters the water.
func (s *shader) shadeBed(surface *groundPoint, r ray, depth float32, offset vec, size float32) vec {
	p := r.at(depth)
	shown := smoothstep(causticSize, causticSize/4, size)
	var u, v float32
	if shown > 0 {
		at := p.add(offset).scale(1 / causticSize)
		u, v = shown*flatLumps(at.x, at.y), shown*flatLumps(at.y+0.5, 0.5-at.x)
		offset = offset.add(vec{u, v, 0}.scale(wobble * surface.depth))
	}
	under, x, y := s.ground.under(p.add(offset))
	g := *surface
	if under.isClose {
		if there := under.groundAt(x, y); there.depth > 0 {
			g = there
		}
	}
	px := s.newGroundPixel(r, depth, zenith)
	px.at, px.normal = px.at.add(offset).sub(vec{z: g.depth}), g.normal()
	// Caustics lie along the lines where either noise is 0. Their mean is about a quarter.
	const lineWidth, meanLine = 0.08, 0.25
	lines := decay(min(exact.Abs(u), exact.Abs(v)) / lineWidth * 2)
	g.sunlit *= 1 + causticContrast*shown*saturate(g.depth/causticDepth)*(lines-meanLine)
	return s.lightGround(&g, &px, under, p, r.along.unit())
}

const (
	// Foam covers at most these shares of rapids and of surf.
	rapidsFoam, surfFoam = 0.75, 0.6
	// Flecks of foam have a soft edge, in units of their noise.
	fleckEdge = 0.2
	// Flecks blur to their mean as a pixel grows between these sizes, in metres.
	flecksFade, flecksGone = 0.08, 0.5
)

// fleckNoise is octaves: cycles to a metre, and amplitude.
var fleckNoise = [...]struct{ frequency, amplitude float32 }{{1.7, 0.55}, {6, 0.45}, {23, 0.3}}

// foamAt returns how white water is at p, if foam covers the given share of it.
func foamAt(p vec, share, size float32) float32 {
	if share == 0 {
		return 0
	}
	flecks := float32(0.5)
	for _, n := range fleckNoise {
		flecks += n.amplitude * smoothstep(1, 0, size*n.frequency) * flatLumps(p.x*n.frequency, p.y*n.frequency)
	}
	sharp := smoothstep(fleckEdge, -fleckEdge, flecks-share) * saturate(share/fleckEdge)
	return lerp(sharp, share*share, smoothstep(flecksFade, flecksGone, size))
}
