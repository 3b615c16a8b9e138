package render

import (
	"cmp"
	"image"
	"math"
	"slices"

	"github.com/terrain/terrain/internal/exact"
)

// A prop is a model that stands somewhere.
type prop struct {
	kind    *kind
	variant int
	at      vec
	// east is where the model's x axis points. It is as long as the model is stretched sideways.
	east vec
	size float32
	// up is where its z axis points: trees lean a little, and rocks lie on their slope.
	up   vec
	tint vec
}

// newProp varies an instance by its place, so that it looks the same in every picture.
func (w *world) newProp(form Form, in Instance, s Scene) prop {
	d := dice(exact.Seed(uint64(math.Float32bits(in.East)), uint64(math.Float32bits(in.South))))
	k := kinds[form]
	p := prop{
		kind: k, variant: int(d.between(0, variants)) % variants, size: in.Size,
		at: w.place(in.East, in.South, in.Height), east: direction(90+float64(in.Yaw), 0).scale(d.between(0.86, 1.14)),
		up: vec{d.within(0.035), d.within(0.035), 1},
	}
	// Neighbours share some of their tint, as stands of one age do.
	hue := saturate(0.5 + d.within(0.35) + 0.7*lumps(p.at.scale(1.0/45)))
	p.tint = k.tints[0].mix(k.tints[1], hue).scale(d.between(0.8, 1.2))
	i, columns := w.nearest(p.at.x, p.at.y), s.Heights.Rect.Dx()
	if s.Color != nil && k.earthy > 0 {
		p.tint = p.tint.mix(w.albedoAt(s.patch(), i%columns, i/columns, 0), k.earthy)
	}
	if k.lies {
		east, north := s.Heights.Gradient(s.Heights.Rect.Min.X+i%columns, s.Heights.Rect.Min.Y+i/columns)
		p.up = vec{-east, -north, 1}.unit()
		p.east = p.east.sub(p.up.scale(p.east.dot(p.up)))
	}
	return p
}

// turn converts a direction in the model to one in the world.
func (p *prop) turn(v vec) vec {
	return p.east.scale(v.x).add(p.up.cross(p.east).scale(v.y)).add(p.up.scale(v.z))
}

func (p *prop) place(v vec) vec { return p.at.add(p.turn(v).scale(p.size)) }

// A sighting is a prop as one camera sees it.
type sighting struct {
	prop  *prop
	model *model
	depth float32
}

// smallestProp is the size, in samples, below which a prop is left out.
const smallestProp = 0.6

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
		seen := sighting{p, p.kind.model(p.variant, samples*float32(int(1)<<c.fineness)), v.z}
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
	p, q, r := c.snap(u), c.snap(v), c.snap(w)
	if max(p.x, q.x, r.x) != clipped {
		t.fillFacet(&p, &q, &r, f)
		return
	}
	polygon := c.clipTriangle(u, v, w)
	for k := 2; k < len(polygon); k++ {
		p, q, r = c.snap(polygon[0]), c.snap(polygon[k-1]), c.snap(polygon[k])
		if max(p.x, q.x, r.x) != clipped {
			t.fillFacet(&p, &q, &r, f)
		}
	}
}

func (t *tile) fillFacet(p, q, r *vertex, f facet) {
	x0, y0, x1, y1 := bounds(p, q, r, t.rect)
	facing := area(p, q, r)
	if x0 >= x1 || y0 >= y1 || facing == 0 {
		return
	}
	if facing < 0 {
		q, r = r, q
	}
	t.fill(p, q, r, propBit|int32(len(t.facets)))
	t.facets = append(t.facets, f)
}

// shadeProp returns the light of a facet at a depth along a ray. A leaf has one colour all over.
func (s *shader) shadeProp(f *facet, r ray, depth float32) vec {
	if f.isLit {
		return f.light
	}
	prop, face, p := f.prop, f.face, r.at(depth)
	normal, albedo := prop.turn(face.normal).unit(), face.albedo
	if face.stuff != wood {
		albedo = albedo.mul(prop.tint)
	}
	open := face.open
	if face.stuff == leaf {
		p, f.isLit = prop.place(face.middle()), true
	} else {
		albedo, normal = weathered(face.stuff, p, albedo, normal, s.camera.footprint(depth))
	}
	sunlit := s.ground.sunlightOnProp(p, normal)
	c := s.light.on(normal, sunlit, open)
	if face.stuff == leaf {
		// Leaves let light through, most of all straight ahead, and make it yellower.
		ahead := positive(r.along.unit().dot(s.light.toSun))
		c = c.add(s.light.sun.mul(vec{1.15, 1.05, 0.5}).scale(open * (0.05 + sunlit*(0.16+0.6*ahead*ahead))))
	} else {
		c = c.add(s.light.bounce.scale(open * (1 - 0.6*normal.z))) // from the ground
	}
	f.light = s.throughAir(albedo.mul(c), r, depth)
	return f.light
}

// weathered gives bark its furrows and stone its blotches, as far as a sample of the given width can show them.
func weathered(of stuff, p, albedo, normal vec, footprint float32) (_, _ vec) {
	scales := [...]vec{{1.3, 1.3, 2.2}, {6, 6, 8}, {27, 27, 27}}
	if of == wood {
		scales = [...]vec{{2, 2, 0.7}, {16, 16, 2.2}, {45, 45, 9}}
	}
	for _, scale := range scales {
		shown := smoothstep(1, 0.3, footprint*scale.x)
		if shown == 0 {
			break
		}
		at := p.mul(scale)
		n := shown * lumps(at)
		albedo = albedo.scale(1 + 0.6*n)
		normal = normal.add(vec{n, shown * lumps(vec{at.y, at.x, at.z + 7}), 0}.scale(0.3))
	}
	return albedo, normal.unit()
}
