package meshio

import (
	"bytes"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/terrain/terrain/internal/base/fixture"
	"github.com/terrain/terrain/mesh"
)

// inFile turns east, north and up into a format's axes.
func inFile(f Format, v [3]float32) [3]float32 {
	if f == OBJ || f == GLB {
		return [3]float32{v[0], v[2], -v[1]}
	}
	return v
}

// eachKind runs test on every format, and on the text form of STL.
func eachKind(t *testing.T, test func(t *testing.T, f Format, o EncodeOptions)) {
	for _, f := range Formats() {
		t.Run(string(f), func(t *testing.T) { test(t, f, EncodeOptions{}) })
	}
	t.Run("text-stl", func(t *testing.T) { test(t, STL, EncodeOptions{Text: true}) })
}

func TestNothingIsMirrored(t *testing.T) {
	m, texture := lopsided(t, 1, 0.05)
	eachKind(t, func(t *testing.T, f Format, o EncodeOptions) {
		corners := readers[f](t, encode(t, m, f, o))
		for name, want := range landmarks {
			i := slices.IndexFunc(corners, func(c corner) bool { return c.position == inFile(f, want.position) })
			if i < 0 {
				t.Fatalf("the %s corner is not at %v", name, inFile(f, want.position))
			}
			if got := corners[i].color; f.Features().Colors && !near(got, levels(want.color), 0.1) {
				t.Errorf("the %s corner has the colour %v, want %v", name, got, want.color)
			}
			if uv := corners[i].uv; f.Features().UVs && !near(texel(t, texture, uv), levels(want.color), 0) {
				t.Errorf("the %s corner has the UV %v, where the texture is not %v", name, uv, want.color)
			}
		}
	})
}

// Equal corners in equal order also mean that triangles still face outwards.
func TestEveryTriangleReadsBack(t *testing.T) {
	all, _ := shapes(t)
	all["several-batches"], _ = lopsided(t, 1, 0)
	all["several-batches"].Transform([3]float64{1e-5 / 3, 1e7 / 3, 1}, [3]float64{-1e-4, 0, -7})
	eachKind(t, func(t *testing.T, f Format, o EncodeOptions) {
		for name, m := range all {
			corners := readers[f](t, encode(t, m, f, o))
			if len(corners) != 3*len(m.Triangles) {
				t.Fatalf("%s: %d corners for %d triangles", name, len(corners), len(m.Triangles))
			}
			for i, c := range corners {
				v := m.Triangles[i/3][i%3]
				if want := inFile(f, m.Positions[v]); c.position != want {
					t.Fatalf("%s: corner %d is at %v, want %v", name, i, c.position, want)
				}
				if m.Normals != nil && f.Features().Normals {
					if want := inFile(f, m.Normals[v]); !near(c.normal, want[:], 1e-4) {
						t.Fatalf("%s: corner %d has the normal %v, want %v", name, i, c.normal, want)
					}
				}
			}
		}
	})
}

func unpaired[V comparable](corners []corner, identity func(corner) V) (n int) {
	walked := map[[2]V]int{}
	for i, c := range corners {
		walked[[2]V{identity(c), identity(corners[i-i%3+(i+1)%3])}]++
	}
	for e, times := range walked {
		if times != 1 || walked[[2]V{e[1], e[0]}] != 1 {
			n++
		}
	}
	return n
}

func TestSolidsStayWatertight(t *testing.T) {
	all, texture := shapes(t)
	for _, f := range Formats() {
		corners := readers[f](t, encode(t, all["draped-solid"], f, withTexture(texture)))
		if n := unpaired(corners, func(c corner) [3]float32 { return c.position }); n > 0 {
			t.Errorf("%s: %d edges are open when welded by position", f, n)
		}
		if n := unpaired(corners, func(c corner) int { return c.vertex }); n > 0 && (f == ThreeMF || f == OBJ) {
			t.Errorf("%s: %d edges are open by their indices", f, n)
		}
	}
}

func TestTextureReplacesVertexColors(t *testing.T) {
	m, texture := lopsided(t, 1, 1)
	for _, f := range []Format{OBJ, GLB} {
		if c := readers[f](t, encode(t, m, f, withTexture(texture)))[0]; c.color != nil || c.uv == nil {
			t.Errorf("%s: a textured corner is %+v", f, c)
		}
	}
}

// The hashes make CI on other architectures a test of the same bytes everywhere.
func TestSameBytesEverywhere(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	m, _ := lopsided(t, 0.5, 0)
	m = solid(t, m)
	for f, want := range map[Format]string{OBJ: "9b80cb89e9e8", STL: "d76b08899d0d", GLB: "ebd3aadcc793", PLY: "0a26346a53f1", ThreeMF: "cbf6478795b9"} {
		for _, threads := range []int{1, 5} {
			runtime.GOMAXPROCS(threads)
			if got := fmt.Sprintf("%.6x", sha256.Sum256(encode(t, m, f, EncodeOptions{}))); got != want {
				t.Errorf("%s on %d threads: hash %s, want %s", f, threads, got, want)
			}
		}
	}
}

