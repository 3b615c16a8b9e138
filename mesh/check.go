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
	for i, t := range m.Triangles {
		if last := max(t[0], t[1], t[2]); uint64(last) >= uint64(n) {
			return fmt.Errorf("triangle %d uses vertex %d, but there are only %d", i, last, n)
		}
	}
	for i := range m.Positions {
		if !within(m.Positions[i][:], math.MaxFloat32) ||
			m.Normals != nil && !within(m.Normals[i][:], 1.001) ||
			m.UVs != nil && !within(m.UVs[i][:], 1e9) {
			return fmt.Errorf("vertex %d holds a number that is undefined or too large", i)
		}
	}
	return nil
}

func within(values []float32, limit float32) bool {
	for _, v := range values {
		if !(-limit <= v && v <= limit) {
			return false
		}
	}
	return true
}
