package model

// Tangents returns each vertex's tangent as glTF has it: the way in which u grows, and then the
// sign by which normal × tangent points to the top of the picture.
func (p *Part) Tangents() [][4]float32 {
	rights, ups := make([]vec, len(p.Positions)), make([]vec, len(p.Positions))
	for _, t := range p.Triangles {
		ab, ac := p.edges(t)
		uv := func(corner int) vec { return vec{p.UVs[t[corner]][0], p.UVs[t[corner]][1]} }
		b, c := uv(1).sub(uv(0)), uv(2).sub(uv(0))
		if b.cross(c)[2] < 0 {
			b, c = b.scale(-1), c.scale(-1)
		}
		for _, i := range t {
			rights[i] = rights[i].along(ab, c[1]).along(ac, -b[1])
			ups[i] = ups[i].along(ab, c[0]).along(ac, -b[0])
		}
	}
	tangents := make([][4]float32, len(p.Positions))
	for i, normal := range p.Normals {
		right := rights[i].unit().squareTo(normal)
		tangents[i] = [4]float32{right[0], right[1], right[2], 1}
		if vec(normal).cross(right).dot(ups[i]) < 0 {
			tangents[i][3] = -1
		}
	}
	return tangents
}

// edges returns the vectors from a triangle's first corner to its other two.
func (p *Part) edges(t [3]uint32) (ab, ac vec) {
	a := vec(p.Positions[t[0]])
	return vec(p.Positions[t[1]]).sub(a), vec(p.Positions[t[2]]).sub(a)
}
