package model

// birchLeaf is a rounded triangle with a long point.
var birchLeaf = leafShape{curve{0.1, 0.85, 1, 0.82, 0.55, 0.25, 0}, 0.42}

func birch(r *rng, o Options) grower {
	leaves := leafyTwig{
		leaf: birchLeaf, color: o.colorOr(vec{0.135, 0.215, 0.052}), wood: vec{0.06, 0.035, 0.025},
		leafLength: 18, gap: 15, shoots: 9,
	}.skin(r)
	bark := birchBark(r)
	return func(variant int, r *rng) *Model {
		t := &tree{bark: bark, leaves: leaves, roots: newRoots(r, 0.45), barkStretch: 1.8}
		crown{
			base: [Variants]float32{0.28, 0.4, 0.22}[variant], width: [Variants]float32{0.23, 0.2, 0.28}[variant],
			profile: curve{0.7, 1, 0.9, 0.66, 0.3}, leader: 0.88, trunkRadius: 0.0115,
			wood:   skeleton{step: 0.05, crook: 0.2, thrift: 0.76, bow: 0.03, bole: 0.2},
			clumps: 36, clumpRadius: 0.066, twigs: 8, sprays: 4, sprayLength: 0.078, droop: 0.85,
		}.grow(t, r)
		// Only wood of some age is white, and the foot of the trunk is dark again.
		for _, limb := range append(t.limbs, t.trunk) {
			for i, ring := range limb {
				limb[i].color = vec{0.14, 0.09, 0.07}.mix(white, ramp(0.0012, 0.004, ring.radius))
			}
		}
		t.trunk[0].color = grey(0.22)
		return t.model()
	}
}

// birchBark is white, with short dark pores across it and black scars.
func birchBark(r *rng) *Skin {
	pores, bands, scars, grain := newLattice(r, 8, 256), newLattice(r, 2, 32), newLattice(r, 4, 16), newLattice(r, 64, 128)
	chalk, peel, black := vec{0.68, 0.66, 0.6}, vec{0.5, 0.44, 0.36}, vec{0.035, 0.03, 0.028}
	return solidSkin("bark", barkSide, 0.7, func(u, v float32) (vec, float32) {
		fine, pore := grain.at(u, v), pores.at(u, v)
		scar := ramp(0.55, 0.72, scars.at(u, v)+mul(fine, 0.14)+mul(pore, 0.16))
		color := chalk.mix(peel, ramp(-0.2, 1, bands.at(u, v))).scale(1 + mul(fine, 0.06))
		return color.mix(black, max(scar, mul(ramp(0.6, 0.85, pore), 0.7))), mul(scar, fine+fine-1) + mul(pore, 0.3)
	})
}
