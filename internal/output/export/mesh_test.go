package export_test

import (
	"fmt"
	"image/png"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/internal/base/fixture"
	"github.com/terrain/terrain/internal/testbed"
	"github.com/terrain/terrain/mesh"
)

// meshedHills have 33 samples a side, and lie far above 0 m, so that their relief is not their height.
const meshedHills = `
size: 33
extent: 320
elevation: [1000, 1400]
normalize: false
layers: [{scale: 200, octaves: 2}]
`

func meshOf(t *testing.T, input string, overrides ...string) (m *mesh.Mesh, reached float64) {
	t.Helper()
	m, reached, err := testbed.PieceOf(t, input, overrides...).Mesh(t.Context())
	fixture.OK(t, err)
	return m, reached
}

// strayOf returns the furthest that a mesh lies above or below a sample.
func strayOf(m *mesh.Mesh, g *heightmap.Grid) (worst float64) {
	for _, corners := range m.Triangles {
		a, b, c := m.Positions[corners[0]], m.Positions[corners[1]], m.Positions[corners[2]]
		for i, z := range g.Data {
			x, y := float32(i%g.Rect.Dx())*float32(g.Cell), float32(g.Rect.Dy()-1-i/g.Rect.Dx())*float32(g.Cell)
			area := func(p, q [3]float32) float64 { return float64((p[0]-x)*(q[1]-y) - (p[1]-y)*(q[0]-x)) }
			u, v, w := area(b, c), area(c, a), area(a, b)
			if u >= 0 && v >= 0 && w >= 0 {
				worst = max(worst, math.Abs((u*float64(a[2]-z)+v*float64(b[2]-z)+w*float64(c[2]-z))/(u+v+w)))
			}
		}
	}
	return worst
}

// Keys: Preset.mesh Mesh.max_error
func TestMeaningOfMaxError(t *testing.T) {
	t.Parallel()
	g := testbed.Heights(t, meshedHills)
	lowest, highest := g.Range()
	for keys, limit := range map[string]float64{
		"max_error: 2":  2,
		"max_error: 10": 10,
		"max_error: 2%": 0.02 * float64(highest-lowest),
		"":              0.001 * float64(highest-lowest),
	} {
		m, reached := meshOf(t, meshedHills, "mesh={"+keys+"}")
		stray := strayOf(m, g)
		testbed.WantBetween(t, "the error with "+keys, stray, 0.8*limit, limit)
		testbed.WantNear(t, "the error reported with "+keys, reached, stray, 0.001)
	}
	full, _ := meshOf(t, testbed.EastwardRamp, "size=9", "mesh.max_error=0")
	testbed.WantNear(t, "the triangles of a full grid", len(full.Triangles), 2*8*8, 0)
}

// Keys: Mesh.max_triangles Mesh.thorough
func TestMeaningOfTriangleCounts(t *testing.T) {
	t.Parallel()
	count := func(keys string) float64 {
		m, _ := meshOf(t, meshedHills, "mesh={"+keys+"}")
		return float64(len(m.Triangles))
	}
	testbed.WantBetween(t, "a limit", count("max_triangles: 100"), 98, 100)
	testbed.WantBetween(t, "a limit wins over the error", count("max_triangles: 100, max_error: 0.1"), 98, 100)
	quick := count("max_error: 5")
	testbed.WantNear(t, "a limit that is not reached", count("max_triangles: 2000, max_error: 5"), quick, 0.05*quick)
	testbed.WantBetween(t, "a thorough mesh", count("max_error: 5, thorough: true"), 0.5*quick, 0.95*quick)
	thorough, _ := meshOf(t, meshedHills, "mesh={max_error: 5, thorough: true}")
	testbed.WantBetween(t, "its error", strayOf(thorough, testbed.Heights(t, meshedHills)), 4, 5)
}

