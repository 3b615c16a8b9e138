package render

import (
	"context"
	"image"
	"math/bits"

	"github.com/terrain/terrain/internal/work"
)

const (
	// Vertices snap to 1/256 of a sample, which makes coverage exact: triangles
	// that share an edge leave no crack and never overlap.
	subBits = 8
	subOne  = 1 << subBits
	// guard is how far off screen, in samples, a vertex may lie before its
	// triangle is clipped. It keeps edge functions within 64 bits.
	guard = 1 << 19
	// trianglesPerBatch is one job of sorting into tiles.
	trianglesPerBatch = 1 << 15
)

// A vertex is a position on the screen. Its x is clipped if it has none.
type vertex struct {
	x, y     int32
	nearness float32
}

const clipped = 1 << 30

// A shard is a part of a triangle that had to be clipped.
type shard struct {
	corners  [3]vertex
	triangle int32
}

// A batch is a run of triangles sorted by the screen tiles that they touch.
type batch struct {
	// entries[starts[t]:starts[t+1]] are tile t's: a triangle's index, or the
	// complement of a shard's.
	starts, entries []int32
	shards          []shard
}

// A screen is the grid of samples, cut into square tiles.
type screen struct {
	size, tiles image.Point
	tileSide    int
}

func newScreen(size image.Point, tileSide int) screen {
	return screen{size, size.Add(image.Pt(tileSide-1, tileSide-1)).Div(tileSide), tileSide}
}

func (s screen) tile(i int) image.Rectangle {
	corner := image.Pt(i%s.tiles.X, i/s.tiles.X).Mul(s.tileSide)
	return image.Rectangle{corner, corner.Add(image.Pt(s.tileSide, s.tileSide))}.Intersect(image.Rectangle{Max: s.size})
}

func (c *camera) snap(v vec) vertex {
	x, y, nearness := c.project(v)
	if v.z < c.near/2 || !(abs(x) < guard && abs(y) < guard) {
		return vertex{x: clipped}
	}
	return vertex{int32(x * subOne), int32(y * subOne), nearness}
}

// bin projects the world's vertices, and sorts its visible triangles into tiles.
func (w *world) bin(ctx context.Context, c *camera, s screen) ([]vertex, []batch, error) {
	vertices := make([]vertex, len(w.surface.Positions)+len(w.morePositions))
	work.Runs(len(vertices), func(from, to int) {
		for i := from; i < to; i++ {
			vertices[i] = c.snap(w.inView(c, uint32(i)))
		}
	})
	triangles := len(w.surface.Triangles) + len(w.moreTriangles)
	batches := make([]batch, (triangles+trianglesPerBatch-1)/trianglesPerBatch)
	newScratch := func() *binner { return &binner{screen: s} }
	return vertices, batches, work.EachWith(ctx, len(batches), newScratch, func(b *binner, n int) error {
		out := &batches[n]
		for i := n * trianglesPerBatch; i < min((n+1)*trianglesPerBatch, triangles); i++ {
			t := w.corners(int32(i))
			p, q, r := &vertices[t[0]], &vertices[t[1]], &vertices[t[2]]
			if p.x != clipped && q.x != clipped && r.x != clipped {
				b.add(p, q, r, int32(i))
				continue
			}
			polygon := c.clipTriangle(w.inView(c, t[0]), w.inView(c, t[1]), w.inView(c, t[2]))
			for k := 2; k < len(polygon); k++ {
				p, q, r := c.snap(polygon[0]), c.snap(polygon[k-1]), c.snap(polygon[k])
				if max(p.x, q.x, r.x) != clipped {
					b.add(&p, &q, &r, ^int32(len(out.shards)))
					out.shards = append(out.shards, shard{[3]vertex{p, q, r}, int32(i)})
				}
			}
		}
		out.starts, out.entries = b.sort()
		return nil
	})
}

