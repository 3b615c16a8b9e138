package render

// growPalm makes a coconut palm: arching fronds on a leaning trunk.
func growPalm(m *model, shape rng, grain float32) {
	const height = 0.8
	lean, rings := shape.between(0.04, 0.18), min(1+int(0.5/grain), 7)
	trunk := make([]vec, rings+1)
	for i := range trunk {
		up := float32(i) / float32(rings)
		trunk[i] = vec{lean * up * (2 - up), 0, lerp(-0.04, height, up)}
	}
	m.tube(face{albedo: vec{0.17, 0.145, 0.11}, open: 0.9, stuff: wood}, sidesFor(0.016, grain), 0.02, 0.011, trunk...)
	fronds := min(5+int(2/grain), 24)
	for i := range fronds {
		age := (float32(i) + 0.5) / float32(fronds)
		out, length := compass(goldenTurn*float32(i)), shape.between(0.3, 0.38)
		rise := lerp(1.1, -0.35, age)
		m.frond(out, age, grain, shape, func(along float32) vec {
			return trunk[rings].add(out.scale(length * along * (1 - 0.35*rise*rise))).
				add(zenith.scale(length * along * (rise - 0.65*along)))
		})
	}
}

// frond adds leaflets that hang from both sides of a spine. Old fronds are darker and yellower.
func (m *model) frond(out vec, age, grain float32, d rng, spine func(along float32) vec) {
	pieces, side := min(1+int(0.7/grain), 34), out.cross(zenith)
	for i := range pieces {
		from, to := float32(i)/float32(pieces), float32(i+1)/float32(pieces)
		along := (from + to) / 2
		width := 0.085 * min(4*along, 1, 0.3+2*(1-along))
		for _, sign := range [2]float32{-1, 1} {
			tip := spine(min(to+0.06, 1.04)).add(side.scale(sign * 0.8).sub(vec{z: d.between(0.4, 0.9)}).scale(width))
			m.polygon(face{
				normal: zenith.add(side.scale(0.6 * sign)).add(out.scale(0.6 * along)), open: 1 - 0.45*age,
				albedo: gray(1.1).mix(vec{1.3, 0.9, 0.8}, age*age).scale(d.between(0.85, 1.15)),
			}, spine(from), spine(to), tip)
		}
	}
}
