package mesh

import "math"

// A guard rules out new apexes for a triangle's side without measuring it. It watches the
// sample that was the triangle's worst, which stops four moves in five.
type guard struct {
	w, a, b vector  // the sample, and the side's ends as seen from it
	weight  float64 // area(a, b, w), which is the apex's say over w
	limit   float64
}

type vector struct{ x, y, z float64 }

func (v vector) minus(w vector) vector { return vector{v.x - w.x, v.y - w.y, v.z - w.z} }

// wedge is like area, with the origin as the first corner. Coordinates are whole, so it is exact.
func wedge(a, b vector) float64 { return float64(a.y*b.x) - float64(a.x*b.y) }

func (f *field) lift(p point) vector { return vector{float64(p.x), float64(p.y), f.at(p)} }

// post sets g to watch over the side from a to b of a triangle that fits as given.
func (g *guard) post(f *field, a, b point, given fit, limit float64) {
	w := given.worst
	if given.err == 0 {
		w = a // there is no worst, and a corner never objects
	}
	at := f.lift(w)
	g.w, g.a, g.b = at, f.lift(a).minus(at), f.lift(b).minus(at)
	g.weight, g.limit = wedge(g.a, g.b), limit
}

// admit reports whether no guard objects to an apex at p, of height z.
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
