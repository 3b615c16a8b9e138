package model

func conifer(*rng, Options) grower {
	skin := &Skin{Name: "needles", Factor: vec{0.04, 0.08, 0.03}, Roughness: 1}
	return func(int, *rng) *Model {
		p := Part{Skin: skin, Positions: [][3]float32{up}, Normals: [][3]float32{up}, UVs: make([][2]float32, 7)}
		for i := range uint32(6) {
			out := heading(mul(60, float32(i)), 0)
			p.Positions, p.Normals = append(p.Positions, out.scale(0.2)), append(p.Normals, out)
			p.Triangles = append(p.Triangles, [3]uint32{0, 1 + (i+1)%6, 1 + i})
		}
		return &Model{Levels: [Levels][]Part{{p}, {p}, {p}}, Spread: 0.2, TrunkRadius: 0.015, Color: skin.Factor}
	}
}
