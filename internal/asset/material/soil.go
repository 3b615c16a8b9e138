package material

import "github.com/terrain/terrain/internal/base/exact"

// A soil is the fine ground that things lie on.
type soil struct {
	// colors run from the damp hollows to the dry crests.
	colors ramp
	// swell and clods are how far its broad humps and its crumbs rise, in metres.
	swell, clods float32
	// grain is how much single grains differ in brightness.
	grain     float32
	roughness float32
}

// paint covers the canvas, and returns where the soil is loose and crumbly rather than packed.
func (s soil) paint(c *canvas) (loose *field) {
	c.ground = c.layout(pattern{coarsest: c.tile / 5, finest: c.tile / 50, persistence: 0.55}).scaled(s.swell)
	loose = c.layout(pattern{coarsest: c.tile / 5, finest: c.tile / 90, persistence: 0.85})
	stains := c.noise(pattern{coarsest: c.tile / 5, finest: 4 * mm, persistence: 1.02})
	crumbs := c.noise(pattern{coarsest: c.tile / 70, finest: 2 * mm, persistence: 0.7})
	c.each(func(t *texel, i int, p vec) {
		const crustLayers = 1.6
		grain, looseness := c.grain.values[i], ease(-0.5, 0.5, loose.at(p))
		// Packed soil flakes in thin crusts, and loose soil breaks into round crumbs between sharp creases.
		crust := terraced(c.mottle.values[i]*crustLayers, 0.3) / crustLayers
		clod := mad(exact.Abs(crumbs.values[i])-0.4, lerp(0.25, 0.9, looseness), crust*0.7)
		dryness := mad(stains.values[i], 0.3, mad(clod, 0.22, mad(looseness, 0.16, 0.42)))
		t.color = s.colors.at(dryness).times(brightness(grain * s.grain))
		t.z = mad(grain, s.clods/6, mad(clod, s.clods, c.ground.at(p)))
		t.roughness = mad(dryness-0.5, 0.15, s.roughness)
	})
	return loose
}

// terraced rounds v down to a whole number, but for a riser that takes a share of each step.
func terraced(v, riser float32) float32 {
	v = float32(v) + 0.5
	whole := float32(floor(v))
	return whole + ease(1-riser, 1, v-whole)
}

// scuff marks the ground with shallow scrapes and pits.
func scuff(c *canvas, density float32, colors ramp) {
	scars{
		where: evenly(density), length: span{15 * mm, 12 * cm}, grain: vec{1, 0}, scatter: 6,
		breadth: span{0.3, 0.9}, depth: 0.09, fresh: colors, bared: 0.45,
	}.paint(c)
}

// silt is fine sediment that settles between stones, and buries the lowest.
type silt struct {
	color rgb
	// Its top is level, raised by depth times drifts. Both fields are layouts.
	level, drifts *field
	depth         float32
}

func (s silt) paint(c *canvas) {
	const film = 6 * mm // how far above its top it still dusts the stones
	c.each(func(t *texel, i int, p vec) {
		grain, mottle := c.grain.values[i], c.mottle.values[i]
		top := mad(mad(mottle, 0.2, s.drifts.at(p)), s.depth, mad(grain, 0.5*mm, s.level.at(p)))
		share := mad(ease(film, 0, t.z-top), 0.4, ease(0, -2*mm, t.z-top)*0.45)
		t.cover(s.color.times(brightness(mad(mottle, 0.12, grain*0.45))), t.z, 0.92, share)
		t.z = greater(t.z, lerp(t.z, top, 0.85))
	})
}
