package mesh_test

import (
	"image"
	"image/color"
	"math"
	"testing"

	"github.com/terrain/terrain/mesh"
)

func TestDrapeIsNotMirrored(t *testing.T) {
	world := hills(9, 8, 4, 1)
	window := image.Rect(2, 1, 6, 3)
	paint := func(r image.Rectangle, origin image.Point) *image.NRGBA {
		img := image.NewNRGBA(r.Sub(r.Min).Add(origin))
		for i := range r.Dx() * r.Dy() {
			x, y := i%r.Dx(), i/r.Dx()
			img.SetNRGBA(origin.X+x, origin.Y+y, color.NRGBA{R: uint8(r.Min.X + x), G: uint8(r.Min.Y + y)})
		}
		return img
	}
	for _, colors := range []*image.NRGBA{paint(window, window.Min), paint(window, image.Point{}), paint(world.Rect, image.Point{})} {
		m, _ := triangulate(t, world.Crop(window), mesh.Options{})
		if err := m.Drape(world, window, colors); err != nil {
			t.Fatal(err)
		}
		const northEast = 3
		if p, uv, c := m.Positions[northEast], m.UVs[northEast], m.Colors[northEast]; p != [3]float32{7.5, 2.5, world.At(5, 1)} ||
			uv != [2]float32{0.875, 0.25} || c != (color.NRGBA{R: 5, G: 1}) {
			t.Errorf("the north-east corner is at %v with UV %v and colour %v", p, uv, c)
		}
	}
}

func TestNormalsFollowTheSurface(t *testing.T) {
	g := gridOf(4, 3, func(x, y int) float32 { return float32(2*x + 5*y) })
	m, _ := triangulate(t, g, mesh.Options{})
	if err := m.Drape(g, g.Rect, nil); err != nil {
		t.Fatal(err)
	}
	for _, scale := range [][3]float64{{1, 1, 1}, {2, 2, 2}, {0.5, 2, 7}} {
		m.Transform(scale, [3]float64{1, 2, 3})
		want := cross(m, m.Triangles[0])
		length := math.Hypot(math.Hypot(want[0], want[1]), want[2])
		for _, n := range m.Normals {
			for k := range n {
				if math.Abs(float64(n[k])-want[k]/length) > 1e-6 {
					t.Fatalf("after scaling by %v, a normal is %v, want one along %v", scale, n, want)
				}
			}
		}
	}
}

func TestTilesWithAHaloShareNormals(t *testing.T) {
	world := hills(9, 5, 4, 1)
	var tiles [2]*mesh.Mesh
	for i := range tiles {
		window := image.Rect(4*i, 0, 4*i+5, 5)
		tiles[i], _ = triangulate(t, world.Crop(window), mesh.Options{})
		if err := tiles[i].Drape(world.Crop(window.Inset(-1).Intersect(world.Rect)), window, nil); err != nil {
			t.Fatal(err)
		}
	}
	for row := range 5 {
		if west, east := tiles[0].Normals[5*row+4], tiles[1].Normals[5*row]; west != east {
			t.Errorf("row %d: normals %v and %v", row, west, east)
		}
	}
}

func TestDrapeRefuses(t *testing.T) {
	g := hills(5, 5, 4, 1)
	m, _ := triangulate(t, g, mesh.Options{})
	for name, err := range map[string]error{
		"a window outside the grid":    m.Drape(g, image.Rect(1, 1, 6, 6), nil),
		"a window smaller than a mesh": m.Drape(g, image.Rect(0, 0, 4, 4), nil),
		"colours of another size":      m.Drape(g, g.Rect, image.NewNRGBA(image.Rect(0, 0, 4, 5))),
	} {
		if err == nil || m.Normals != nil {
			t.Errorf("%s was accepted", name)
		}
	}
}
