package render

import (
	"cmp"
	"image"
	"math"
	"slices"
)

// A sighting is a prop as one camera sees it.
type sighting struct {
	prop  *prop
	model *model
	depth float32
}

// smallestProp is the size, in samples, below which a prop is left out.
const smallestProp = 0.6

// fineEnough is the size, in samples, beyond which a shadow needs no finer leaves than a picture does.
const fineEnough = 300

// binProps lists the props that may show in each tile, nearest first.
func binProps(props []prop, c *camera, s screen) [][]sighting {
	tiles := make([][]sighting, s.tiles.X*s.tiles.Y)
	for i := range props {
		p := &props[i]
		v, radius := c.toView(p.at.add(p.up.scale(p.size*p.kind.middle))), p.size*p.kind.radius
		r, ok := c.cover(v, radius, image.Rectangle{Max: s.size})
		samples := p.size / c.footprint(max(v.z, c.near))
		if !ok || samples < smallestProp {
			continue
		}
		seen := sighting{p, p.kind.model(p.variant, max(samples, min(samples*float32(int(1)<<c.fineness), fineEnough))), v.z}
		for y := r.Min.Y / s.tileSide; y*s.tileSide < r.Max.Y; y++ {
			for x := r.Min.X / s.tileSide; x*s.tileSide < r.Max.X; x++ {
				tiles[y*s.tiles.X+x] = append(tiles[y*s.tiles.X+x], seen)
			}
		}
	}
	return tiles
}

// A facet is a face of a prop that was drawn in a tile.
type facet struct {
	prop *prop
	face *face
	// light is what a small face sends to the eye, once it is lit.
	light vec
	isLit bool
}

// propBit marks a hit whose number is that of a facet.
const propBit = 1 << 30

func (h hit) isProp() bool { return h&propBit != 0 }
func (h hit) facet() int   { return int(h & (propBit - 1)) }

// drawProps draws from front to back, and skips every part that is already hidden.
func (t *tile) drawProps(c *camera, all []sighting) {
	slices.SortFunc(all, func(a, b sighting) int { return cmp.Compare(a.depth, b.depth) })
	for _, seen := range all {
		p := seen.prop
		axis := func(v vec) vec { return c.turn(p.turn(v).scale(p.size)) }
		origin, x, y, z := c.toView(p.at), axis(vec{1, 0, 0}), axis(vec{0, 1, 0}), axis(zenith)
		inView := func(v vec) vec { return origin.add(x.scale(v.x)).add(y.scale(v.y)).add(z.scale(v.z)) }
		stretch := max(x.length(), z.length())
		for i := range seen.model.parts {
			part := &seen.model.parts[i]
			if t.hides(c, inView(part.middle), part.radius*stretch) {
				continue
			}
			for j := range part.faces {
				f := &part.faces[j]
				t.drawFace(c, inView(f.corners[0]), inView(f.corners[1]), inView(f.corners[2]), facet{prop: p, face: f})
			}
		}
	}
}

// hides reports whether a ball in view space is outside the tile, or behind all that it holds.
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

// drawFace draws both sides of a triangle in view space.
func (t *tile) drawFace(c *camera, u, v, w vec, f facet) {
	if whole := (trio{c.snap(u), c.snap(v), c.snap(w)}); !whole.isClipped() {
		t.fillFacet(&whole, f)
		return
	}
	for _, shard := range c.shards(u, v, w) {
		t.fillFacet(&shard, f)
	}
}

func (t *tile) fillFacet(corners *trio, f facet) {
	covers, facing := corners.box().within(boxOf(t.rect)), corners.area()
	if covers.isEmpty() || facing == 0 {
		return
	}
	if facing < 0 {
		corners.q, corners.r = corners.r, corners.q
	}
	t.fill(corners, covers, propBit|int32(len(t.facets)))
	t.facets = append(t.facets, f)
}
