package mesh

// A point is a sample's column and row, counted from the grid's north-west
// corner.
type point struct{ x, y int16 }

func (p point) plus(step point, n int16) point { return point{p.x + n*step.x, p.y + n*step.y} }

// area returns twice the area of a triangle: positive if it runs
// counter-clockwise on the map, where rows count downwards.
func area(a, b, c point) int {
	return int(b.y-a.y)*int(c.x-a.x) - int(b.x-a.x)*int(c.y-a.y)
}

func distanceSquared(a, b point) int { return int(a.x-b.x)*int(a.x-b.x) + int(a.y-b.y)*int(a.y-b.y) }

// inCircle reports whether p lies inside the circle through the
// counter-clockwise a, b and c. It is exact: no term reaches 2^60.
func inCircle(a, b, c, p point) bool {
	term := func(u, v, w point) int64 {
		dx, dy := int64(u.x-p.x), int64(u.y-p.y)
		return (dx*dx + dy*dy) * int64(area(p, v, w))
	}
	return term(a, b, c)+term(b, c, a)+term(c, a, b) > 0
}

// A box is the samples from lo to hi, both included.
type box struct{ lo, hi point }

func (b box) corners() [4]point {
	return [4]point{{b.lo.x, b.hi.y}, b.hi, {b.hi.x, b.lo.y}, b.lo}
}

// sides returns the four rows and columns that bound b.
func (b box) sides() [4]box {
	c := b.corners()
	return [4]box{{c[0], c[1]}, {c[2], c[1]}, {c[3], c[2]}, {c[3], c[0]}}
}

// walk returns the steps from lo to hi of a box that is one row or column.
func (b box) walk() (n int16, step point) {
	dx, dy := b.hi.x-b.lo.x, b.hi.y-b.lo.y
	return dx + dy, point{min(dx, 1), min(dy, 1)}
}

func (b box) cells() int { return int(b.hi.x-b.lo.x) * int(b.hi.y-b.lo.y) }

// shrunk returns b without its sides.
func (b box) shrunk() box { return box{point{b.lo.x + 1, b.lo.y + 1}, point{b.hi.x - 1, b.hi.y - 1}} }

// around returns the part of b within a triangle's bounding box. It leaves out a top or
// bottom row that holds only one of the triangle's corners.
func (b box) around(p, q, r point) box {
	middle := max(min(p.y, q.y), min(max(p.y, q.y), r.y))
	return box{
		point{max(min(p.x, q.x, r.x), b.lo.x), max(min(min(p.y, q.y, r.y)+1, middle), b.lo.y)},
		point{min(max(p.x, q.x, r.x), b.hi.x), min(max(max(p.y, q.y, r.y)-1, middle), b.hi.y)},
	}
}

func (b box) holds(p point) bool {
	return b.lo.x <= p.x && p.x <= b.hi.x && b.lo.y <= p.y && p.y <= b.hi.y
}

func (b box) hasCorner(p point) bool {
	return (p.x == b.lo.x || p.x == b.hi.x) && (p.y == b.lo.y || p.y == b.hi.y)
}

func (b box) hasOnOneSide(p, q point) bool {
	return p.x == q.x && (p.x == b.lo.x || p.x == b.hi.x) || p.y == q.y && (p.y == b.lo.y || p.y == b.hi.y)
}
