package export

import (
	"image"
	"math"
	"slices"

	"github.com/terrain/terrain/internal/base/exact"
	"github.com/terrain/terrain/internal/cover/scatter"
	"github.com/terrain/terrain/mesh"
)

// A footing stands an instance on the ground that is written. It returns the height there, and the
// gradients to the east and the south.
type footing func(in scatter.Instance) (height float64, gradient [2]float64)

// onHeights is the footing on the piece's samples. It reads only the cell under an instance, so tiles agree.
func (p *Piece) onHeights(in scatter.Instance) (height float64, gradient [2]float64) {
	cell, r := p.terrain.Frame.Cell(), p.heights.Rect
	u, v := in.East/cell[0], in.South/cell[1]
	x, y := min(max(int(u), r.Min.X), r.Max.X-2), min(max(int(v), r.Min.Y), r.Max.Y-2)
	nw, ne := float64(p.heights.At(x, y)), float64(p.heights.At(x+1, y))
	sw, se := float64(p.heights.At(x, y+1)), float64(p.heights.At(x+1, y+1))
	return in.Height, [2]float64{exact.Lerp(ne-nw, se-sw, v-float64(y)) / cell[0], exact.Lerp(sw-nw, se-ne, u-float64(x)) / cell[1]}
}

// onMesh returns the footing on the piece's triangles, which may stray far from its samples.
func (p *Piece) onMesh(surface *mesh.Mesh) footing {
	west, north := p.corner()
	width, depth := p.heights.Extent()
	index, sea := newTriangleIndex(surface, width, depth), p.sea()
	return func(in scatter.Instance) (float64, [2]float64) {
		if sea.Covers(float32(in.Height)) { // the mesh is the sea's surface here
			return p.onHeights(in)
		}
		height, gradient := index.ground(in.East-west, depth-(in.South-north))
		return height, [2]float64{gradient[0], -gradient[1]}
	}
}

// A triangleIndex lists the triangles of a surface that may lie in each square of a grid.
type triangleIndex struct {
	*mesh.Mesh
	side float64
	size image.Point
	// The triangles of square i are members[starts[i]:starts[i+1]].
	starts, members []int32
}

func newTriangleIndex(m *mesh.Mesh, width, depth float64) *triangleIndex {
	const trianglesInSquare = 8
	index := &triangleIndex{Mesh: m, side: math.Sqrt(width * depth * trianglesInSquare / float64(len(m.Triangles)))}
	index.size = image.Pt(int(width/index.side)+1, int(depth/index.side)+1)
	each := func(visit func(square, triangle int)) {
		for i, t := range m.Triangles {
			a, b, c := m.Positions[t[0]], m.Positions[t[1]], m.Positions[t[2]]
			from := index.square(float64(min(a[0], b[0], c[0])), float64(min(a[1], b[1], c[1])))
			to := index.square(float64(max(a[0], b[0], c[0])), float64(max(a[1], b[1], c[1])))
			for y := from.Y; y <= to.Y; y++ {
				for x := from.X; x <= to.X; x++ {
					visit(y*index.size.X+x, i)
				}
			}
		}
	}
	index.starts = make([]int32, index.size.X*index.size.Y+1)
	each(func(square, _ int) { index.starts[square+1]++ })
	for i := range index.starts[1:] {
		index.starts[i+1] += index.starts[i]
	}
	index.members = make([]int32, index.starts[len(index.starts)-1])
	next := slices.Clone(index.starts)
	each(func(square, triangle int) {
		index.members[next[square]] = int32(triangle)
		next[square]++
	})
	return index
}

func (index *triangleIndex) square(x, y float64) image.Point {
	return image.Pt(min(max(int(x/index.side), 0), index.size.X-1), min(max(int(y/index.side), 0), index.size.Y-1))
}

// ground returns the height at a place, and the gradients along x and y. Rounding may leave a place
// just outside every triangle, so it takes the one that the place is deepest in.
func (index *triangleIndex) ground(x, y float64) (height float64, gradient [2]float64) {
	square, deepest := index.square(x, y), math.Inf(-1)
	at := square.Y*index.size.X + square.X
	for _, i := range index.members[index.starts[at]:index.starts[at+1]] {
		t := index.Triangles[i]
		first := index.Positions[t[0]]
		edge := func(corner int) (dx, dy, dz float64) {
			p := index.Positions[t[corner]]
			return float64(p[0]) - float64(first[0]), float64(p[1]) - float64(first[1]), float64(p[2]) - float64(first[2])
		}
		bx, by, bz := edge(1)
		cx, cy, cz := edge(2)
		px, py := x-float64(first[0]), y-float64(first[1])
		area := determinant(bx, by, cx, cy)
		b, c := determinant(px, py, cx, cy)/area, determinant(bx, by, px, py)/area
		if inside := min(b, c, 1-b-c); inside > deepest {
			deepest, height = inside, float64(first[2])+float64(b*bz)+float64(c*cz)
			gradient = [2]float64{determinant(bz, by, cz, cy) / area, determinant(bx, bz, cx, cz) / area}
		}
	}
	return height, gradient
}

func determinant(a, b, c, d float64) float64 { return float64(a*d) - float64(b*c) }