func (w *world) inView(c *camera, vertex uint32) vec {
	if int(vertex) < len(w.surface.Positions) {
		return c.toView(vecOf(w.surface.Positions[vertex]))
	}
	return c.toView(w.bent(c, w.position(vertex)))
}

// clipTriangle cuts a triangle in view space to the near plane and half the guard band.
func (c *camera) clipTriangle(p, q, r vec) []vec {
	if max(p.z, q.z, r.z) < c.near {
		return nil
	}
	polygon := []vec{p, q, r}
	reach := func(v vec) float32 {
		if c.orthographic {
			return guard / 2 / c.zoom
		}
		return guard / 2 / c.zoom * v.z
	}
	for _, inside := range []func(vec) float32{
		func(v vec) float32 { return v.z - c.near },
		func(v vec) float32 { return reach(v) - v.x },
		func(v vec) float32 { return reach(v) + v.x },
		func(v vec) float32 { return reach(v) - v.y },
		func(v vec) float32 { return reach(v) + v.y },
	} {
		var kept []vec
		for i, a := range polygon {
			b := polygon[(i+1)%len(polygon)]
			da, db := inside(a), inside(b)
			// Always cutting from the inner end gives neighbours the same point.
			switch {
			case da >= 0 && db >= 0:
				kept = append(kept, a)
			case da >= 0:
				kept = append(kept, a, a.mix(b, da/(da-db)))
			case db >= 0:
				kept = append(kept, b.mix(a, db/(db-da)))
			}
		}
		polygon = kept
	}
	return polygon
}

// A binner collects one batch's triangles.
type binner struct {
	screen
	found []struct{ tile, entry int32 }
}

// bounds returns the samples whose centres may lie in a triangle.
func bounds(p, q, r *vertex, within image.Rectangle) (x0, y0, x1, y1 int) {
	x0, x1 = span(int(p.x), int(q.x), int(r.x), within.Min.X, within.Max.X)
	y0, y1 = span(int(p.y), int(q.y), int(r.y), within.Min.Y, within.Max.Y)
	return x0, y0, x1, y1
}

func span(a, b, c, lo, hi int) (from, to int) {
	// The built-in min and max would compile to branches here, which no processor can guess.
	below := func(v int) int { return v & (v >> (bits.UintSize - 1)) }
	a, b = b+below(a-b), a-below(a-b)
	from, to = (c+below(a-c)+subOne/2-1)>>subBits, (b-below(b-c)+subOne/2)>>subBits
	return from - below(from-lo), hi + below(to-hi)
}

// area is twice a triangle's area, positive if it faces the camera.
func area(p, q, r *vertex) int64 {
	return int64(q.y-p.y)*int64(r.x-p.x) - int64(q.x-p.x)*int64(r.y-p.y)
}

func (b *binner) add(p, q, r *vertex, entry int32) {
	x0, y0, x1, y1 := bounds(p, q, r, image.Rectangle{Max: b.size})
	if x0 >= x1 || y0 >= y1 || area(p, q, r) <= 0 {
		return
	}
	side := uint32(b.tileSide)
	for y := uint32(y0) / side; y*side < uint32(y1); y++ {
		for x := uint32(x0) / side; x*side < uint32(x1); x++ {
			b.found = append(b.found, struct{ tile, entry int32 }{int32(y)*int32(b.tiles.X) + int32(x), entry})
		}
	}
}

// sort returns what was added, tile by tile, and empties the binner.
func (b *binner) sort() (starts, entries []int32) {
	starts, entries = make([]int32, b.tiles.X*b.tiles.Y+2), make([]int32, len(b.found))
	for _, f := range b.found {
		starts[f.tile+2]++
	}
	for i := 1; i < len(starts); i++ {
		starts[i] += starts[i-1]
	}
	for _, f := range b.found {
		entries[starts[f.tile+1]] = f.entry
		starts[f.tile+1]++
	}
	b.found = b.found[:0]
	return starts, entries
}
