package heightio

import (
	"bytes"
	"image"
	"math"
	"strings"
	"testing"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/internal/base/exact"
)

// lopsided returns hills on a tilt, with a flat sea and no two corners alike.
// Its heights are multiples of step, or use every bit if that is 0.
func lopsided(size image.Point, step float64) *heightmap.Grid {
	g := heightmap.New(image.Rectangle{Max: size}, 30)
	for y := range size.Y {
		for x := range size.X {
			u, v := float64(x)/float64(size.X-1), float64(y)/float64(size.Y-1)
			sin, _ := exact.SinCos(500 * u)
			_, cos := exact.SinCos(300 * v)
			h := max(float64(1100*u)+float64(500*v)+float64(190*sin*cos)-100, 20)
			if step > 0 {
				h = math.Round(h/step) * step
			}
			g.Set(x, y, float32(h))
		}
	}
	return g
}

var small = image.Pt(45, 37)

func encode(t testing.TB, g *heightmap.Grid, f Format, o EncodeOptions) []byte {
	t.Helper()
	var file bytes.Buffer
	if err := Encode(&file, g, f, o); err != nil {
		t.Fatal(err)
	}
	return file.Bytes()
}

func tryDecode(file []byte, o DecodeOptions) (*heightmap.Grid, Info, error) {
	return Decode(bytes.NewReader(file), int64(len(file)), o)
}

func decode(t testing.TB, file []byte, o DecodeOptions) (*heightmap.Grid, Info) {
	t.Helper()
	g, info, err := tryDecode(file, o)
	if err != nil {
		t.Fatal(err)
	}
	return g, info
}

func mapped(g *heightmap.Grid, f func(v float32) float32) *heightmap.Grid {
	g = g.Clone()
	for i, v := range g.Data {
		g.Data[i] = f(v)
	}
	return g
}

func wantHeights(t testing.TB, got, want *heightmap.Grid, tolerance float64) {
	t.Helper()
	if got.Rect.Size() != want.Rect.Size() {
		t.Fatalf("the size is %v, want %v", got.Rect.Size(), want.Rect.Size())
	}
	for i, v := range got.Data {
		if !(math.Abs(float64(v)-float64(want.Data[i])) <= tolerance) {
			t.Fatalf("%s is %v, want %v within %g", sampleName(got, i), v, want.Data[i], tolerance)
		}
	}
}

func wantNear(t testing.TB, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s is %v, want %v within %g", what, got, want, tolerance)
	}
}

func wantError(t testing.TB, err error, part string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), part) {
		t.Errorf("the error is %v, want one with %q", err, part)
	}
}

// wantNote checks that some note contains part, or that there are no notes if part is empty.
func wantNote(t testing.TB, info Info, part string) {
	t.Helper()
	if notes := strings.Join(info.Notes, "\n"); !strings.Contains(notes, part) || part == "" && notes != "" {
		t.Errorf("the notes are %q, want %q", notes, part)
	}
}
