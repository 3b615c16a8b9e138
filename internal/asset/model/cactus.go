package model

// A cactus's skin shows a few ribs, and repeats around the stem.
const (
	ribsInSkin  = 4
	cactusWraps = 4
	cactusRibs  = ribsInSkin * cactusWraps
)

// cactus makes saguaros.
func cactus(r *rng, o Options) grower {
	const stemRadius = 0.043
	skin := cactusSkin(r, o.colorOr(vec{0.135, 0.2, 0.085}))
	return func(variant int, r *rng) *Model {
		lean := r.inBall().level().scale(0.025)
		var spine []vec
		for i := range 14 {
			y := lerp(-rootDepth, 1-stemRadius, share(i, 13))
			spine = append(spine, lean.scale(mul(y, y)).along(up, y))
		}
		stems := [][]ring{cactusStem(r, spine, curve{0.75, 0.92, 1.05, 1, 0.85}, stemRadius)}
		arms, bearing := [Variants]int{2, 3, 1}[variant], r.between(0, 360)
		for range arms {
			bearing += r.about(360/float32(arms), 0.15)
			from, _ := pointOn(spine, r.between(0.36, 0.58))
			stems = append(stems, cactusStem(r, cactusArm(r, from, bearing), curve{0.6, 0.85, 1, 1, 0.9}, mul(stemRadius, 0.8)))
		}
		m := &Model{TrunkRadius: stemRadius}
		for level := range Levels {
			part := Part{Skin: skin}
			for i, stem := range stems {
				part.tube(cactusTube(stem, level, i == 0))
			}
			m.Levels[level] = []Part{part}
		}
		return m.settle()
	}
}

// cactusArm returns a line that leaves the stem sideways, and turns up at an elbow.
func cactusArm(r *rng, from vec, bearing float32) []vec {
	const elbow, upright = 8, 4
	line, step := []vec{from}, r.about(0.027, 0.15)
	for i := range elbow {
		from = from.along(heading(bearing, curve{-5, 0, 30, 80}.at(share(i, elbow-1))), step)
		line = append(line, from)
	}
	step = mul(0.86-from[1], r.between(0.4, 1)) / upright
	for range upright {
		from = from.along(heading(bearing, r.between(85, 90)), step)
		line = append(line, from)
	}
	return line
}

// cactusStem returns rings along a line, closed by a dome. They swell a little with each wet year.
func cactusStem(r *rng, line []vec, girth curve, radius float32) (rings []ring) {
	const domeRings = 4
	cork := vec{0.85, 0.52, 0.55}
	for i, at := range line {
		color := cork.mix(r.vary(grey(0.92), 0.06), ramp(0, 0.2, at[1]))
		rings = append(rings, ring{at, mul(radius, r.about(girth.at(share(i, len(line)-1)), 0.04)), color})
	}
	last := rings[len(rings)-1]
	for i := range domeRings {
		sin, cos := sinCos(mul(88, share(i+1, domeRings)))
		rings = append(rings, ring{last.at.along(up, mul(last.radius, sin)), mul(last.radius, cos), white})
	}
	return rings
}

func cactusTube(rings []ring, level int, isMain bool) tube {
	switch last := len(rings) - 1; {
	case level == 0:
		return tube{rings: rings, sides: 2 * cactusRibs, wraps: cactusWraps, bulge: func(_ ring, around float32) float32 {
			return [2]float32{1.08, 0.92}[int(mul(around, 2*cactusRibs)+0.5)%2]
		}}
	case level == 1:
		return tube{rings: simplified(rings, 0.003), sides: 8, wraps: cactusWraps}
	case isMain:
		return tube{rings: []ring{rings[0], rings[5], rings[last-3], rings[last]}, sides: 4, wraps: cactusWraps}
	default:
		return tube{rings: []ring{rings[0], rings[4], rings[8], rings[last-3], rings[last]}, sides: 3, wraps: cactusWraps}
	}
}

// cactusSkin is pleated, with a row of spines along each rib.
func cactusSkin(r *rng, green vec) *Skin {
	const side, areoles, spines = 128, 8, 7
	blotches, grain := newLattice(r, 4, 4), newLattice(r, 64, 16)
	skin := solidSkin("cactus", side, 0.6, func(u, v float32) (vec, float32) {
		phase := mul(u, ribsInSkin)
		rib := curve{1, 0.85, 0.5, 0, 0.5, 0.85, 1}.at(phase - float32(int(phase)))
		return green.scale(lerp(0.5, 1.15, rib) + mul(blotches.at(u, v), 0.08) + mul(grain.at(u, v), 0.05)), mul(rib, 10)
	})
	c := &canvas{skin.Color, skin.Normal, gamma()}
	for i := range (ribsInSkin + 1) * areoles {
		at := vec{float32(i / areoles * side / ribsInSkin), mul(float32(i%areoles)+0.5, side/areoles)}
		for range spines {
			c.stroke(at, at.along(swung(skyward, r.between(0, 360)), r.between(4, 8)), 0.6, 0.1, vec{0.5, 0.45, 0.33}, vec{})
		}
	}
	return skin
}
