package mesh_test

import (
	"context"
	"image"
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/internal/base/exact"
	"github.com/terrain/terrain/internal/base/fixture"
	"github.com/terrain/terrain/mesh"
)

func TestMain(m *testing.M) { fixture.Main(m) }

func gridOf(w, h int, height func(x, y int) float32) *heightmap.Grid {
	g := heightmap.New(image.Rect(0, 0, w, h), 2.5)
	for i := range g.Data {
		g.Data[i] = height(i%w, i/w)
	}
	return g
}

// hills is fractal value noise from 0 to about 100 m, with features of the given size.
func hills(w, h int, size float64, seed uint64) *heightmap.Grid {
	corner := func(i, j, octave int) float64 {
		return float64(rand.NewPCG(seed+uint64(octave), uint64(i)<<32|uint64(j)).Uint64()>>40) / (1 << 24)
	}
	g := gridOf(w, h, func(_, _ int) float32 { return 0 })
	amplitude := 55.0
	for octave := 0; octave < 8 && size >= 2; octave++ {
		for y := range h {
			j := int(float64(y) / size)
			v := exact.Smoothstep(0, 1, float64(float64(y)/size)-float64(j))
			column, west, east := -1, 0.0, 0.0
			for x := range w {
				if i := int(float64(x) / size); i != column {
					column = i
					west = exact.Lerp(corner(i, j, octave), corner(i, j+1, octave), v)
					east = exact.Lerp(corner(i+1, j, octave), corner(i+1, j+1, octave), v)
				}
				u := exact.Smoothstep(0, 1, float64(float64(x)/size)-float64(column))
				g.Data[y*w+x] += float32(amplitude * exact.Lerp(west, east, u))
			}
		}
		size, amplitude = size/2, amplitude*0.45
	}
	return g
}

// drawSize favours small grids, and long thin ones that span several blocks.
func drawSize(t *rapid.T) (w, h int) {
	w = rapid.OneOf(rapid.IntRange(2, 40), rapid.IntRange(380, 800)).Draw(t, "long side")
	h = rapid.IntRange(2, 24).Draw(t, "short side")
	if rapid.Bool().Draw(t, "upright") {
		return h, w
	}
	return w, h
}

// drawGround makes heights that span up to about 100 m.
func drawGround(t *rapid.T, w, h int) *heightmap.Grid {
	seed := rapid.Uint64().Draw(t, "seed")
	random, land := rand.New(rand.NewPCG(seed, 0)), hills(w, h, 40, seed)
	kinds := map[string]func(x, y int) float32{
		"hills":    land.At,
		"coast":    func(x, y int) float32 { return max(land.At(x, y), 50) },
		"terraces": func(x, y int) float32 { return float32(int(land.At(x, y)/10) * 10) },
		"deep":     func(x, y int) float32 { return land.At(x, y) - 9000 },
		"dust":     func(x, y int) float32 { return land.At(x, y) / float32(uint64(1)<<(random.IntN(2)*50)) },
		"flat":     func(_, _ int) float32 { return 7 },
		"ramp":     func(x, y int) float32 { return float32(x+3*y) / 30 },
		"chequers": func(x, y int) float32 { return float32((x + y) % 2 * 100) },
		"static":   func(_, _ int) float32 { return 100 * random.Float32() },
		"spikes":   func(_, _ int) float32 { return float32(random.IntN(200) / 199 * 100) },
	}
	return gridOf(w, h, kinds[rapid.SampledFrom(slices.Sorted(maps.Keys(kinds))).Draw(t, "ground")])
}

func drawError(t *rapid.T) float64 {
	return rapid.SampledFrom([]float64{0.3, 2, 10, 0.01, 1000, 0}).Draw(t, "error")
}

func triangulate(t rapid.TB, g *heightmap.Grid, o mesh.Options) (*mesh.Mesh, float64) {
	t.Helper()
	m, reached, err := mesh.Triangulate(context.Background(), g, o)
	if err != nil {
		t.Fatal(err)
	}
	return m, reached
}