var errFull = errors.New("full")

// A disk is a writer that fails once when it is full, and then succeeds again.
type disk struct{ room int }

func (d *disk) Write(p []byte) (int, error) {
	had := d.room
	if d.room -= len(p); had >= 0 && d.room < 0 {
		return had, errFull
	}
	return len(p), nil
}

func TestWriteErrorsAreReported(t *testing.T) {
	m, _ := lopsided(t, 1, 0)
	eachKind(t, func(t *testing.T, f Format, o EncodeOptions) {
		size := len(encode(t, m, f, o))
		for _, room := range []int{0, 100, size / 3, size * 2 / 3, size - 1} {
			if err := Encode(&disk{room}, m, f, o); !errors.Is(err, errFull) {
				t.Errorf("with room for %d of %d bytes: %v", room, size, err)
			}
		}
	})
	if err := EncodeMTL(&disk{10}, EncodeOptions{}); !errors.Is(err, errFull) {
		t.Errorf("MTL: %v", err)
	}
}

func TestRefusedBeforeWriting(t *testing.T) {
	nan := float32(math.NaN())
	for _, c := range []struct {
		format Format
		spoil  func(*mesh.Mesh, *EncodeOptions)
		want   string
	}{
		{"fbx", func(*mesh.Mesh, *EncodeOptions) {}, "use one of obj, stl"},
		{STL, func(m *mesh.Mesh, _ *EncodeOptions) { m.Triangles = nil }, "no triangles"},
		{STL, func(m *mesh.Mesh, _ *EncodeOptions) { m.Triangles[1][2] = uint32(len(m.Positions)) }, "triangle 1 uses vertex"},
		{STL, func(m *mesh.Mesh, _ *EncodeOptions) { m.Positions[2][1] = nan }, "vertex 2"},
		{PLY, func(m *mesh.Mesh, _ *EncodeOptions) { m.Normals[3][0] = nan }, "vertex 3"},
		{PLY, func(m *mesh.Mesh, _ *EncodeOptions) { m.Colors = m.Colors[:1] }, "1 colours"},
		{OBJ, func(m *mesh.Mesh, _ *EncodeOptions) { m.UVs[1][0] = float32(math.Inf(1)) }, "vertex 1"},
		{OBJ, func(m *mesh.Mesh, _ *EncodeOptions) { m.UVs = nil }, "needs a mesh with UVs"},
		{GLB, func(m *mesh.Mesh, _ *EncodeOptions) { m.UVs = nil }, "needs a mesh with UVs"},
		{GLB, func(m *mesh.Mesh, o *EncodeOptions) { m.Normals, o.NormalPNG = nil, o.ColorPNG }, "needs a mesh with normals"},
		{GLB, func(_ *mesh.Mesh, o *EncodeOptions) { o.ColorPNG = []byte("GIF89a") }, "not a PNG"},
	} {
		m, texture := lopsided(t, 10, 0)
		o, file := withTexture(texture), new(bytes.Buffer)
		c.spoil(m, &o)
		if err := Encode(file, m, c.format, o); err == nil || !strings.Contains(err.Error(), c.want) || file.Len() > 0 {
			t.Errorf("got %v after %d bytes, want an error with %q", err, file.Len(), c.want)
		}
	}
}

func TestFormatsAreKnownByExtensionAndInTheManual(t *testing.T) {
	manual, err := os.ReadFile("../../docs/formats.md")
	fixture.OK(t, err)
	for _, want := range Formats() {
		wantText(t, string(manual), "`."+string(want)+"`")
		if got, ok := FormatOf("a.b/c.d." + strings.ToUpper(string(want))); got != want || !ok {
			t.Errorf("got %q, want %q", got, want)
		}
	}
	if f, ok := FormatOf("obj"); ok {
		t.Errorf("a name with no extension is %q", f)
	}
}

func BenchmarkEncode(b *testing.B) {
	m, texture := lopsided(b, 0.1, 0)
	for _, f := range Formats() {
		b.Run(string(f), func(b *testing.B) {
			b.SetBytes(int64(len(encode(b, m, f, withTexture(texture)))))
			for b.Loop() {
				fixture.OK(b, Encode(io.Discard, m, f, withTexture(texture)))
			}
			b.ReportMetric(float64(b.Elapsed())/float64(b.N*len(m.Triangles)), "ns/triangle")
		})
	}
}
