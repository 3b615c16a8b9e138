package model

func fern(r *rng, o Options) grower {
	color := o.colorOr(vec{0.075, 0.145, 0.036})
	skin := paintRibbons(2*ribbonWidth, func(c *canvas, _ int, foot vec) {
		paintFernFrond(c, r, foot, r.vary(color, 0.1))
	}).foliage("fronds", 0.6)
	return func(variant int, r *rng) *Model {
		count, lowest := [Variants]int{20, 14, 25}[variant], [Variants]float32{48, 62, 35}[variant]
		fronds, bearing := make([]ribbon, count), r.between(0, 360)
		for i := range fronds {
			age := share(i, count)
			bearing += goldenAngle
			rise, length := lerp(86, lowest, age)+r.within(5), r.about(1.3, 0.2)
			fronds[i] = ribbon{
				foot: heading(bearing, 0).scale(0.05).along(up, -rootDepth), bearing: bearing + r.within(15), roll: r.within(30),
				rise: curve{rise, rise - r.about(22, 0.3), rise - r.about(85, 0.3)}, length: length, width: mul(length, 0.35), fold: -0.08,
				upright: 0.6, footShade: 0.4, tint: r.vary(grey(lerp(0.95, 0.65, age)), 0.14), cell: r.below(ribbonCells),
			}
		}
		m := new(Model)
		for level := range Levels {
			m.Levels[level] = []Part{frondPart(fronds, skin, level, Budget[level])}
		}
		return m.settle()
	}
}

// paintFernFrond paints a frond that is divided twice: into pinnae, and each of them into lobes.
func paintFernFrond(c *canvas, r *rng, foot, color vec) {
	const (
		pairs   = 23
		lobeGap = 5.5 // in texels
	)
	lobe := leafShape{curve{0.9, 1, 0.9, 0.7, 0.2}, 0.24}
	rachis := []vec{foot, foot.along(skyward, 248), foot.along(skyward, 496)}
	for i := range 2 * pairs {
		t, side := share(i, 2*pairs), float32(i%2*2-1)
		at, _ := pointOn(rachis, lerp(0.16, 1, mul(t, 1.35-mul(t, 0.35))))
		length := r.about(curve{72, 112, 116, 98, 70, 40, 8}.at(t), 0.06)
		pinna := arc(at, swung(skyward, mul(side, lerp(88, 62, t)+r.within(3))), length, mul(side, -20), 4)
		shade, lean, lobes := r.vary(color, 0.1).scale(lerp(0.85, 1.2, t)), r.inBall().scale(0.35), 1+int(length/lobeGap)
		for j := range 2 * lobes {
			along := share(j/2, lobes)
			at, direction := pointOn(pinna, along)
			size := mul(lerp(14, 7, t), curve{1, 0.92, 0.7, 0.25}.at(along))
			c.leaf(lobe, at, at.along(swung(direction, float32(j%2*130-65)), size), shade, lean)
		}
		c.stalk(pinna, curve{1.1, 0.6}, shade, shade, lean)
	}
	c.stalk(rachis, curve{2.6, 0.7}, vec{0.12, 0.085, 0.03}, color.scale(1.4), vec{})
}
