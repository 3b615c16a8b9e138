package render

import (
	"cmp"
	"image"
	"math"
	"slices"

	"github.com/terrain/terrain/internal/asset/model"
)

// A sighting is a prop as one camera sees it.
type sighting struct {
	prop  *prop
	depth float32
	// drop is how far below its place it is drawn, where the land curves away.
	drop float32
}

// Sizes of a prop's bounding sphere on the screen, in samples across.
const (
	// A prop smaller than this is left out.
	smallestProp = 0.6
	// A prop smaller than this is drawn as an impostor,
	largestImpostor = 300
	// unless its radius is more than this share of its depth, where perspective would show.
	nearestImpostor = 0.12
	// A mesh larger than the first has the finest level of detail, and one smaller than the second the coarsest.
	finestAbove, coarsestBelow = 520, 16
)

func (s sighting) origin() vec { return s.prop.at.sub(vec{z: s.drop}) }

// sphere returns the prop's bounding sphere in view space.
func (s sighting) sphere(c *camera) (middle vec, radius float32) {
	p := s.prop
	return c.toView(s.origin().add(p.turn(p.shape.middle).scale(p.size))), p.size * p.shape.radius
}

// across returns the prop's size on the screen, in samples.
func (s sighting) across(c *camera) float32 {
	return 2 * s.prop.size * s.prop.shape.radius / c.footprint(max(s.depth, c.near))
}

// binProps lists the props that may show in each tile.
func (w *world) binProps(c *camera, s screen) [][]sighting {
	tiles := make([][]sighting, s.tiles.X*s.tiles.Y)
	for i := range w.props {
		seen := sighting{prop: &w.props[i]}
		if at := seen.prop.at; w.view == Landscape && !c.isSun {
			seen.drop = at.z - w.bent(c, at).z
		}
		v, radius := seen.sphere(c)
		seen.depth = v.z
		r, ok := c.cover(v, radius, image.Rectangle{Max: s.size})
		if !ok || seen.across(c) < smallestProp {
			continue
		}
		for y := r.Min.Y / s.tileSide; y*s.tileSide < r.Max.Y; y++ {
			for x := r.Min.X / s.tileSide; x*s.tileSide < r.Max.X; x++ {
				tiles[y*s.tiles.X+x] = append(tiles[y*s.tiles.X+x], seen)
			}
		}
	}
	return tiles
}

// drawProps draws from front to back, and skips all that is already hidden.
func (t *tile) drawProps(c *camera, all []sighting) {
	slices.SortFunc(all, func(a, b sighting) int { return cmp.Compare(a.depth, b.depth) })
	for _, seen := range all {
		middle, radius := seen.sphere(c)
		if t.hides(c, middle, radius) {
			continue
		}
		across, isFar := seen.across(c), c.orthographic || radius < nearestImpostor*seen.depth
		switch {
		case seen.prop.shape.kind.Make == nil: // a bridge, whose impostors would be used only once
			t.drawMesh(c, seen, 0)
		case c.isSun && seen.prop.isNear && across > largestImpostor/4, across > finestAbove:
			t.drawMesh(c, seen, 0)
		case across < largestImpostor && isFar:
			t.drawImpostor(c, seen)
		case across > coarsestBelow:
			t.drawMesh(c, seen, 1)
		default:
			t.drawMesh(c, seen, model.Levels-1)
		}
	}
}

// hides reports whether a sphere in view space is outside the tile, or behind all that the tile holds.
func (t *tile) hides(c *camera, v vec, radius float32) bool {
	r, ok := c.cover(v, radius, t.rect)
	if !ok || v.z-radius < c.near {
		return !ok
	}
	_, _, nearest := c.project(vec{0, 0, v.z - radius})
	front := hit(math.Float32bits(nearest)) << 32
	for y := r.Min.Y; y < r.Max.Y; y++ {
		for _, h := range t.row(y)[r.Min.X-t.rect.Min.X : r.Max.X-t.rect.Min.X] {
			if h < front {
				return false
			}
		}
	}
	return true
}
