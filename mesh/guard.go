package mesh

import "math"

// A guard rejects a new apex for one side of a triangle without measuring the whole triangle.
// It checks only the sample that had the triangle's largest error, which rejects four moves in five.
type guard struct {
	w, a, b vector  // the sample, and the side's ends as seen from it
	weight  float64 // area(a, b, w), the apex's unnormalised barycentric weight at w
	limit   float64
}

type vector struct{ x, y, z float64 }

func (v vector) minus(w vector) vector { return vector{v.x - w.x, v.y - w.y, v.z - w.z} }

// wedge is area for a triangle whose first corner is the origin. Coordinates are integers, so it is exact.
func wedge(a, b vector) float64 { return float64(a.y*b.x) - float64(a.x*b.y) }

func (f *field) lift(p point) vector { return vector{float64(p.x), float64(p.y), f.at(p)} }

// watch sets g to guard the side from a to b, of a triangle whose current fit is given.
func (g *guard) watch(f *field, a, b point, given fit, limit float64) {
	w := given.worst
	if given.err == 0 {
		w = a // no sample has an error, so watch a corner, which rejects nothing
	}
	at := f.lift(w)
	g.w, g.a, g.b = at, f.lift(a).minus(at), f.lift(b).minus(at)
	g.weight, g.limit = wedge(g.a, g.b), limit
}

// admit reports whether every guard accepts an apex at p, of height z.
func admit(guards []guard, p point, z float64) bool {
	apex := vector{float64(p.x), float64(p.y), z}
	for k := range guards {
		g := &guards[k]
		c := apex.minus(g.w)
		wa, wb := wedge(g.b, c), wedge(c, g.a)
		size := wa + wb + g.weight
		off := float64(wa*g.a.z) + float64(wb*g.b.z) + float64(g.weight*c.z)
		if size <= 0 || math.Abs(off) > g.limit*size && wa >= 0 && wb >= 0 {
			return false
		}
	}
	return true
}
