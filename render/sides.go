package render

import (
	"cmp"
	"slices"

	"github.com/terrain/terrain/internal/base/exact"
)

// addSides hangs a wall from each edge of the surface down to the floor.
func (w *world) addSides() {
	var rims [4][]uint32 // south, east, north, west
	for i := range w.surface.Positions {
		p := &w.surface.Positions[i]
		if p[0] != w.lo.x && p[0] != w.hi.x && p[1] != w.lo.y && p[1] != w.hi.y {
			continue
		}
		for side, on := range [4]bool{p[1] == w.lo.y, p[0] == w.hi.x, p[1] == w.hi.y, p[0] == w.lo.x} {
			if on {
				rims[side] = append(rims[side], uint32(i))
			}
		}
	}
	for side, rim := range rims {
		// Each runs counter-clockwise, seen from above.
		slices.SortFunc(rim, func(a, b uint32) int {
			return cmp.Compare(w.surface.Positions[a][side%2], w.surface.Positions[b][side%2]) * (1 - side&2)
		})
		for i, top := range rim {
			foot, p := uint32(len(w.surface.Positions)+len(w.morePositions)), w.surface.Positions[top]
			w.morePositions = append(w.morePositions, [3]float32{p[0], p[1], w.floor})
			if i > 0 {
				w.moreTriangles = append(w.moreTriangles,
					[3]uint32{rim[i-1], foot - 1, foot}, [3]uint32{rim[i-1], foot, top})
			}
		}
	}
}

// The vertices and triangles of the sides and the sheets are numbered after the surface's.

func (w *world) position(i uint32) vec {
	if own := w.surface.Positions; int(i) < len(own) {
		return vecOf(own[i])
	}
	return vecOf(w.morePositions[int(i)-len(w.surface.Positions)])
}

func (w *world) corners(triangle int32) *[3]uint32 {
	if own := w.surface.Triangles; int(triangle) < len(own) {
		return &own[triangle]
	}
	return &w.moreTriangles[int(triangle)-len(w.surface.Triangles)]
}

// isSide reports whether a hit is on a wall that is not drawn as land.
func (w *world) isSide(h hit) bool {
	return !w.hasLand && !h.isProp() && int(h.triangle()) >= len(w.surface.Triangles)
}

func (w *world) faceNormal(triangle int32) vec {
	t := w.corners(triangle)
	a := w.position(t[0])
	return w.position(t[1]).sub(a).cross(w.position(t[2]).sub(a))
}

// A block's sides are a section through beds of rock. Lengths are shares of the terrain's span.
const (
	thickBed, thickContrast = 1.0 / 150, 0.3
	thinBed, thinContrast   = 1.0 / 600, 0.2
	topsoilDepth            = 1.0 / 500
	sunOnSides              = 0.8
)

var (
	bedrock, topsoil = vec{0.17, 0.125, 0.09}, vec{0.05, 0.038, 0.028}
	// fillLight keeps the sides that face away from the sun from being black.
	fillLight = vec{0.16, 0.15, 0.14}
)

func (s *shader) shadeSide(p vec, triangle int32) vec {
	height := (p.z - s.floor) / s.span
	beds := thickContrast*exact.Beds(0, height/thickBed) + thinContrast*exact.Beds(1<<32, height/thinBed)
	albedo := bedrock.scale(1 + beds)
	if s.heights != nil {
		albedo = albedo.mix(topsoil, decay(exact.Abs(s.heightAt(p.x, p.y)-p.z)/s.span/topsoilDepth))
	}
	return albedo.mul(s.light.on(s.faceNormal(triangle).unit(), sunOnSides, 1).add(fillLight))
}
