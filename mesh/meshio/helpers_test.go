package meshio

import (
	"bytes"
	"image"
	"image/color"
	"image/png"
	"math"
	"strings"
	"testing"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/internal/base/exact"
	"github.com/terrain/terrain/internal/base/fixture"
	"github.com/terrain/terrain/mesh"
)

// The test terrain is this many units from west to east and from south to north.
const width, depth = 60, 40

// A landmark is a corner of the test terrain, where x is east, y north and z up.
type landmark struct {
	position [3]float32
	color    color.NRGBA
}

var landmarks = map[string]landmark{
	"north-west": {[3]float32{0, depth, 21}, color.NRGBA{R: 200, G: 30, B: 30, A: 255}},
	"north-east": {[3]float32{width, depth, 9}, color.NRGBA{R: 30, G: 128, B: 30, A: 255}},
	"south-west": {[3]float32{0, 0, 5}, color.NRGBA{R: 30, G: 30, B: 200, A: 255}},
	"south-east": {[3]float32{width, 0, 3}, color.NRGBA{R: 200, G: 200, B: 30, A: 255}},
}

// lopsided returns a draped terrain with no two corners alike, and its texture,
// in which each quarter has the colour of its corner.
func lopsided(t testing.TB, cell, maxError float64) (*mesh.Mesh, []byte) {
	t.Helper()
	g := heightmap.New(image.Rect(0, 0, int(width/cell)+1, int(depth/cell)+1), cell)
	colors := image.NewNRGBA(g.Rect)
	quarters := [2][2]landmark{{landmarks["north-west"], landmarks["north-east"]}, {landmarks["south-west"], landmarks["south-east"]}}
	for y := range g.Rect.Dy() {
		for x := range g.Rect.Dx() {
			u, v := float64(x)/float64(g.Rect.Dx()-1), float64(y)/float64(g.Rect.Dy()-1)
			along := func(row [2]landmark) float64 {
				return exact.Lerp(float64(row[0].position[2]), float64(row[1].position[2]), u)
			}
			ripple := float64(u*(1-u)*(0.5-u)*30) + float64(v*(1-v)*(0.5-v)*20)
			g.Set(x, y, float32(exact.Lerp(along(quarters[0]), along(quarters[1]), v)-ripple))
			colors.SetNRGBA(x, y, quarters[int(math.Round(v))][int(math.Round(u))].color)
		}
	}
	m, _, err := mesh.Triangulate(t.Context(), g, mesh.Options{MaxError: maxError})
	fixture.OK(t, err)
	fixture.OK(t, m.Drape(g, g.Rect, colors))
	var texture bytes.Buffer
	fixture.OK(t, png.Encode(&texture, colors))
	return m, texture.Bytes()
}

// shapes returns the test terrain in each form that it can be written in.
func shapes(t testing.TB) (byName map[string]*mesh.Mesh, texture []byte) {
	t.Helper()
	draped, texture := lopsided(t, 1, 0.05)
	bare := &mesh.Mesh{Positions: draped.Positions, Triangles: draped.Triangles}
	return map[string]*mesh.Mesh{"draped": draped, "bare": bare, "draped-solid": solid(t, draped), "bare-solid": solid(t, bare)}, texture
}

func solid(t testing.TB, m *mesh.Mesh) *mesh.Mesh {
	t.Helper()
	s, err := m.Solid(0)
	fixture.OK(t, err)
	return s
}

// withTexture returns options that give both OBJ and GLB a colour texture.
func withTexture(texture []byte) EncodeOptions {
	return EncodeOptions{MaterialFile: "terrain.mtl", ColorFile: "color.png", ColorPNG: texture}
}

func encode(t testing.TB, m *mesh.Mesh, f Format, o EncodeOptions) []byte {
	t.Helper()
	var file bytes.Buffer
	fixture.OK(t, Encode(&file, m, f, o))
	return file.Bytes()
}

func encodeMTL(t testing.TB, o EncodeOptions) []byte {
	t.Helper()
	var file bytes.Buffer
	fixture.OK(t, EncodeMTL(&file, o))
	return file.Bytes()
}

func near(got, want []float32, tolerance float32) bool {
	for k := range min(len(got), len(want)) {
		if d := got[k] - want[k]; !(max(d, -d) <= tolerance) {
			return false
		}
	}
	return len(got) == len(want)
}

func wantText(t testing.TB, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(text, part) {
			t.Errorf("no %q in:\n%.2000s", part, text)
		}
	}
}

func levels(c color.NRGBA) []float32 { return []float32{float32(c.R), float32(c.G), float32(c.B)} }

// sRGB returns the levels, from 0 to 255, that show the given linear light.
func sRGB(light []float32) (out []float32) {
	for _, v := range light[:3] {
		level := 12.92 * float64(v)
		if v > 0.0031308 {
			level = float64(1.055*exact.Pow(float64(v), 1/2.4)) - 0.055
		}
		out = append(out, float32(255*level))
	}
	return out
}

// texel returns the levels of a texture at a UV whose origin is the top left.
func texel(t testing.TB, texture []byte, uv []float32) []float32 {
	t.Helper()
	img, err := png.Decode(bytes.NewReader(texture))
	fixture.OK(t, err)
	size := img.Bounds().Size()
	return levels(color.NRGBAModel.Convert(img.At(int(uv[0]*float32(size.X)), int(uv[1]*float32(size.Y)))).(color.NRGBA))
}
