package model

import "github.com/terrain/terrain/internal/base/exact"

// straw is the colour of dead blades and ripe seed.
var straw = vec{0.42, 0.35, 0.16}

// A tuft describes a clump of cards that lean out from its middle.
type tuft struct {
	cards int
	// radius is the farthest that a card's foot is from the middle, and width is a card's own.
	radius, width float32
	// lean is the angle of the outermost cards from the upright.
	lean float32
	// second is the share of cards that show the picture's second cell.
	second float32
}

func grass(r *rng, o Options) grower {
	color := o.earthy(vec{0.17, 0.26, 0.05}, straw.scale(0.85), 0.75)
	skin := sheafSkin(paintRibbons(ribbonWidth, func(c *canvas, cell int, foot vec) {
		if cell == 0 {
			paintBlades(c, r, foot, color, 1)
		} else {
			paintSeedHeads(c, r, foot, color)
			paintBlades(c, r, foot, color, 0.7)
		}
	}))
	// A leafy tuft, one in seed, and a broad patch. All are loose and wide, so that neighbours merge into a meadow.
	tufts := [Variants]tuft{{12, 0.7, 1.15, 28, 0.1}, {11, 0.6, 1, 22, 0.6}, {15, 1.05, 1.25, 32, 0.25}}
	return func(variant int, r *rng) *Model { return tufts[variant].grow(r, skin) }
}

// sheafSkin is single-sided and has no normal map: the cards have backs of their own, whose
// normals point up too.
func sheafSkin(c *canvas) *Skin {
	skin := c.foliage("blades", 0.8)
	skin.DoubleSided, skin.Normal = false, nil
	return skin
}

func (t tuft) grow(r *rng, skin *Skin) *Model {
	cards, bearing := make([]ribbon, t.cards), r.between(0, 360)
	for i := range cards {
		out := share(i+1, t.cards)
		bearing += goldenAngle
		lean := r.about(mul(t.lean, lerp(0.4, 1, out)), 0.3)
		cards[i] = ribbon{
			foot: heading(bearing, 0).scale(mul(t.radius, out)).along(up, -rootDepth), bearing: bearing + r.within(100),
			rise: curve{90 - mul(lean, 0.3), 90 - mul(lean, 1.7)}, length: r.about(lerp(1.1, 0.8, out), 0.2), width: t.width,
			fold: 0.12, upright: 3, footShade: 0.8, tint: r.vary(grey(0.9), 0.1),
		}
		if r.chance(t.second) {
			cards[i].cell = 1
		}
	}
	m := new(Model)
	for level := range Levels {
		part := Part{Skin: skin}
		// The last level drops the innermost cards, which the others mostly hide.
		for _, card := range cards[[Levels]int{0, 0, t.cards / 4}[level]:] {
			part.ribbon(card, [Levels]int{3, 2, 1}[level], [Levels]int{3, 2, 2}[level])
		}
		part.addBacks()
		m.Levels[level] = []Part{part}
	}
	return m.settle()
}

// sprout returns a curved line that rises from near the foot of a ribbon's cell, and stays within the cell.
func sprout(r *rng, foot vec, length, tilt, bend float32) []vec {
	const margin = 12 // leaves room for a seed head
	for {
		aside := r.within(1)
		line := arc(foot.add(vec{mul(aside, 0.4*ribbonWidth)}), swung(skyward, mul(aside+r.within(1), tilt)), length, mul(aside+r.within(1), bend), 7)
		if exact.Abs(line[len(line)-1][0]-foot[0]) < ribbonWidth/2-margin {
			return line
		}
	}
}

// paintBlades paints a sheaf that fills a share of its cell's height. Those behind are darker.
func paintBlades(c *canvas, r *rng, foot, color vec, height float32) {
	const blades, dead = 42, 0.1
	for i := range blades {
		shade := r.vary(color, 0.16)
		if r.chance(dead) {
			shade = shade.mix(straw, 0.7)
		}
		shade = shade.scale(lerp(0.85, 1.2, share(i, blades)))
		line, width := sprout(r, foot, mul(height, r.between(70, 248)), 14, 42), r.between(1.3, 2.5)
		c.stalk(line, curve{mul(width, 0.8), width, mul(width, 0.8), 0.2}, shade.scale(0.8), shade.times(vec{1.3, 1.2, 1.1}), vec{})
	}
}

func paintSeedHeads(c *canvas, r *rng, foot, color vec) {
	const stems, seeds = 11, 22
	for range stems {
		line, ripe := sprout(r, foot, r.between(180, 240), 7, 12), r.vary(color.mix(straw, 0.75), 0.15)
		c.stalk(line, curve{1, 0.6}, color, ripe, vec{})
		for i := range seeds {
			at, direction := pointOn(line, lerp(0.8, 1, share(i, seeds)))
			c.stroke(at, at.along(swung(direction, r.within(35)), lerp(10, 5, share(i, seeds))), 1.1, 0.5, ripe.scale(r.about(1, 0.2)), vec{})
		}
	}
}