// openEdges returns the edges that are walked in only one direction, with
// vertices told apart by position, and fails if any is walked twice.
func openEdges(t rapid.TB, m *mesh.Mesh) (open [][2][3]float32) {
	t.Helper()
	walked := map[[2][3]float32]bool{}
	for _, tr := range m.Triangles {
		for k := range tr {
			e := [2][3]float32{m.Positions[tr[k]], m.Positions[tr[(k+1)%3]]}
			if walked[e] {
				t.Fatalf("edge %v is walked twice", e)
			}
			walked[e] = true
		}
	}
	for e := range walked {
		if !walked[[2][3]float32{e[1], e[0]}] {
			open = append(open, e)
		}
	}
	return open
}

// trueError checks that m covers g exactly once with vertices on its samples, and
// finds the largest error by brute force.
func trueError(t rapid.TB, g *heightmap.Grid, m *mesh.Mesh) (worst float64) {
	t.Helper()
	w, h := g.Rect.Dx(), g.Rect.Dy()
	height := func(p image.Point) float64 { return float64(g.Data[(h-1-p.Y)*w+p.X]) }
	points := make([]image.Point, len(m.Positions))
	for i, p := range m.Positions {
		points[i] = image.Pt(int(float64(p[0])/g.Cell), int(float64(p[1])/g.Cell))
		if p != [3]float32{float32(float64(points[i].X) * g.Cell), float32(float64(points[i].Y) * g.Cell), float32(height(points[i]))} {
			t.Fatalf("vertex %v is not a sample", p)
		}
	}
	area := func(a, b, c image.Point) int { return (b.X-a.X)*(c.Y-a.Y) - (b.Y-a.Y)*(c.X-a.X) }
	total, used := 0, map[uint32]bool{}
	for _, tr := range m.Triangles {
		a, b, c := points[tr[0]], points[tr[1]], points[tr[2]]
		size := area(a, b, c)
		if size <= 0 {
			t.Fatalf("triangle %v %v %v does not face up", a, b, c)
		}
		total, used[tr[0]], used[tr[1]], used[tr[2]] = total+size, true, true, true
		for y := min(a.Y, b.Y, c.Y); y <= max(a.Y, b.Y, c.Y); y++ {
			for x := min(a.X, b.X, c.X); x <= max(a.X, b.X, c.X); x++ {
				p := image.Pt(x, y)
				if u, v, w := area(p, b, c), area(a, p, c), area(a, b, p); min(u, v, w) >= 0 {
					z := (float64(u)*height(a) + float64(v)*height(b) + float64(w)*height(c)) / float64(size)
					worst = max(worst, math.Abs(z-height(p)))
				}
			}
		}
	}
	if total != 2*(w-1)*(h-1) || len(used) != len(points) {
		t.Fatalf("%d of %d vertices cover %d half cells of %dx%d samples", len(used), len(points), total, w, h)
	}
	east, north := g.Extent()
	for _, e := range openEdges(t, m) {
		x, y := float64(e[0][0]), float64(e[0][1])
		if (e[0][0] != e[1][0] || x != 0 && x != east) && (e[0][1] != e[1][1] || y != 0 && y != north) {
			t.Fatalf("crack along %v", e)
		}
	}
	return worst
}

// checkPromises holds a mesh to everything that Triangulate promises.
func checkPromises(t rapid.TB, g *heightmap.Grid, o mesh.Options, m *mesh.Mesh, reached float64) {
	t.Helper()
	const rounding = 1e-9
	if worst := trueError(t, g, m); worst > reached+rounding || reached > worst*1.000001+rounding {
		t.Fatalf("the error is %g, but %g was reported", worst, reached)
	}
	if o.MaxTriangles > 0 && len(m.Triangles) > o.MaxTriangles {
		t.Fatalf("%d triangles for a budget of %d", len(m.Triangles), o.MaxTriangles)
	}
	spent := o.MaxTriangles > 0 && (o.Thorough || len(m.Triangles) >= o.MaxTriangles*9/10-1)
	if reached > o.MaxError && !spent {
		t.Fatalf("stopped at an error of %g and %d triangles, for %+v", reached, len(m.Triangles), o)
	}
}
