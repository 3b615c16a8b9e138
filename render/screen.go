package render

import (
	"image"

	"github.com/terrain/terrain/internal/base/exact"
)

const (
	// Vertices snap to 1/256 of a sample, which makes coverage exact: triangles
	// that share an edge leave no crack and never overlap.
	subBits = 8
	subOne  = 1 << subBits
	// guard is how far off screen, in samples, a vertex may lie before its
	// triangle is clipped. It keeps edge functions within 64 bits.
	guard = 1 << 19
)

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

// A vertex is a position on the screen, in subsamples. If it is behind the camera or outside
// the guard band, x is the marker clipped, which lets one comparison test a whole triangle.
type vertex struct {
	x, y     int32
	nearness float32
}

const clipped = 1 << 30

func (c *camera) snap(v vec) vertex {
	x, y, nearness := c.project(v)
	if v.z < c.near/2 || !(exact.Abs(x) < guard && exact.Abs(y) < guard) {
		return vertex{x: clipped}
	}
	return vertex{int32(x * subOne), int32(y * subOne), nearness}
}

// A trio is the corners of a triangle on the screen.
type trio struct{ p, q, r vertex }

func (t *trio) isClipped() bool { return max(t.p.x, t.q.x, t.r.x) == clipped }

// area is twice the triangle's area, positive if it faces the camera.
func (t *trio) area() int64 {
	return int64(t.q.y-t.p.y)*int64(t.r.x-t.p.x) - int64(t.q.x-t.p.x)*int64(t.r.y-t.p.y)
}

// A box is a rectangle of samples that excludes x1 and y1. Its methods avoid branches, which would be unpredictable.
type box struct{ x0, y0, x1, y1 int32 }

func boxOf(r image.Rectangle) box {
	return box{int32(r.Min.X), int32(r.Min.Y), int32(r.Max.X), int32(r.Max.Y)}
}

// box returns the samples whose centres may lie in the triangle.
func (t *trio) box() box {
	const half = subOne / 2
	return box{
		(min(t.p.x, t.q.x, t.r.x) + half - 1) >> subBits, (min(t.p.y, t.q.y, t.r.y) + half - 1) >> subBits,
		(max(t.p.x, t.q.x, t.r.x) + half) >> subBits, (max(t.p.y, t.q.y, t.r.y) + half) >> subBits,
	}
}

func (a box) within(b box) box {
	return box{max(a.x0, b.x0), max(a.y0, b.y0), min(a.x1, b.x1), min(a.y1, b.y1)}
}

func (a box) isEmpty() bool { return min(a.x1-a.x0, a.y1-a.y0) <= 0 }

// shards returns what is left of a triangle in view space that had to be clipped.
func (c *camera) shards(u, v, w vec) (all []trio) {
	polygon := c.clipTriangle(u, v, w)
	for k := 2; k < len(polygon); k++ {
		if shard := (trio{c.snap(polygon[0]), c.snap(polygon[k-1]), c.snap(polygon[k])}); !shard.isClipped() {
			all = append(all, shard)
		}
	}
	return all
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
