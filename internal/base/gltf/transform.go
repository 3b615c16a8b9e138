package gltf

// A Transform is the three columns of a linear map, and then a translation.
type Transform [4][3]float64

// Identity returns the transform that moves nothing.
func Identity() Transform { return Transform{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}} }

// Transform returns the map from a node's space to its parent's.
func (n *Node) Transform() Transform {
	t := Identity()
	if m := n.Matrix; m != nil {
		for column := range t {
			t[column] = [3]float64(m[4*column:])
		}
		return t
	}
	for axis := range 3 {
		if n.Scale != nil {
			t[axis][axis] = n.Scale[axis]
		}
		if q := n.Rotation; q != nil {
			// A quaternion (u, w) turns v into v + 2u × (u × v + wv).
			u, v := [3]float64(q[:]), t[axis]
			t[axis] = plus(v, cross(u, plus(cross(u, v), v, q[3])), 2)
		}
	}
	t[3] = n.Translation
	return t
}

// Of returns the transform that applies inner, and then t.
func (t Transform) Of(inner Transform) Transform {
	return Transform{t.Direction(inner[0]), t.Direction(inner[1]), t.Direction(inner[2]), t.Point(inner[3])}
}

// Point transforms a place.
func (t Transform) Point(p [3]float64) [3]float64 { return plus(t.Direction(p), t[3], 1) }

// Direction transforms without translating.
func (t Transform) Direction(d [3]float64) (sum [3]float64) {
	for axis, part := range d {
		sum = plus(sum, t[axis], part)
	}
	return sum
}

// Mirrors reports whether the transform turns triangles inside out.
func (t Transform) Mirrors() bool {
	c := cross(t[0], t[1])
	return float64(c[0]*t[2][0])+float64(c[1]*t[2][1])+float64(c[2]*t[2][2]) < 0
}

// ForNormals returns the transform that keeps normals square to their surface, but not of unit length.
func (t Transform) ForNormals() Transform {
	if t.Mirrors() {
		return Transform{cross(t[2], t[1]), cross(t[0], t[2]), cross(t[1], t[0])}
	}
	return Transform{cross(t[1], t[2]), cross(t[2], t[0]), cross(t[0], t[1])}
}

// plus returns a + sb.
func plus(a, b [3]float64, s float64) [3]float64 {
	return [3]float64{a[0] + float64(b[0]*s), a[1] + float64(b[1]*s), a[2] + float64(b[2]*s)}
}

func cross(a, b [3]float64) (c [3]float64) {
	for i := range c {
		j, k := (i+1)%3, (i+2)%3
		c[i] = float64(a[j]*b[k]) - float64(a[k]*b[j])
	}
	return c
}
