package mesh

import (
	"cmp"
	"errors"
	"fmt"
	"image/color"
	"math"
	"slices"
)

// A wall is one side of a solid. It runs counter-clockwise, seen from above.
type wall struct {
	along, across int // axes
	direction     float64
	normal        [3]float32
}

var walls = [4]wall{
	{0, 1, +1, [3]float32{0, -1, 0}},
	{1, 0, +1, [3]float32{1, 0, 0}},
	{0, 1, -1, [3]float32{0, 1, 0}},
	{1, 0, -1, [3]float32{-1, 0, 0}},
}

// SideColor returns the colour of a solid's walls and floor, a plain earth brown.
func SideColor() color.NRGBA { return color.NRGBA{R: 124, G: 108, B: 92, A: 255} }

// Solid returns a watertight copy of a terrain surface, with four walls that
// reach down to a floor at the given height, which must lie below every vertex.
//
// The floor has two triangles, and the walls have one for each vertex of the
// border and four more. They follow the surface's triangles. If the surface has
// normals, UVs or colours, each wall and the floor get vertices of their own, so
// that they shade flat.
func (m *Mesh) Solid(floor float32) (*Mesh, error) {
	if err := m.Check(); err != nil {
		return nil, err
	}
	lo, hi := m.Bounds()
	if !(floor < lo[2]) || math.IsInf(float64(floor), 0) {
		return nil, fmt.Errorf("the floor at %g must lie below the lowest point, %g", floor, lo[2])
	}
	rims, err := m.rims(lo, hi)
	if err != nil {
		return nil, err
	}
	extra := 12
	for _, rim := range rims {
		extra += len(rim)
	}
	s := &Mesh{
		Positions: cloneWithRoom(m.Positions, extra),
		Normals:   cloneWithRoom(m.Normals, extra),
		UVs:       cloneWithRoom(m.UVs, extra),
		Colors:    cloneWithRoom(m.Colors, extra),
		Triangles: cloneWithRoom(m.Triangles, extra),
	}
	var feet [4]uint32
	for i, rim := range rims {
		feet[i] = s.copyVertex(rim[0], [3]float32{0, 0, -1})
		s.Positions[feet[i]][2] = floor
	}
	for i, w := range walls {
		outline := slices.Concat([]uint32{feet[i]}, rims[i], []uint32{feet[(i+1)%4]})
		if s.Normals != nil || s.UVs != nil || s.Colors != nil {
			for k, v := range outline {
				outline[k] = s.copyVertex(v, w.normal)
			}
		}
		// Along an even slope, rounding makes ears with almost no area. The first pass skips
		// them, so that larger triangles cover them if possible.
		rounding := 1e-5 * float64(max(hi[2], -floor, hi[w.along], -lo[w.along]))
		s.clipEars(w, s.clipEars(w, outline, rounding), 0)
	}
	s.Triangles = append(s.Triangles, [3]uint32{feet[0], feet[2], feet[1]}, [3]uint32{feet[0], feet[3], feet[2]})
	return s, nil
}

// rims returns the vertices along the top of each wall, corner to corner.
func (m *Mesh) rims(lo, hi [3]float32) (rims [4][]uint32, err error) {
	var edges [4][][2]uint32
	// The corner at which each wall starts.
	corners := [4][2]float32{{lo[0], lo[1]}, {hi[0], lo[1]}, {hi[0], hi[1]}, {lo[0], hi[1]}}
	onWalls := make([]uint8, len(m.Positions)) // a bit for each wall
	for v, p := range m.Positions {
		for i, w := range walls {
			if p[w.across] == corners[i][w.across] {
				onWalls[v] |= 1 << i
			}
		}
	}
	for _, t := range m.Triangles {
		for k, from := range t {
			to := t[(k+1)%3]
			for i, both := 0, onWalls[from]&onWalls[to]; both != 0; i, both = i+1, both>>1 {
				if both&1 != 0 {
					edges[i] = append(edges[i], [2]uint32{from, to})
				}
			}
		}
	}
	errShape := errors.New("only an open surface over a rectangle can be made solid")
	for i, w := range walls {
		if len(edges[i]) == 0 {
			return rims, errShape
		}
		slices.SortFunc(edges[i], func(a, b [2]uint32) int { return w.compare(m, a[0], b[0]) })
		rims[i] = []uint32{edges[i][0][0]}
		for k, e := range edges[i] {
			if e[0] != rims[i][k] || w.compare(m, e[0], e[1]) >= 0 {
				return rims, errShape
			}
			rims[i] = append(rims[i], e[1])
		}
	}
	for i, rim := range rims {
		if rim[len(rim)-1] != rims[(i+1)%4][0] {
			return rims, errShape
		}
	}
	return rims, nil
}

// flatten returns a vertex's 2D position on the wall, seen from outside.
func (w wall) flatten(m *Mesh, v uint32) (right, up float64) {
	return float64(w.direction * float64(m.Positions[v][w.along])), float64(m.Positions[v][2])
}

func (w wall) compare(m *Mesh, a, b uint32) int {
	first, _ := w.flatten(m, a)
	second, _ := w.flatten(m, b)
	return cmp.Compare(first, second)
}

// clipEars cuts triangles off a wall's outline, wherever a vertex stands more
// than margin above the line between its neighbours, and returns what is left.
// The outline never turns back, so no other vertex can be in the way, and a
// margin of 0 leaves only the two feet.
func (m *Mesh) clipEars(w wall, outline []uint32, margin float64) []uint32 {
	left := outline[:0]
	for _, c := range outline {
		for len(left) >= 2 {
			a, b := left[len(left)-2], left[len(left)-1]
			ax, az := w.flatten(m, a)
			bx, bz := w.flatten(m, b)
			cx, cz := w.flatten(m, c)
			if float64((cx-ax)*(bz-az-margin)) <= float64((cz-az)*(bx-ax)) {
				break
			}
			m.Triangles = append(m.Triangles, [3]uint32{a, c, b})
			left = left[:len(left)-1]
		}
		left = append(left, c)
	}
	return left
}

// copyVertex adds a vertex for a wall or the floor, at the position of v, and returns its index.
func (m *Mesh) copyVertex(v uint32, normal [3]float32) uint32 {
	m.Positions = append(m.Positions, m.Positions[v])
	if m.Normals != nil {
		m.Normals = append(m.Normals, normal)
	}
	if m.UVs != nil {
		m.UVs = append(m.UVs, m.UVs[v])
	}
	if m.Colors != nil {
		m.Colors = append(m.Colors, SideColor())
	}
	return uint32(len(m.Positions) - 1)
}

func cloneWithRoom[T any](s []T, room int) []T {
	if s == nil {
		return nil
	}
	return append(make([]T, 0, len(s)+room), s...)
}
