package render

// growGrass makes a tuft. Far away it has fewer blades, and wider ones.
func growGrass(m *model, shape rng, grain float32) {
	blades := min(2+int(2.5/grain), 70)
	width := 0.9 / float32(blades)
	for i := range blades {
		out, far := compass(goldenTurn*float32(i)), sqrt(float32(i)/float32(blades))
		root, height := out.scale(0.75*far).sub(vec{0, 0, 0.05}), 1.05*(1-far*shape.between(0.1, 0.7))
		lean := out.add(shape.direction().level()).scale(0.25 * height)
		side := compass(shape.between(0, 1)).scale(width)
		knee, tip := root.add(lean.scale(0.3)).add(vec{0, 0, 0.6 * height}), root.add(lean).add(vec{0, 0, height})
		// Blades are lit much as the ground is, so that a meadow stays calm.
		blade := face{normal: zenith.add(lean), albedo: gray(shape.between(0.55, 0.85)), open: 0.85}
		if grain > 0.1 {
			m.polygon(blade, root.sub(side), root.add(side), tip)
			continue
		}
		m.polygon(blade, knee.sub(side.scale(0.8)), knee.add(side.scale(0.8)), tip)
		blade.albedo, blade.open = blade.albedo.scale(0.8), 0.65
		m.polygon(blade, root.sub(side), root.add(side), knee.add(side.scale(0.8)), knee.sub(side.scale(0.8)))
	}
}
