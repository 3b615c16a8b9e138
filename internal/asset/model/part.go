package model

import "slices"

// reserve makes room for more vertices and triangles.
func (p *Part) reserve(vertices, triangles int) {
	p.Positions, p.Normals = slices.Grow(p.Positions, vertices), slices.Grow(p.Normals, vertices)
	p.UVs, p.Colors = slices.Grow(p.UVs, vertices), slices.Grow(p.Colors, vertices)
	p.Triangles = slices.Grow(p.Triangles, triangles)
}

// vertex adds a vertex, and returns its index.
func (p *Part) vertex(at, normal vec, uv [2]float32, color vec) uint32 {
	p.Positions, p.Normals = append(p.Positions, at), append(p.Normals, normal)
	p.UVs = append(p.UVs, uv)
	p.Colors = append(p.Colors, vec{saturate(color[0]), saturate(color[1]), saturate(color[2])})
	return uint32(len(p.Positions) - 1)
}

// quad adds two triangles between corners that run counter-clockwise.
func (p *Part) quad(a, b, c, d uint32) {
	p.Triangles = append(p.Triangles, [3]uint32{a, b, c}, [3]uint32{a, c, d})
}

// stitch joins the last rows of vertices into a sheet. From its front, each row runs to the
// right and lies above the row before.
func (p *Part) stitch(rows, columns int) {
	first, width := uint32(len(p.Positions)-rows*columns), uint32(columns)
	for row := range uint32(rows - 1) {
		for column := range width - 1 {
			i := first + row*width + column
			p.quad(i, i+1, i+width+1, i+width)
		}
	}
}
