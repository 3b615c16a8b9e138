package model

func deadTree(r *rng, o Options) grower {
	wood := weatheredWood(r, o.colorOr(vec{0.18, 0.17, 0.15}))
	return func(variant int, r *rng) *Model {
		t := &tree{bark: wood, roots: newRoots(r, 0.8), barkStretch: 1.5}
		c := crown{
			base: 0.35, width: 0.46, profile: curve{0.8, 1, 0.9, 0.6, 0.3}, leader: 0.55, trunkRadius: 0.03,
			wood:   skeleton{step: 0.05, crook: 0.5, thrift: 0.66, bow: -0.06, bole: 0.2},
			clumps: 15, clumpRadius: 0.13, twigs: 6,
		}
		switch variant {
		case 1: // a snag, with stubs for branches
			c.base, c.width, c.profile, c.leader, c.trunkRadius = 0.3, 0.2, curve{1, 0.9, 0.7, 0.45}, 1, 0.024
			c.wood.thrift, c.wood.crook, c.clumps, c.clumpRadius, c.twigs = 0.15, 0.3, 22, 0.04, 2
		case 2: // forked low down
			c.base, c.width, c.profile, c.leader = 0.5, 0.4, curve{0.7, 1, 0.9, 0.6}, 0.25
			c.wood.thrift, c.wood.bole, c.clumps = 0.74, 0.14, 11
		}
		c.grow(t, r)
		t.trunk[0].color = vec{0.5, 0.52, 0.42} // damp from the ground
		m := &Model{TrunkRadius: c.trunkRadius}
		for level := range Levels {
			if level == Levels-1 {
				thicken(t.limbs)
			}
			m.Levels[level] = []Part{t.wood(level, Budget[level])}
		}
		return m.settle()
	}
}

// thicken lets a few limbs cover as much of the sky as they did with all of their twigs.
func thicken(limbs [][]ring) {
	const twigs = 0.0075 // added to each radius
	for _, limb := range limbs {
		for i := range limb {
			limb[i].radius += twigs
		}
	}
}
