package render

import "math"

// An edge is an edge function (Pineda 1988): linear across the screen, and negative outside the
// triangle. Its value is in squared subsamples, and dx and dy are its changes per subsample.
type edge struct{ value, dx, dy int64 }

func newEdge(a, b *vertex, x, y int32) edge {
	dx, dy := int64(b.y-a.y), int64(a.x-b.x)
	// A sample exactly on an edge belongs to just one of the two triangles.
	tie := (dx<<32 + dy) >> 63
	return edge{dx*int64(x-a.x) + dy*int64(y-a.y) + tie, dx, dy}
}

const (
	// The three edge functions of a small triangle fit in the lanes of one word. Each is biased by
	// half its lane's range, so the lane's top bit is set where a sample is inside that edge.
	allInside = 1<<(laneBits-1) | 1<<(2*laneBits-1) | 1<<(3*laneBits-1)
	// A triangle is small if its other corners lie within smallReach subsamples of its first.
	smallReach = 16 << subBits
)

// A scan is a triangle's edge functions and its nearness, at the first sample of a box.
type scan struct {
	a, b, c                edge
	nearness, across, down float64
}

func newScan(corners *trio, covers box) scan {
	p, q, r := &corners.p, &corners.q, &corners.r
	x, y := covers.x0<<subBits+subOne/2, covers.y0<<subBits+subOne/2
	a, b, c := newEdge(q, r, x, y), newEdge(r, p, x, y), newEdge(p, q, x, y)
	k := 1 / float64(b.dy*c.dx-b.dx*c.dy)
	towardQ, towardR := float64(q.nearness-p.nearness)*k, float64(r.nearness-p.nearness)*k
	return scan{
		a, b, c, float64(p.nearness) + float64(b.value)*towardQ + float64(c.value)*towardR,
		(float64(b.dx)*towardQ + float64(c.dx)*towardR) * subOne, (float64(b.dy)*towardQ + float64(c.dy)*towardR) * subOne,
	}
}

// span returns the samples of the box's row y that are inside the triangle.
func (s *scan) span(y, width int) (from, to int) {
	to = width
	for _, e := range [3]*edge{&s.a, &s.b, &s.c} {
		switch value := e.value>>subBits + int64(y)*e.dy; {
		case value < 0 && e.dx <= 0:
			return 0, 0
		case value < 0:
			from = max(from, int((e.dx-1-value)/e.dx))
		case value+int64(to-1)*e.dx < 0 && e.dx < 0:
			to = int(value/-e.dx) + 1
		}
	}
	return from, to
}

// fill draws a triangle that faces the camera. covers must lie within the triangle's bounds and the tile.
// It repeats newScan, because a call for each of a million small triangles would show.
func (t *tile) fill(corners *trio, covers box, triangle int32) {
	p, q, r := &corners.p, &corners.q, &corners.r
	x, y := covers.x0<<subBits+subOne/2, covers.y0<<subBits+subOne/2
	a, b, c := newEdge(q, r, x, y), newEdge(r, p, x, y), newEdge(p, q, x, y)
	k := 1 / float64(b.dy*c.dx-b.dx*c.dy)
	towardQ, towardR := float64(q.nearness-p.nearness)*k, float64(r.nearness-p.nearness)*k
	nearness := float64(p.nearness) + float64(b.value)*towardQ + float64(c.value)*towardR
	across := (float64(b.dx)*towardQ + float64(c.dx)*towardR) * subOne
	down := (float64(b.dy)*towardQ + float64(c.dy)*towardR) * subOne

	stride, width, height := t.rect.Dx(), int(covers.x1-covers.x0), covers.y1-covers.y0
	at := (int(covers.y0)-t.rect.Min.Y)*stride + int(covers.x0) - t.rect.Min.X
	// Samples are whole steps apart, so dropping the bits below a step changes no sign.
	u, v, w := a.value>>subBits, b.value>>subBits, c.value>>subBits
	if uint64((b.dx+smallReach)|(b.dy+smallReach)|(c.dx+smallReach)|(c.dy+smallReach)) < 2*smallReach {
		edges, right, below := lanes(u, v, w)+allInside, lanes(a.dx, b.dx, c.dx), lanes(a.dy, b.dy, c.dy)
		for range height {
			row, e, near := t.hits[at:][:width], edges, nearness
			for i := range row {
				h := newHit(near, triangle)
				if e&allInside != allInside {
					h = 0
				}
				row[i], e, near = max(row[i], h), e+right, near+across
			}
			edges, nearness, at = edges+below, nearness+down, at+stride
		}
		return
	}
	for range height {
		row, u1, v1, w1, near := t.hits[at:][:width], u, v, w, nearness
		for i := range row {
			row[i] = max(row[i], newHit(near, triangle)&^hit((u1|v1|w1)>>63))
			u1, v1, w1, near = u1+a.dx, v1+b.dx, w1+c.dx, near+across
		}
		u, v, w, nearness, at = u+a.dy, v+b.dy, w+c.dy, nearness+down, at+stride
	}
}

func newHit(nearness float64, triangle int32) hit {
	return hit(math.Float32bits(float32(nearness)))<<32 | hit(triangle)
}
