package material

import "math"

// cells are the Voronoi cells of one point in each box of a grid that repeats.
type cells struct {
	columns, rows int
	perMetre      vec
	sites         []site
}

// A site is the point of one cell, with random numbers from -1 to 1 for the recipe's own use.
type site struct {
	at   vec // in its box, from 0 to 1
	luck float32
	lean vec
}

func (c *canvas) cells(width, height float32) *cells {
	r, columns, rows := c.rng, int(c.tile/width+0.5), int(c.tile/height+0.5)
	g := &cells{columns, rows, vec{float32(columns) / c.tile, float32(rows) / c.tile}, make([]site, columns*rows)}
	for i := range g.sites {
		g.sites[i] = site{vec{r.between(0.05, 0.95), r.between(0.05, 0.95)}, r.between(-1, 1), vec{r.spread(1), r.spread(1)}}
	}
	return g
}

// A spot is a place among cells.
type spot struct {
	own, neighbor *site
	// The offsets lead from the place to each site, and border is how far the neighbour's cell is, in metres.
	offset, neighborOffset vec
	border                 float32
}

func (g *cells) at(p vec) spot {
	p = vec{float32(p.x * g.perMetre.x), float32(p.y * g.perMetre.y)}
	column, row := floor(p.x), floor(p.y)
	columns := [3]int{wrap(column-1, g.columns), wrap(column, g.columns), wrap(column+1, g.columns)}
	var sites [16]*site
	var offsets [16]vec
	// A rank is the bits of a squared distance, with the candidate's number in the lowest four. Ranks
	// are ordered without a branch.
	first, second := uint32(math.MaxUint32), uint32(math.MaxUint32)
	for down := range 3 {
		line := g.sites[wrap(row+down-1, g.rows)*g.columns:]
		for across, x := range columns {
			i := 3*down + across
			sites[i] = &line[x]
			offsets[i] = line[x].at.plus(vec{float32(column + across - 1), float32(row + down - 1)}).minus(p)
			rank := math.Float32bits(offsets[i].dot(offsets[i]))&^15 | uint32(i)
			first, second = min(first, rank), min(second, max(first, rank))
		}
	}
	near, next := offsets[first&15], offsets[second&15]
	apart := vec{(next.x - near.x) * g.perMetre.x, (next.y - near.y) * g.perMetre.y}.length()
	return spot{
		sites[first&15], sites[second&15],
		vec{near.x / g.perMetre.x, near.y / g.perMetre.y}, vec{next.x / g.perMetre.x, next.y / g.perMetre.y},
		(next.dot(next) - near.dot(near)) / (2 * apart),
	}
}

// within returns the share of a pixel that a line covers, given its half width and the distance to it.
func (c *canvas) within(radius, distance float32) float32 {
	radius = float32(radius)
	return lesser(unit((radius-distance)/c.pixel+0.5), 2*radius/c.pixel)
}
