package render

import "math/bits"

// growRock makes a boulder: a ball with flats split off it, half sunk in the ground.
func growRock(m *model, shape rng, grain float32) {
	radii := vec{shape.between(0.85, 1.1), shape.between(0.7, 0.85), 0.95}
	var flats [18]vec // each is a direction over the flat's distance from the middle
	for i := range flats {
		flats[i] = shape.direction().scale(1 / shape.between(0.58, 0.9))
	}
	ball(min(bits.Len(uint(1.5/grain)), 5), func(corners [3]vec) {
		for i, v := range corners {
			beyond := float32(1)
			for _, flat := range flats {
				beyond = max(beyond, v.dot(flat))
			}
			rough := 1 + 0.07*lumps(v.scale(3).add(flats[0])) + 0.025*lumps(v.scale(9))
			corners[i] = v.mul(radii).scale(rough / beyond).add(vec{0, 0, 0.25})
		}
		normal := corners[1].sub(corners[0]).cross(corners[2].sub(corners[0])).unit()
		foot := smoothstep(-0.1, 0.5, corners[0].add(corners[1]).add(corners[2]).z/3)
		like := face{normal: normal, albedo: gray(0.7 + 0.3*foot), open: 0.55 + 0.45*foot, stuff: stone}
		m.polygon(like, corners[:]...)
	})
}
