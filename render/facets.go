package render

import "github.com/terrain/terrain/internal/base/exact"

// A facet is a triangle or an impostor that was drawn in a tile. It has all that shading needs.
type facet struct {
	sighting
	// planes are linear functions of (x - left, y - top, 1). A triangle's are its barycentric
	// weights, before they are divided by their sum. An impostor's first two are its column and row.
	planes    [3]vec
	left, top float32

	part    *part
	corners *[3]uint32
	isBack  bool

	impostor *impostor
	right    vec // the direction of the impostor's rows in the world
}

// propBit marks a hit whose number is a facet's index.
const propBit = 1 << 30

func (h hit) isProp() bool { return h&propBit != 0 }
func (h hit) facet() int   { return int(h & (propBit - 1)) }

// nextFacet returns the number that hits on the next facet will have.
func (t *tile) nextFacet() int32 { return propBit | int32(len(t.facets)) }

func (t *tile) drawMesh(c *camera, seen sighting, level int) {
	p := seen.prop
	axis := func(v vec) vec { return c.turn(p.turn(v).scale(p.size)) }
	origin, x, y, z := c.toView(seen.origin()), axis(vec{1, 0, 0}), axis(vec{0, 1, 0}), axis(zenith)
	inView := func(v vec) vec { return origin.add(x.scale(v.x)).add(y.scale(v.y)).add(z.scale(v.z)) }
	f := facet{sighting: seen}
	for _, cl := range p.shape.levels[level]().nearestFirst(p.unturn(c.toEye(p.at))) {
		if t.hides(c, inView(cl.middle), cl.radius*p.size) {
			continue
		}
		f.part = cl.part
		for i := range cl.triangles {
			f.corners = &cl.triangles[i]
			var view [3]vec
			for j, corner := range f.corners {
				view[j] = inView(fromGLTF(cl.part.Positions[corner]))
			}
			if whole := (trio{c.snap(view[0]), c.snap(view[1]), c.snap(view[2])}); !whole.isClipped() {
				t.fillFacet(c, &whole, &view, &f)
				continue
			}
			for _, shard := range c.shards(view[0], view[1], view[2]) {
				t.fillFacet(c, &shard, &view, &f)
			}
		}
	}
}

// fillFacet draws a triangle, or a shard of one. view is the whole triangle in view space.
func (t *tile) fillFacet(c *camera, corners *trio, view *[3]vec, f *facet) {
	covers, area := corners.box().within(boxOf(t.rect)), corners.area()
	f.isBack = area < 0
	if covers.isEmpty() || area == 0 || f.isBack && !f.part.skin.DoubleSided {
		return
	}
	if f.isBack {
		corners.q, corners.r = corners.r, corners.q
	}
	// Weights in homogeneous coordinates need no clipping (Olano and Greer 1997).
	f.left, f.top = float32(covers.x0)+0.5, float32(covers.y0)+0.5
	var h [3]vec
	for i, v := range view {
		if c.orthographic {
			v.z = 1
		}
		h[i] = vec{c.zoom*v.x + (c.cx-f.left)*v.z, c.zoom*v.y + (c.cy-f.top)*v.z, v.z}
	}
	f.planes = [3]vec{h[1].cross(h[2]), h[2].cross(h[0]), h[0].cross(h[1])}
	if f.part.skin.stencils == nil || f.part.UVs == nil {
		t.fill(corners, covers, t.nextFacet())
	} else if !t.fillCutout(corners, covers, f) {
		return
	}
	t.facets = append(t.facets, *f)
}

// uvPlanes returns a triangle's u, v and divisor, as linear functions like its planes.
func (f *facet) uvPlanes() (u, v, divisor vec) {
	for i, corner := range f.corners {
		uv := f.part.UVs[corner]
		u, v, divisor = u.add(f.planes[i].scale(uv[0])), v.add(f.planes[i].scale(uv[1])), divisor.add(f.planes[i])
	}
	return u, v, divisor
}

