package render

import (
	"context"
	"slices"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/mesh"
)

// A world is a scene made ready to be drawn from any side.
type world struct {
	surface *mesh.Mesh
	// feet and sides are the vertices and triangles that make it a block.
	feet  [][3]float32
	sides [][3]uint32

	lo, hi vec     // the surface's bounds
	span   float32 // its longer side
	floor  float32 // the height of a block's underside

	heights    *heightmap.Grid // nil if the scene has none, and then so is ground
	ground     *texture
	rock       *grain // nil if the ground has no colours
	hasSea     bool
	sea        float32
	meanGround vec
	deep       vec // the colour of the open sea

	light light
	sky   *sky // nil except in a landscape
	view  View
}

func newWorld(ctx context.Context, s Scene, o Options) (*world, error) {
	w := &world{surface: s.Mesh, heights: s.Heights, light: newLight(o), view: o.View}
	lo, hi := s.Mesh.Bounds()
	w.lo, w.hi = vecOf(lo), vecOf(hi)
	if s.Water != nil {
		w.fillLakes(s.Water)
	}
	w.span = max(w.hi.x-w.lo.x, w.hi.y-w.lo.y)
	w.floor = w.lo.z - 0.035*w.span - abs(w.lo.z)*1e-5
	if s.SeaLevel != nil && float32(*s.SeaLevel) > w.lo.z {
		w.hasSea, w.sea = true, float32(*s.SeaLevel)
		w.deep = vec{0.006, 0.03, 0.08}.mul(w.light.on(vec{0, 0, 1}, 1, 1))
	}
	if o.View != Map {
		w.addSides()
	}
	var err error
	if o.View == Landscape {
		w.sky, err = newSky(ctx, w.light, o)
		if err != nil {
			return nil, err
		}
	}
	if s.Heights != nil {
		err = w.bake(ctx, s, o)
	}
	return w, err
}

// fillLakes lifts the mesh and the heights from the beds to the water's surface.
func (w *world) fillLakes(depth *heightmap.Grid) {
	w.surface, w.heights = new(*w.surface), w.heights.Clone()
	w.surface.Positions = slices.Clone(w.surface.Positions)
	for i, p := range w.surface.Positions {
		w.surface.Positions[i][2] += depth.Data[w.nearest(p[0], p[1])]
		w.hi.z = max(w.hi.z, w.surface.Positions[i][2])
	}
	for i, d := range depth.Data {
		w.heights.Data[i] += d
	}
}

// nearest returns the index of the sample that is nearest to a place.
func (w *world) nearest(x, y float32) int {
	size := w.heights.Rect.Size()
	column := int(saturate((x-w.lo.x)/(w.hi.x-w.lo.x))*float32(size.X-1) + 0.5)
	row := int(saturate((w.hi.y-y)/(w.hi.y-w.lo.y))*float32(size.Y-1) + 0.5)
	return row*size.X + column
}

// heightAt returns the nearest sample's height, or the sea's if that is higher.
func (w *world) heightAt(x, y float32) float32 {
	z := (w.lo.z + w.hi.z) / 2
	if w.heights != nil {
		z = w.heights.Data[w.nearest(x, y)]
	}
	if w.hasSea && z < w.sea {
		return w.sea
	}
	return z
}

// inset returns how far inside the terrain's edge a point lies, negative outside.
func (w *world) inset(p vec) float32 {
	return min(p.x-w.lo.x, w.hi.x-p.x, p.y-w.lo.y, w.hi.y-p.y)
}

// shoreless returns the share of the border that lies under the sea.
func (w *world) shoreless() float32 {
	const steps = 64
	wet := 0
	for i := range steps {
		p := w.lo.mix(w.hi, float32(i)/steps)
		for _, edge := range [][2]float32{{p.x, w.lo.y}, {p.x, w.hi.y}, {w.lo.x, p.y}, {w.hi.x, p.y}} {
			if w.hasSea && w.heightAt(edge[0], edge[1]) <= w.sea {
				wet++
			}
		}
	}
	return float32(wet) / (4 * steps)
}
