package mesh

import (
	"math"
	"testing"

	"github.com/terrain/terrain/internal/base/fixture"
)

// A polygon of 16 sides follows a circle within 1% of its radius, so 16 triangles could make the
// cone, and 20 the ground around it. Insertion alone takes five times that.
func TestAConeTakesFewTriangles(t *testing.T) {
	g := fixture.Grid(513, 513, 1, func(east, south float64) float64 { return max(100-math.Hypot(east-256, south-256)/2, 0) })
	m, reached, err := Triangulate(t.Context(), g, Options{MaxError: 1})
	fixture.OK(t, err)
	if len(m.Triangles) > 3*(16+20) || reached > 1 {
		t.Errorf("%d triangles reach %g m", len(m.Triangles), reached)
	}
}
