package model

import "github.com/terrain/terrain/internal/base/exact"

func reed(r *rng, o Options) grower {
	color := o.colorOr(vec{0.105, 0.16, 0.05})
	skin := sheafSkin(paintRibbons(2*ribbonWidth, func(c *canvas, cell int, foot vec) {
		[ribbonCells]func(*canvas, *rng, vec, vec){paintReeds, paintCattails}[cell](c, r, foot, color)
	}))
	// Common reed, cattails, and a bed of both.
	beds := [Variants]tuft{{11, 0.36, 0.5, 10, 0}, {9, 0.26, 0.5, 13, 1}, {13, 0.46, 0.5, 12, 0.3}}
	return func(variant int, r *rng) *Model { return beds[variant].grow(r, skin) }
}

// paintReeds paints canes with leaves like pennants, and a plume at the top of the tallest.
func paintReeds(c *canvas, r *rng, foot, color vec) {
	const canes, leaves, hairs, leafLength = 10, 8, 40, 62
	for i := range canes {
		length := lerp(300, 470, share(i, canes-1))
		cane, shade := sprout(r, foot, length, 2.5, 6), r.vary(color, 0.15).scale(lerp(0.8, 1.1, share(i, canes)))
		c.stalk(cane, curve{1.8, 0.8}, shade.mix(straw, 0.4), shade, vec{})
		for j := range leaves {
			at, direction := pointOn(cane, lerp(0.25, 0.92, share(j, leaves))+r.within(0.03))
			side := float32(r.below(2)*2 - 1)
			if exact.Abs(at[0]+mul(side, leafLength)-foot[0]) > ribbonWidth/2-4 {
				side = -side
			}
			leaf := arc(at, swung(direction, mul(side, r.between(20, 40))), r.about(leafLength, 0.2), mul(side, r.between(10, 70)), 5)
			c.stalk(leaf, curve{1, 2.4, 1.8, 0.2}, shade, shade.scale(1.25), vec{})
		}
		for j := 0; j < hairs && i >= canes/2; j++ {
			at, direction := pointOn(cane, r.between(0.92, 1))
			direction = swung(direction, mul(foot[0]-at[0], 0.15)+r.within(20))
			c.stroke(at, at.along(direction, r.between(10, 26)), 1, 0.4, r.vary(vec{0.2, 0.155, 0.11}, 0.25), vec{})
		}
	}
}

// paintCattails paints long straps, and stems with brown spikes.
func paintCattails(c *canvas, r *rng, foot, color vec) {
	const straps, stems = 22, 3
	for i := range straps {
		shade := r.vary(color, 0.15).scale(lerp(0.7, 1.1, share(i, straps)))
		c.stalk(sprout(r, foot, r.between(240, 500), 4, 15), curve{2.4, 2.8, 2.2, 0.3}, shade.mix(straw, 0.2), shade.scale(1.15), vec{})
	}
	for range stems {
		stem := sprout(r, foot, r.between(400, 490), 2, 3)
		c.stalk(stem, curve{1.6, 0.8}, color, straw, vec{})
		at, direction := pointOn(stem, 0.82)
		brown := r.vary(vec{0.085, 0.042, 0.02}, 0.15)
		c.stalk(arc(at, direction, 46, 0, 8), curve{2.5, 5, 5, 5, 5, 5, 5, 5, 2.5}, brown, brown.scale(1.4), vec{})
	}
}