// The ground is 1000 m by 500 m, and rises from 100 m to 300 m. The sea is at 150 m.
//
// Keys: Mesh.width Mesh.exaggeration Mesh.base Mesh.flat_sea
func TestMeaningOfAModelsMeasures(t *testing.T) {
	t.Parallel()
	for keys, want := range map[string]struct{ width, bottom, top float32 }{
		"":                                       {1000, 100, 300},
		"exaggeration: 2":                        {1000, 200, 600},
		"base: 30":                               {1000, 70, 300},
		"base: 30, exaggeration: 2":              {1000, 170, 600},
		"flat_sea: true":                         {1000, 150, 300},
		"flat_sea: true, base: 30":               {1000, 120, 300},
		"width: 100":                             {100, 0, 20},
		"width: 100, exaggeration: 1.5, base: 3": {100, 0, 33},
		"width: 100, flat_sea: true":             {100, 0, 15},
	} {
		m, _ := meshOf(t, testbed.EastwardRamp,
			"size=9x5", "layers.0.radius=500", "elevation=[100, 300]", "sea_level=150", "mesh={"+keys+"}")
		lo, hi := m.Bounds()
		got := fmt.Sprintf("%.2f to %.2f", lo, hi)
		box := fmt.Sprintf("[0.00 0.00 %.2f] to [%.2f %.2f %.2f]", want.bottom, want.width, want.width/2, want.top)
		if got != box {
			t.Errorf("%s: the mesh spans %s, want %s", keys, got, box)
		}
	}
}

// A plane that faces south-west is 30° steep, and 60° at three times the height.
func TestMeaningOfAMeshsAxes(t *testing.T) {
	t.Parallel()
	ground := testbed.Incline(225, 30)
	for exaggeration, slope := range map[float64]float64{1: 30, 3: 60} {
		m, _ := meshOf(t, testbed.Sculpt(t, ground), fmt.Sprint("mesh.exaggeration=", exaggeration))
		sin, cos := math.Sincos(testbed.ToRadians(slope))
		for i, p := range m.Positions {
			east, south := float64(p[0]), 1000-float64(p[1])
			testbed.WantNear(t, "a vertex's height", p[2], exaggeration*ground(east, south), 0.01)
			testbed.WantNear(t, "its normal eastward", m.Normals[i][0], -sin/math.Sqrt2, 0.001)
			testbed.WantNear(t, "its normal northward", m.Normals[i][1], -sin/math.Sqrt2, 0.001)
			testbed.WantNear(t, "its normal upward", m.Normals[i][2], cos, 0.001)
			testbed.WantNear(t, "its texel's column", 101*m.UVs[i][0], east/10+0.5, 0.001)
			testbed.WantNear(t, "its texel's row", 101*m.UVs[i][1], south/10+0.5, 0.001)
		}
	}
}

// Keys: Mesh.vertex_colors
func TestMeaningOfVertexColors(t *testing.T) {
	t.Parallel()
	m, _ := meshOf(t, testbed.EastwardRamp, "layers.0.toward=0", "palette=gray", "mesh={vertex_colors: true, max_error: 0}")
	testbed.WantNear(t, "the colours", len(m.Colors), float64(len(m.Positions)), 0)
	for i, c := range m.Colors {
		testbed.WantColor(t, "a vertex, which is whiter to the north", c, testbed.OpaqueGray(uint8(0.255*m.Positions[i][1])))
	}
	for setting, want := range map[string]struct {
		files   string
		numbers int
	}{
		"mesh.vertex_colors=true":  {"m.obj", 6},
		"mesh.vertex_colors=false": {"m.mtl m.obj m_color.png", 3},
	} {
		path := filepath.Join(t.TempDir(), "m.obj")
		files := testbed.FileNames(fixture.Must(testbed.Open(t, testbed.EastwardRamp, "size=5", setting).WriteMesh(t.Context(), path)))
		_, vertices, _ := strings.Cut(string(fixture.Must(os.ReadFile(path))), "\nv ")
		first, _, _ := strings.Cut(vertices, "\n")
		if files != want.files || len(strings.Fields(first)) != want.numbers {
			t.Errorf("%s wrote %s, with the vertex %q", setting, files, first)
		}
	}
}

// A plane is two triangles.
//
// Keys: Mesh.text
func TestMeaningOfText(t *testing.T) {
	t.Parallel()
	stl := func(setting string) string {
		path := filepath.Join(t.TempDir(), "m.stl")
		fixture.Must(testbed.Open(t, testbed.EastwardRamp, "size=5", setting).WriteMesh(t.Context(), path))
		return string(fixture.Must(os.ReadFile(path)))
	}
	testbed.WantNear(t, "the facets in text", strings.Count(stl("mesh.text=true"), "endfacet"), 2, 0)
	testbed.WantNear(t, "the bytes in binary", len(stl("mesh.text=false")), 84+2*50, 0)
}

