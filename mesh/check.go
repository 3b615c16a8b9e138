package mesh

import (
	"errors"
	"fmt"
	"math"
)

// Check returns an error unless m has triangles, all of whose vertices exist, and
// holds only finite numbers.
func (m *Mesh) Check() error {
	if m == nil || len(m.Triangles) == 0 {
		return errors.New("the mesh has no triangles")
	}
	n := len(m.Positions)
	if m.Normals != nil && len(m.Normals) != n ||
		m.UVs != nil && len(m.UVs) != n ||
		m.Colors != nil && len(m.Colors) != n {
		return fmt.Errorf("the mesh has %d positions but %d normals, %d UVs and %d colours",
			n, len(m.Normals), len(m.UVs), len(m.Colors))
	}
	for i := range m.Triangles {
		t := &m.Triangles[i]
		if last := max(t[0], t[1], t[2]); uint64(last) >= uint64(n) {
			return fmt.Errorf("triangle %d uses vertex %d, but there are only %d", i, last, n)
		}
	}
	for i := range m.Positions {
		p := &m.Positions[i]
		sound := within(math.MaxFloat32, p[0], p[1], p[2])
		if m.Normals != nil {
			n := &m.Normals[i]
			sound = sound && within(1.001, n[0], n[1], n[2])
		}
		if m.UVs != nil {
			sound = sound && within(1e9, m.UVs[i][0], m.UVs[i][1], 0)
		}
		if !sound {
			return fmt.Errorf("vertex %d holds a number that is undefined or too large", i)
		}
	}
	return nil
}

// within reports whether a, b and c are at most limit in magnitude, and not NaN. It compares
// their bits, which rise with a number's magnitude and are highest for NaN.
func within(limit, a, b, c float32) bool {
	return max(math.Float32bits(a)<<1, math.Float32bits(b)<<1, math.Float32bits(c)<<1) <= math.Float32bits(limit)<<1
}
