package model

// shadeCells is the side of the grid in which a crown's shade is worked out.
const shadeCells = 14

// A shade knows how much of the sky each place in a crown sees.
type shade struct {
	low, cell vec
	open      [shadeCells][shadeCells][shadeCells]float32
}

// newShade dims light along rays from the sky, by the area of leaves in each cell that they cross.
func newShade(sprays []spray) *shade {
	const blocked = 0.1 // the mean shadow of a spray, over the square of its length
	s := &shade{low: sprays[0].middle()}
	high := s.low
	for _, spray := range sprays {
		for axis, v := range spray.middle() {
			s.low[axis], high[axis] = min(s.low[axis], v), max(high[axis], v)
		}
	}
	s.cell = high.sub(s.low).scale(1.0 / (shadeCells - 3)) // with a border of open cells
	s.low = s.low.sub(s.cell)
	var density [shadeCells][shadeCells][shadeCells]float32
	volume := mul(s.cell[0], mul(s.cell[1], s.cell[2]))
	for _, spray := range sprays {
		at := s.place(spray.middle()).add(grey(0.5))
		density[int(at[0])][int(at[1])][int(at[2])] += mul(mul(spray.length, spray.length), blocked) / volume
	}
	rays := [][3]int{
		{0, 1, 0}, {1, 1, 0}, {-1, 1, 0}, {0, 1, 1}, {0, 1, -1},
		{1, 0, 1}, {-1, 0, 1}, {1, 0, -1}, {-1, 0, -1},
	}
	for _, ray := range rays {
		s.shine(&density, ray, share(1, len(rays)))
	}
	return s
}

// shine adds the light that comes from one direction, which is given in cells.
func (s *shade) shine(density *[shadeCells][shadeCells][shadeCells]float32, ray [3]int, light float32) {
	step := s.cell.times(vec{float32(ray[0]), float32(ray[1]), float32(ray[2])}).length()
	for i := range shadeCells * shadeCells * shadeCells {
		x, y, z := i/(shadeCells*shadeCells), i/shadeCells%shadeCells, i%shadeCells
		open, depth := &s.open[x][y][z], mul(density[x][y][z], 0.3)
		for {
			if x, y, z = x+ray[0], y+ray[1], z+ray[2]; min(x, y, z) < 0 || max(x, y, z) >= shadeCells {
				break
			}
			depth += density[x][y][z]
		}
		depth = mul(depth, step)
		*open += light / (1 + depth + mul(depth, depth)) // near enough to exp(-depth)
	}
}

// place returns a point in cells, within the grid.
func (s *shade) place(p vec) vec {
	for axis := range p {
		p[axis] = min(max((p[axis]-s.low[axis])/s.cell[axis], 0), shadeCells-1.001)
	}
	return p
}

// at returns the factor that darkens a place.
func (s *shade) at(p vec) float32 {
	// Renderers add shadows of their own, so the heart of a crown is left far from black.
	const darkest, fullyOpen = 0.42, 0.75
	p = s.place(p)
	x, y, z := int(p[0]), int(p[1]), int(p[2])
	row := func(x, y int) float32 { return lerp(s.open[x][y][z], s.open[x][y][z+1], p[2]-float32(z)) }
	slab := func(x int) float32 { return lerp(row(x, y), row(x, y+1), p[1]-float32(y)) }
	return lerp(darkest, 1, min(lerp(slab(x), slab(x+1), p[0]-float32(x))/fullyOpen, 1))
}

// darken multiplies a part's vertex colours by their shade.
func (s *shade) darken(part Part) {
	for i, p := range part.Positions {
		part.Colors[i] = vec(part.Colors[i]).scale(s.at(p))
	}
}
