package mesh_test

import (
	"math"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/terrain/terrain/mesh"
)

// cross returns a triangle's normal, as long as twice its area.
func cross(m *mesh.Mesh, t [3]uint32) (n [3]float64) {
	side := func(corner, axis int) float64 {
		return float64(m.Positions[t[corner]][axis%3]) - float64(m.Positions[t[0]][axis%3])
	}
	for k := range n {
		n[k] = float64(side(1, k+1)*side(2, k+2)) - float64(side(1, k+2)*side(2, k+1))
	}
	return n
}

func TestSolidsAreWatertight(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		w, h := drawSize(t)
		g := drawGround(t, w, h)
		m, _ := triangulate(t, g, mesh.Options{MaxError: drawError(t)})
		if rapid.Bool().Draw(t, "draped") {
			if err := m.Drape(g, g.Rect, nil); err != nil {
				t.Fatal(err)
			}
		}
		scale := rapid.Float64Range(0.01, 10).Draw(t, "scale")
		m.Transform([3]float64{scale, scale, 1.5 * scale}, [3]float64{-100, 33.3, 5})
		lo, hi := m.Bounds()
		floor := lo[2] - rapid.SampledFrom([]float32{3, 0.02, 1000}).Draw(t, "base")
		s, err := m.Solid(floor)
		if err != nil {
			t.Fatal(err)
		}
		if open := openEdges(t, s); len(open) > 0 {
			t.Fatalf("open along %v", open)
		}
		if got, want := len(s.Triangles)-len(m.Triangles), len(openEdges(t, m))+4+2; got != want {
			t.Fatalf("the sides have %d triangles, want %d", got, want)
		}
		// A side that faces the wrong way overlaps another.
		for _, tr := range s.Triangles[len(m.Triangles):] {
			var outward [3]float32
			for k, on := range [3][2]float32{{lo[0], hi[0]}, {lo[1], hi[1]}, {floor, float32(math.NaN())}} {
				for i, plane := range on {
					if s.Positions[tr[0]][k] == plane && s.Positions[tr[1]][k] == plane && s.Positions[tr[2]][k] == plane {
						outward[k] = float32(2*i - 1)
					}
				}
			}
			if n := cross(s, tr); n[0]*float64(outward[0])+n[1]*float64(outward[1])+n[2]*float64(outward[2]) <= 0 {
				t.Fatalf("triangle %v has the normal %v, want one along %v", tr, n, outward)
			}
			for _, v := range tr {
				if s.Normals != nil && s.Normals[v] != outward {
					t.Fatalf("a side's vertex has the normal %v, want %v", s.Normals[v], outward)
				}
			}
		}
	})
}

// Rounding leaves the vertices of an even slope almost in line.
func TestWallsUnderARampHaveNoSlivers(t *testing.T) {
	m, _ := triangulate(t, gridOf(50, 50, func(x, y int) float32 { return float32(x)/3 + float32(y)/7 }), mesh.Options{})
	s, err := m.Solid(-1)
	if err != nil {
		t.Fatal(err)
	}
	for _, tr := range s.Triangles {
		if n := cross(s, tr); math.Abs(n[0])+math.Abs(n[1])+math.Abs(n[2]) < 1 {
			t.Fatalf("triangle %v has next to no area: %v", tr, n)
		}
	}
}

func TestSolidRefuses(t *testing.T) {
	surface, _ := triangulate(t, gridOf(3, 3, func(x, _ int) float32 { return float32(x) }), mesh.Options{})
	solid, err := surface.Solid(-1)
	if err != nil {
		t.Fatal(err)
	}
	for _, c := range []struct {
		mesh  *mesh.Mesh
		floor float64
		want  string
	}{
		{surface, 0, "below the lowest point"},
		{surface, math.NaN(), "below the lowest point"},
		{surface, math.Inf(-1), "below the lowest point"},
		{solid, -2, "open surface"},
		{&mesh.Mesh{}, -1, "no triangles"},
		{&mesh.Mesh{Positions: surface.Positions[:1], Triangles: surface.Triangles}, -1, "uses vertex"},
		{&mesh.Mesh{Positions: surface.Positions, Triangles: surface.Triangles[1:]}, -1, "open surface"},
	} {
		if _, err := c.mesh.Solid(float32(c.floor)); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("floor %g: got %v, want an error with %q", c.floor, err, c.want)
		}
	}
}
