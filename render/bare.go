package render

import "github.com/terrain/terrain/internal/base/exact"

// A spot is a point on a mesh that is shaded by its own normals and colours.
type spot struct {
	normal, albedo vec // the normal has any length
}

// plainGround is the colour of a scene that has none.
var plainGround = vec{0.3, 0.29, 0.27}

// shadeBareMesh is the fast path of shade for a mesh with no heights, sky or sea. It passes over the
// row twice, because the processor overlaps the iterations of short loops better than a long loop's.
func (s *shader) shadeBareMesh(out []tone, hits []hit, rays *fan, t *tile) {
	spots := t.spots[:len(hits)]
	for i, h := range hits {
		if h == 0 {
			continue
		}
		if p := rays.at(i).at(s.camera.depth(h.nearness())); s.isSide(h) {
			out[i] = s.film.develop(s.shadeSide(p, h.triangle()))
		} else {
			spots[i] = s.spotAt(p, h.triangle())
		}
	}
	for i, h := range hits {
		if h != 0 && !s.isSide(h) {
			out[i] = s.film.develop(s.lit(spots[i]))
		}
	}
}

func (s *shader) lit(p spot) vec { return p.albedo.mul(s.light.on(p.normal.unit(), 1, 1)) }

func (s *shader) spotAt(p vec, triangle int32) spot {
	m, t := s.surface, &s.surface.Triangles[triangle]
	a, b, c := &m.Positions[t[0]], &m.Positions[t[1]], &m.Positions[t[2]]
	// A terrain has no overhangs, so the barycentric weights can be found from x and y alone.
	ax, ay, bx, by, cx, cy := a[0]-p.x, a[1]-p.y, b[0]-p.x, b[1]-p.y, c[0]-p.x, c[1]-p.y
	u, v, w := exact.Abs(bx*cy-by*cx), exact.Abs(cx*ay-cy*ax), exact.Abs(ax*by-ay*bx)

	var normal vec
	if m.Normals != nil {
		a, b, c := &m.Normals[t[0]], &m.Normals[t[1]], &m.Normals[t[2]]
		normal = vec{u*a[0] + v*b[0] + w*c[0], u*a[1] + v*b[1] + w*c[1], u*a[2] + v*b[2] + w*c[2]}
	} else {
		normal = s.faceNormal(triangle)
	}
	if m.Colors == nil {
		return spot{normal, plainGround}
	}
	table := linear()
	at := func(i uint32) vec { return vec{table[m.Colors[i].R], table[m.Colors[i].G], table[m.Colors[i].B]} }
	return spot{normal, at(t[0]).scale(u).add(at(t[1]).scale(v)).add(at(t[2]).scale(w)).scale(1 / (u + v + w))}
}
