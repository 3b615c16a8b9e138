package material

import "github.com/terrain/terrain/internal/base/exact"

// grit is grains and crumbs, too small for their shapes to matter.
type grit struct {
	where  sowing
	size   span
	colors ramp
	// dust is how much of the colour beneath them they take: 1 for crumbs of the soil itself.
	dust float32
	// oblong, from 0 to 1, makes them chips and splinters.
	oblong float32
}

// A granule is a dome on whatever lies beneath it.
type granule struct {
	box
	color           rgb
	dust, lightness float32
	skew            float32
}

func (g grit) paint(c *canvas) {
	places := c.sow(g.where)
	granules := make([]granule, len(places))
	for i, p := range places {
		radius, slim := float32(c.rng.graded(g.size)/2), c.rng.between(0.9, 0.5)
		granules[i] = granule{
			box:   box{p, c.rng.direction(), radius, radius * slim * mad(g.oblong, -0.75, 1)},
			color: c.rng.shade(g.colors, 0.3), dust: g.dust, skew: c.rng.between(-0.5, 0.5), lightness: 1.12 + c.rng.spread(0.4),
		}
	}
	draw(c, granules)
}

func (g *granule) paint(s *stroke) {
	// One that is smaller than a pixel is spread over a pixel, and made as much fainter.
	length, width := greater(g.halfLength, s.pixel/2), greater(g.halfWidth, s.pixel/2)
	perLength, perWidth := 1/length, 1/width
	solid := g.halfLength * g.halfWidth * perLength * perWidth
	for i := range s.texels {
		p := s.place(i)
		p = vec{p.x * perLength, p.y * perWidth}
		// The skew makes it a rough wedge, not an ellipse.
		radius := mad(s.grain[i], 0.25, mad(exact.Abs(p.y), g.skew*p.x, lerp(p.length(), greater(exact.Abs(p.x), exact.Abs(p.y)), 0.5)))
		share := float32(s.coverage((1-radius)*width) * solid)
		t := &s.texels[i]
		dome := mad(radius*radius, -0.5, 1)
		t.cover(g.color.mix(t.color.times(g.lightness), g.dust), mad(dome, g.halfWidth, t.z), t.roughness, share)
	}
}
