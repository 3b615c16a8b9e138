package mesh_test

import (
	"image"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/terrain/terrain/mesh"
)

func TestNeighboursShareTheirBorder(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		w, h := drawSize(t)
		// The second tile lies east or south of the first, and may be deeper.
		first, axis := image.Rect(0, 0, w, h), rapid.IntRange(0, 1).Draw(t, "axis")
		depth := rapid.IntRange(2, 24).Draw(t, "depth")
		second := [2]image.Rectangle{image.Rect(w-1, 0, w-1+depth, h), image.Rect(0, h-1, w, h-1+depth)}[axis]
		world, border := drawGround(t, second.Max.X, second.Max.Y), drawError(t)

		var shared [2][][3]float32
		for i, window := range []image.Rectangle{first, second} {
			g := world.Crop(window)
			o := mesh.Options{MaxError: max(border, drawError(t)), Thorough: rapid.Bool().Draw(t, "thorough"), BorderError: &border}
			if rapid.Bool().Draw(t, "budgeted") {
				o.MaxTriangles = 2*(g.Rect.Dx()+g.Rect.Dy()) + rapid.IntRange(0, 6000).Draw(t, "spare")
			}
			m, reached := triangulate(t, g, o)
			checkPromises(t, g, o, m, reached)
			lo, hi := m.Bounds()
			line := [2][2]float32{{hi[0], lo[0]}, {lo[1], hi[1]}}[axis][i]
			for _, p := range m.Positions {
				if p[axis] == line {
					p[axis] = 0
					shared[i] = append(shared[i], p)
				}
			}
		}
		if len(shared[0]) < 2 || !slices.Equal(shared[0], shared[1]) {
			t.Fatalf("the borders differ:\n%v\n%v", shared[0], shared[1])
		}
	})
}

// Four tiles of several blocks each, at four levels of detail, make one surface.
func TestLevelsOfDetailLeaveNoCrack(t *testing.T) {
	const cells, border = 400, 0.5
	world := hills(2*cells+1, 2*cells+1, 300, 4)
	var joined mesh.Mesh
	for i, o := range []mesh.Options{{MaxError: border}, {MaxError: 4 * border, Thorough: true}, {MaxError: 1000}, {MaxTriangles: 900}} {
		o.BorderError = new(border)
		corner := image.Pt(i%2, i/2).Mul(cells)
		m, _ := triangulate(t, world.Crop(image.Rect(0, 0, cells+1, cells+1).Add(corner)), o)
		m.Transform([3]float64{1, 1, 1}, [3]float64{float64(corner.X) * world.Cell, float64(cells-corner.Y) * world.Cell})
		first := uint32(len(joined.Positions))
		joined.Positions = append(joined.Positions, m.Positions...)
		for _, tr := range m.Triangles {
			joined.Triangles = append(joined.Triangles, [3]uint32{first + tr[0], first + tr[1], first + tr[2]})
		}
	}
	trueError(t, world, &joined) // fails at a crack
}