// fillCutout is like fill, but leaves the skin's holes. It reports whether it drew any sample.
func (t *tile) fillCutout(corners *trio, covers box, f *facet) (drew bool) {
	skin, uvs := f.part.skin, f.part.UVs
	first, second, third := uvs[f.corners[0]], uvs[f.corners[1]], uvs[f.corners[2]]
	uvArea := exact.Abs((second[0]-first[0])*(third[1]-first[1]) - (second[1]-first[1])*(third[0]-first[0]))
	texelsPerSample := uvArea * float32(len(skin.stencils[0].alpha)) * subOne * subOne / float32(corners.area())
	level := log2(texelsPerSample) / 2
	stencil, isMagnified := &skin.stencils[min(max(int(level), 0), len(skin.stencils)-1)], level < -1
	u, v, divisor := f.uvPlanes()
	u, v = u.scale(float32(stencil.width<<8)), v.scale(float32(stencil.height<<8))

	s := newScan(corners, covers)
	number, stride := t.nextFacet(), t.rect.Dx()
	at := (int(covers.y0)-t.rect.Min.Y)*stride + int(covers.x0) - t.rect.Min.X
	for y := range int(covers.y1 - covers.y0) {
		from, to := s.span(y, int(covers.x1-covers.x0))
		row, nearness := t.hits[at+y*stride:], s.nearness+float64(y)*s.down
		rowU, rowV, rowDivisor := u.z+u.y*float32(y), v.z+v.y*float32(y), divisor.z+divisor.y*float32(y)
		for x := from; x < to; x++ {
			h := newHit(nearness+float64(x)*s.across, number)
			if h < row[x] {
				continue
			}
			k := 1 / (rowDivisor + divisor.x*float32(x))
			column, line := int((rowU+u.x*float32(x))*k), int((rowV+v.x*float32(x))*k)
			if isMagnified && stencil.isSolidSmooth(column, line) || !isMagnified && stencil.isSolid(column, line) {
				row[x], drew = h, true
			}
		}
	}
	return drew
}

// meshSurfel returns the surface of a triangle at a place in the picture, filtered over a pixel of the given samples.
func (f *facet) meshSurfel(x, y, pixel float32) (it surfel) {
	at, part, skin := vec{x - f.left, y - f.top, 1}, f.part, f.part.skin
	weights := [3]float32{f.planes[0].dot(at), f.planes[1].dot(at), f.planes[2].dot(at)}
	k := 1 / (weights[0] + weights[1] + weights[2])
	shade := gray(1)
	if part.Colors != nil {
		shade = vec{}
	}
	for i, corner := range f.corners {
		weight := saturate(weights[i] * k)
		it.normal = it.normal.add(fromGLTF(part.Normals[corner]).scale(weight))
		if part.Colors != nil {
			shade = shade.add(vecOf(part.Colors[corner]).scale(weight))
		}
	}
	it.albedo, it.normal = shade.mul(vecOf(skin.Factor)), it.normal.add(vec{z: tiny}).unit()
	if part.UVs != nil {
		uPlane, vPlane, divisor := f.uvPlanes()
		u, v := uPlane.dot(at)*k, vPlane.dot(at)*k
		du, dv := uPlane.sub(divisor.scale(u)).scale(k*pixel), vPlane.sub(divisor.scale(v)).scale(k*pixel)
		covered := newFootprint(du.x, dv.x, du.y, dv.y)
		if skin.stencils != nil { // a leaf shows by its outline, and its colours need only one tap
			covered = footprint{width: sqrt(covered.width * vec{covered.du, covered.dv, 0}.length())}
		}
		texel := skin.picture.sample(u, v, covered)
		it.albedo = it.albedo.mul(texel.color(linear()))
		if skin.Normal != nil {
			it.normal = f.bumped(it.normal, texel)
		}
	}
	if skin.Translucent {
		it.leafy = 1
	} else if f.isBack {
		it.normal = it.normal.scale(-1)
	}
	it.normal = f.prop.turn(it.normal)
	return it
}

// bumped tilts a normal by a texel of the normal map, along the triangle's own directions of u and v.
func (f *facet) bumped(normal vec, texel filtered) vec {
	position := func(i int) vec { return fromGLTF(f.part.Positions[f.corners[i]]) }
	a, b, c := f.part.UVs[f.corners[0]], f.part.UVs[f.corners[1]], f.part.UVs[f.corners[2]]
	ab, ac := position(1).sub(position(0)), position(2).sub(position(0))
	turn := (b[0]-a[0])*(c[1]-a[1]) - (b[1]-a[1])*(c[0]-a[0])
	alongU, alongV := ab.scale(c[1]-a[1]).sub(ac.scale(b[1]-a[1])), ac.scale(b[0]-a[0]).sub(ab.scale(c[0]-a[0]))
	if turn == 0 || alongU.length() == 0 || alongV.length() == 0 {
		return normal
	}
	right, up := texel.tilt()
	if turn < 0 {
		right, up = -right, -up
	}
	flat := sqrt(positive(1-right*right-up*up) + tiny)
	return normal.scale(flat).add(alongU.unit().scale(right)).sub(alongV.unit().scale(up)).unit()
}
