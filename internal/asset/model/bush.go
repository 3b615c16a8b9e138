package model

// ovalLeaf is the plain leaf of a shrub.
var ovalLeaf = leafShape{curve{0.05, 0.62, 0.92, 1, 0.88, 0.55, 0}, 0.3}

// sage is the grey olive of shrubs in a dry land.
var sage = vec{0.19, 0.195, 0.12}

func bush(r *rng, o Options) grower {
	wood := vec{0.13, 0.1, 0.07}
	leaves := leafyTwig{leaf: ovalLeaf, color: o.earthy(vec{0.09, 0.15, 0.05}, sage, 0.7), wood: wood, leafLength: 27, gap: 16, shoots: 8}.skin(r)
	bark := &Skin{Name: "bark", Factor: wood, Roughness: 0.9} // the stems are too thin to show a picture
	return func(variant int, r *rng) *Model {
		t := &tree{bark: bark, leaves: leaves}
		c := crown{
			base: 0.05, width: [Variants]float32{0.75, 0.58, 0.92}[variant], profile: curve{0.9, 1, 0.92, 0.7, 0.35}, trunkRadius: 0.04,
			wood:   skeleton{step: 0.14, crook: 0.3, thrift: 0.8, bow: -0.05},
			clumps: [Variants]int{20, 15, 25}[variant], clumpRadius: 0.21, twigs: 7, sprays: 4, sprayLength: 0.3, droop: -0.25,
		}
		c.grow(t, r)
		for _, stem := range t.limbs {
			if stem[0].at == (vec{}) {
				stem[0].at = stem[1].at.level().scale(0.3).along(up, -2*rootDepth)
			}
		}
		return t.model()
	}
}
