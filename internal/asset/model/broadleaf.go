package model

// oakLeaf is lobed, and widest near its tip.
var oakLeaf = leafShape{curve{0.05, 0.3, 0.58, 0.45, 0.85, 0.66, 1, 0.76, 0.88, 0.55, 0.1}, 0.36}

func broadleaf(r *rng, o Options) grower {
	leaves := leafyTwig{
		leaf: oakLeaf, color: o.colorOr(vec{0.088, 0.158, 0.04}), wood: vec{0.07, 0.052, 0.035},
		leafLength: 27, gap: 17, shoots: 8,
	}.skin(r)
	bark := platedBark{plate: vec{0.2, 0.165, 0.125}, furrow: vec{0.04, 0.032, 0.024}, columns: 16, rows: 4, depth: 5}.skin(r)
	return func(variant int, r *rng) *Model {
		t := &tree{bark: bark, leaves: leaves, roots: newRoots(r, 0.65), barkStretch: 0.6}
		broadleafCrown(variant).grow(t, r)
		return t.model()
	}
}

// broadleafCrown returns a spreading oak, a tall tree of the forest, or a round one.
func broadleafCrown(variant int) crown {
	c := crown{
		base: 0.2, width: 0.5, profile: curve{0.8, 1, 0.97, 0.78, 0.35}, leader: 0.5, trunkRadius: 0.024,
		wood:   skeleton{step: 0.055, crook: 0.3, thrift: 0.62, bow: -0.04, bole: 0.18},
		clumps: 34, clumpRadius: 0.115, twigs: 10, sprays: 5, sprayLength: 0.105, droop: 0.1,
	}
	switch variant {
	case 1:
		c.base, c.width, c.profile, c.leader, c.trunkRadius = 0.24, 0.35, curve{0.7, 1, 1, 0.8, 0.36}, 0.75, 0.018
		c.wood.crook, c.wood.thrift, c.wood.bole = 0.18, 0.72, 0.2
		c.clumps, c.clumpRadius, c.sprayLength = 30, 0.1, 0.095
	case 2:
		c.base, c.width, c.profile, c.leader, c.trunkRadius = 0.26, 0.44, curve{0.55, 0.9, 1, 0.88, 0.45}, 0.36, 0.021
		c.wood.crook, c.wood.thrift, c.wood.bole = 0.22, 0.7, 0.2
		c.clumps, c.twigs, c.clumpRadius = 26, 12, 0.125
	}
	return c
}
