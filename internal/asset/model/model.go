// Package model makes trees, plants, rocks and bridges as plain textured meshes.
//
// Previews, the live page and every target draw the same models. Shapes and pictures all come
// from a seed, and are the same bytes on every machine.
package model

import (
	"image"
	"math"
	"slices"
)

// Levels is the number of levels of detail in a model.
const Levels = 3

// Budget is the most triangles that a form has in each level.
var Budget = [Levels]int{8000, 1200, 100}

// A Model is 1 m tall, with y up, and stands on the origin. Its roots reach below the origin, so
// that it does not float on a slope. Models share skins and parts, so none may be changed.
type Model struct {
	// Levels are the levels of detail, finest first. None is empty.
	Levels [Levels][]Part
	// Spread is the greatest distance of any vertex from the y axis.
	Spread float32
	// TrunkRadius is the radius of an upright cylinder to collide with, and 0 for a plant that
	// one walks through.
	TrunkRadius float32
	// Color is the mean albedo as seen from afar, in linear light.
	Color [3]float32
}

// A Part is a mesh with one skin. Its conventions are glTF's: front faces run counter-clockwise,
// and UV (0, 0) is the top left corner of a picture.
type Part struct {
	Positions, Normals [][3]float32
	UVs                [][2]float32
	// Colors multiply the skin, in linear light from 0 to 1. They may be nil.
	Colors    [][3]float32
	Triangles [][3]uint32
	Skin      *Skin
}

// A Skin is the material of a part. Its pictures repeat.
type Skin struct {
	Name string
	// Color is in sRGB, and may be nil. Its colours carry on under transparent texels.
	Color *image.NRGBA
	// Normal is a normal map in the OpenGL convention, and may be nil.
	Normal *image.NRGBA
	// Factor multiplies Color, in linear light from 0 to 1.
	Factor    [3]float32
	Roughness float32
	// Cutoff is the alpha below which a texel is a hole. An opaque skin has 0.
	Cutoff float32
	// DoubleSided says that back faces are drawn too.
	DoubleSided bool
	// Translucent says that sunlight passes through, as it does through leaves. The normals of
	// such a part follow the whole crown, so they look best if not flipped on back faces.
	Translucent bool
}

// Triangles counts the triangles in a level.
func (m *Model) Triangles(level int) int { return triangles(m.Levels[level]) }

func triangles(parts []Part) (count int) {
	for _, part := range parts {
		count += len(part.Triangles)
	}
	return count
}

// Bytes returns about how much memory some models take.
func Bytes(models ...*Model) (bytes int64) {
	const vertexBytes, triangleBytes = 44, 12
	counted := map[*image.NRGBA]bool{nil: true}
	for _, m := range models {
		for _, part := range slices.Concat(m.Levels[:]...) {
			bytes += int64(vertexBytes*len(part.Positions) + triangleBytes*len(part.Triangles))
			for _, picture := range []*image.NRGBA{part.Skin.Color, part.Skin.Normal} {
				if !counted[picture] {
					counted[picture], bytes = true, bytes+int64(len(picture.Pix))
				}
			}
		}
	}
	return bytes
}

// Bounds returns the corners of the box around some parts.
func Bounds(parts []Part) (low, high [3]float32) {
	low, high = grey(math.MaxFloat32), grey(-math.MaxFloat32)
	for _, part := range parts {
		for _, p := range part.Positions {
			for axis := range p {
				low[axis], high[axis] = min(low[axis], p[axis]), max(high[axis], p[axis])
			}
		}
	}
	return low, high
}

// spread returns the greatest distance of any vertex from the y axis.
func spread(parts []Part) (radius float32) {
	for _, part := range parts {
		for _, p := range part.Positions {
			radius = max(radius, vec(p).level().length())
		}
	}
	return radius
}

// settle scales a model to be 1 m tall, and measures its spread and colour.
func (m *Model) settle() *Model {
	_, high := Bounds(m.Levels[0])
	for _, level := range m.Levels {
		for _, part := range level {
			for i, p := range part.Positions {
				part.Positions[i] = vec{p[0] / high[1], min(p[1]/high[1], 1), p[2] / high[1]}
			}
		}
	}
	m.TrunkRadius /= high[1]
	return m.measure()
}

// measure sets a model's spread, and its colour as seen from a hillside.
func (m *Model) measure() *Model {
	const side = 40
	for _, level := range m.Levels {
		m.Spread = max(m.Spread, spread(level))
	}
	s := newSnapshot(side, side)
	s.drawAll(m.Levels[1], newView(m.Levels[1], heading(30, 0), heading(120, -55), s.picture.Rect))
	m.Color = meanOf(s.picture)
	return m
}
