package lowpoly

import (
	"image"
	"image/color"
	"math"
	"slices"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/mesh"
)

// A triangle counts as land or as water, by the majority of the samples under it.
const (
	land = iota
	water
)

// A Coat holds a mesh's colours. Each vertex has two: one for its land triangles, and one for its water triangles.
type Coat struct {
	kinds []uint8 // by triangle
	// colors is indexed by vertex and kind. uses says whether any triangle of that kind has the vertex.
	colors [][2]color.NRGBA
	uses   [][2]bool
}

// Paint computes the colours of a mesh that was triangulated on the grid of depth, which is above 0
// in water. A vertex's land colour is the mean of the land samples in the triangles around it, and
// likewise for water. On a tile's border it uses its own sample if possible, so that neighbours agree.
func Paint(m *mesh.Mesh, colors *image.NRGBA, depth *heightmap.Grid, isTile bool) *Coat {
	kindAt := func(x, y int) uint8 {
		if depth.At(x, y) > 0 {
			return water
		}
		return land
	}
	n := len(m.Positions)
	c := &Coat{make([]uint8, len(m.Triangles)), make([][2]color.NRGBA, n), make([][2]bool, n)}
	means := make([][2]mean, n)
	for i, t := range m.Triangles {
		var samples [2]int
		var corners [2][3]mean
		cover(m, t, depth, func(x, y int, weights [3]float64) {
			kind := kindAt(x, y)
			samples[kind]++
			for k, w := range weights {
				corners[kind][k].add(colors.NRGBAAt(x, y), max(w, 0))
			}
		})
		if samples[water] > samples[land] {
			c.kinds[i] = water
		}
		for k, v := range t {
			kind := c.kinds[i]
			c.uses[v][kind] = true
			for part, sum := range corners[kind][k] {
				means[v][kind][part] += sum
			}
		}
	}
	for v := range means {
		at := sampleOf(m, uint32(v), depth)
		isShared := isTile && !at.In(depth.Rect.Inset(1))
		for kind, around := range means[v] {
			c.colors[v][kind] = colors.NRGBAAt(at.X, at.Y)
			if around[weight] > leastWeight && (!isShared || int(kindAt(at.X, at.Y)) != kind) {
				c.colors[v][kind] = around.color()
			}
		}
	}
	return c
}

// Colors returns one colour for each vertex: on a shore, the land's.
func (c *Coat) Colors() []color.NRGBA {
	out := make([]color.NRGBA, len(c.colors))
	for v, pair := range c.colors {
		out[v] = pair[water]
		if c.uses[v][land] {
			out[v] = pair[land]
		}
	}
	return out
}

// PartShores duplicates the vertices on each shore for the water's triangles, so that no colour
// bleeds across it. m must have the coat's Colors. It may since have been moved or made solid.
func (c *Coat) PartShores(m *mesh.Mesh) {
	m.Triangles = slices.Clone(m.Triangles)
	twins := map[uint32]uint32{}
	for i, kind := range c.kinds {
		for k, v := range m.Triangles[i] {
			if kind == land || m.Colors[v] == c.colors[v][water] {
				continue
			}
			if _, made := twins[v]; !made {
				twins[v] = uint32(len(m.Positions))
				m.Positions, m.Colors = append(m.Positions, m.Positions[v]), append(m.Colors, c.colors[v][water])
				m.Normals = append(m.Normals, m.Normals[v])
				if m.UVs != nil {
					m.UVs = append(m.UVs, m.UVs[v])
				}
			}
			m.Triangles[i][k] = twins[v]
		}
	}
}

// A mean accumulates a weighted average of colours: the squares of red, green, blue and alpha,
// which approximate linear light, and last the total weight.
type mean [5]float64

const (
	weight = 4
	// leastWeight is above the weight that rounding gives a corner for samples on the opposite edge.
	leastWeight = 1e-5
)

func (m *mean) add(c color.NRGBA, w float64) {
	for k, level := range [4]uint8{c.R, c.G, c.B, c.A} {
		m[k] += float64(w * float64(int(level)*int(level)))
	}
	m[weight] += w
}

func (m *mean) color() color.NRGBA {
	level := func(k int) uint8 { return uint8(math.Round(math.Sqrt(m[k] / m[weight]))) }
	return color.NRGBA{level(0), level(1), level(2), level(3)}
}