// A slope of 30° that faces north becomes 60°. The vertices have all of that, which leaves nothing for the map.
func TestAGLBHoldsTheModelsColoursAndNormals(t *testing.T) {
	t.Parallel()
	path := filepath.Join(t.TempDir(), "m.glb")
	land := testbed.Open(t, testbed.Sculpt(t, testbed.Incline(0, 30)), "palette=#ff0000", "normals=directx", "mesh.exaggeration=3")
	fixture.Must(land.WriteMesh(t.Context(), path))
	const signature = "\x89PNG"
	pictures := strings.Split(string(fixture.Must(os.ReadFile(path))), signature)[1:]
	if len(pictures) != 2 {
		t.Fatalf("got %d pictures, want 2", len(pictures))
	}
	for i, want := range [][4]uint8{testbed.OpaqueRed, {128, 128, 255, 255}} {
		m := fixture.Must(png.Decode(strings.NewReader(signature + pictures[i])))
		testbed.WantColor(t, fmt.Sprint("picture ", i), m.At(50, 50), want)
	}
}

// Keys: Mesh.texture_size
func TestMeaningOfTextureSize(t *testing.T) {
	t.Parallel()
	for _, side := range []int{17, 129} {
		path := filepath.Join(t.TempDir(), "m.obj")
		land := testbed.Open(t, testbed.EastwardRamp, "size=33", "palette=gray", fmt.Sprint("mesh.texture_size=", side))
		fixture.Must(land.WriteMesh(t.Context(), path))
		texture := testbed.ReadPicture(strings.Replace(path, ".obj", "_color.png", 1))
		testbed.WantNear(t, "the texture's side", texture.Bounds().Dx(), float64(side), 0)
		testbed.WantColor(t, "its east edge", texture.At(side-1, 3), testbed.OpaqueGray(255))
		testbed.WantNear(t, "the west edge's texel", testbed.ReadOBJ(path, "vt")[0][0]*float64(side), 0.5, 0.001)
	}
}

// Keys: Mesh.surround
func TestMeaningOfSurround(t *testing.T) {
	t.Parallel()
	path := filepath.Join(t.TempDir(), "m.obj")
	fixture.Must(testbed.Open(t, meshedHills, "mesh.surround=true").WriteMesh(t.Context(), path))
	around := testbed.ReadOBJ(strings.Replace(path, ".obj", "_surround.obj", 1), "v")
	for _, v := range testbed.ReadOBJ(path, "v") {
		if onEdge := v[0] == 0 || v[0] == 320 || v[2] == 0 || v[2] == -320; slices.Contains(around, v) != onEdge {
			t.Errorf("the surround must have the vertices of the edge and no others, as with %v", v)
		}
	}
	testbed.WantNear(t, "its reach to the west", around[len(around)-1][0], -3*320, 0.01)
}

// A flat coast costs nothing in height, so that a plain mesh would spend no vertices on it.
func TestALowPolyShoreKeepsItsPlaceAndItsColours(t *testing.T) {
	t.Parallel()
	const radius = 300
	isle := testbed.Sculpt(t, func(east, south float64) float64 {
		d := math.Hypot(east-500, south-500)
		return (radius-d)/100 + max(150-d, 0)*(2+math.Sin(east/20))
	})
	m, _ := meshOf(t, isle, "palette=tropical", "sea_level=0", "mesh={max_triangles: 600, vertex_colors: true, flat_sea: true}")
	for _, corners := range m.Triangles {
		var x, y float64
		for _, v := range corners {
			x, y = x+float64(m.Positions[v][0])/3, y+float64(m.Positions[v][1])/3
		}
		offshore := math.Hypot(x-500, y-500) - radius
		for _, v := range corners {
			if c := m.Colors[v]; math.Abs(offshore) > 20 && (c.B > c.R) != (offshore > 0) && c.B != c.R && (offshore > 0 || c.B > c.G) {
				t.Fatalf("a triangle %.0f m offshore has the colour %v", offshore, c)
			}
		}
	}
}

func TestA3MFIsAlwaysSolid(t *testing.T) {
	t.Parallel()
	files := fixture.Must(testbed.Open(t, testbed.EastwardRamp, "size=5").WriteMesh(t.Context(), filepath.Join(t.TempDir(), "m.3mf")))
	testbed.WantNear(t, "the triangles of a wedge", files[0].Triangles, 12, 0)
}
