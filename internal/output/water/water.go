// Package water makes a light mesh of the sea, lakes and rivers from their lines.
//
// Every surface reaches a little way under its shore, so that the waterline is where it
// meets the ground, however that is triangulated. Islands simply stand through it.
package water

import (
	"slices"

	"github.com/terrain/terrain/internal/base/plane"
	"github.com/terrain/terrain/internal/land/hydro"
	"github.com/terrain/terrain/mesh"
)

// Repeat is the metres in one unit of texture coordinates. u runs down a river, and east on still water.
const Repeat = 10

// A vertex has a place, a height, and texture coordinates in metres.
type vertex struct {
	at     plane.Point
	height float64
	uv     plane.Point
}

func still(at plane.Point, level float64) vertex { return vertex{at, level, at} }

// A Surface is all the fresh water of a terrain. It is safe for use by many goroutines.
type Surface struct {
	triangles [][3]vertex
	// margin is how far it reaches under a shore, in metres.
	margin float64
}

// New returns the surface of the waters, which reaches margin metres under their shores.
func New(w hydro.Waters, margin float64) *Surface {
	s := &Surface{margin: margin}
	var shores [][]plane.Point
	for _, lake := range w.Lakes {
		s.addLake(lake)
		shores = append(append(shores, lake.Outline), lake.Islands...)
	}
	inLake := func(plane.Point) bool { return false }
	if len(shores) > 0 {
		lakes := plane.Rings(shores...)
		inLake = func(at plane.Point) bool { return lakes.Outside(at, margin) < 0 }
	}
	for _, river := range w.Rivers {
		s.addRiver(river.Stations, inLake)
	}
	return s
}

// add turns a triangle to face up, and drops one of no area.
func (s *Surface) add(a, b, c vertex) {
	switch turn := b.at.Minus(a.at).Cross(c.at.Minus(a.at)); {
	case turn < 0:
		s.triangles = append(s.triangles, [3]vertex{a, b, c})
	case turn > 0:
		s.triangles = append(s.triangles, [3]vertex{a, c, b})
	}
}

func (s *Surface) addQuad(a, b, c, d vertex) {
	s.add(a, b, c)
	s.add(a, c, d)
}

// Mesh returns the water within a box, or nil if there is none. Unless sea is nil, the whole box has a
// sea at that level. The mesh's y is 0 at southEdge metres south, and its normals point straight up.
func (s *Surface) Mesh(box plane.Box, sea *float64, southEdge float64) *mesh.Mesh {
	var level Surface
	if sea != nil {
		level.addQuad(still(box.Min, *sea), still(plane.Point{box.Max[0], box.Min[1]}, *sea),
			still(box.Max, *sea), still(plane.Point{box.Min[0], box.Max[1]}, *sea))
	}
	m, indices := new(mesh.Mesh), map[[5]float32]uint32{}
	index := func(v vertex) uint32 {
		position := [3]float32{float32(v.at[0]), float32(southEdge - v.at[1]), float32(v.height)}
		uv := [2]float32{float32(v.uv[0] / Repeat), float32(v.uv[1] / Repeat)}
		key := [5]float32{position[0], position[1], position[2], uv[0], uv[1]}
		if _, known := indices[key]; !known {
			indices[key] = uint32(len(m.Positions))
			m.Positions, m.UVs = append(m.Positions, position), append(m.UVs, uv)
			m.Normals = append(m.Normals, [3]float32{0, 0, 1})
		}
		return indices[key]
	}
	for _, t := range slices.Concat(level.triangles, s.triangles) {
		if !box.Overlaps(plane.BoxOf(t[0].at, t[1].at, t[2].at)) {
			continue
		}
		polygon := clip(t[:], box)
		for i := 2; i < len(polygon); i++ {
			a, b, c := polygon[0], polygon[i-1], polygon[i]
			if b.at.Minus(a.at).Cross(c.at.Minus(a.at)) >= 0 {
				continue
			}
			if t := [3]uint32{index(a), index(b), index(c)}; t[0] != t[1] && t[1] != t[2] && t[2] != t[0] {
				m.Triangles = append(m.Triangles, t)
			}
		}
	}
	if len(m.Triangles) == 0 {
		return nil
	}
	return m
}

// clip returns the part of a convex polygon in a box, by Sutherland and Hodgman's method.
func clip(polygon []vertex, box plane.Box) []vertex {
	for axis := range 2 {
		polygon = cut(cut(polygon, axis, box.Min[axis], 1), axis, box.Max[axis], -1)
	}
	return polygon
}

// cut keeps the part of a polygon on one side of a line across an axis: the greater coordinates if side is 1,
// the lesser if it is -1.
func cut(polygon []vertex, axis int, line, side float64) (kept []vertex) {
	for i, a := range polygon {
		b := polygon[(i+1)%len(polygon)]
		from, to := float64(side*(a.at[axis]-line)), float64(side*(b.at[axis]-line))
		if from >= 0 {
			kept = append(kept, a)
		}
		if min(from, to) < 0 && max(from, to) > 0 {
			share := from / (from - to)
			height := a.height + float64(share*(b.height-a.height))
			v := vertex{a.at.Toward(b.at, share), height, a.uv.Toward(b.uv, share)}
			v.at[axis] = line
			kept = append(kept, v)
		}
	}
	return kept
}

// thinned simplifies a line by Douglas and Peucker's method. stray gives an item's error in units of the
// tolerance.
func thinned[T any](line []T, stray func(from, to, item T) float64) []T {
	last, worst, split := len(line)-1, 1.0, 0
	for i := 1; i < last; i++ {
		if d := stray(line[0], line[last], line[i]); d > worst {
			worst, split = d, i
		}
	}
	if split == 0 {
		return []T{line[0], line[last]}
	}
	return append(thinned(line[:split+1], stray), thinned(line[split:], stray)[1:]...)
}

// shareAlong projects p onto the segment from a to b, and returns 0 at a and 1 at b.
func shareAlong(a, b, p plane.Point) float64 {
	step := b.Minus(a)
	if step.Dot(step) == 0 {
		return 0
	}
	return min(max(p.Minus(a).Dot(step)/step.Dot(step), 0), 1)
}
