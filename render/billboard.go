package render

import (
	"math"

	"github.com/terrain/terrain/internal/base/exact"
)

// coverThresholds is a 2 by 2 Bayer matrix. A texel that is partly covered fills that share of its samples.
var coverThresholds = [4]uint8{32, 160, 224, 96}

// steepView is the cosine of the elevation above which an impostor is not stretched to its prop's true height.
const steepView = 0.45

// drawImpostor draws a prop as a picture that faces the eye. The picture's depths let props meet each other and the ground.
func (t *tile) drawImpostor(c *camera, seen sighting) {
	p, origin := seen.prop, seen.origin()
	toEye := c.toEye(origin.add(p.up.scale(p.size * p.shape.middle.z)))
	m := p.shape.impostor(p.unturn(toEye), seen.across(c), c.isSun)
	right := p.up.cross(toEye)
	stretch := float32(1)
	if m.upright > steepView {
		stretch = right.length() / m.upright
	} else if m.upright < tiny {
		right = p.east.sub(toEye.scale(p.east.dot(toEye)))
	}
	right = right.unit()

	// across and down are one texel's steps on the screen, with their changes of nearness.
	project := func(offset vec) (at vec) {
		at.x, at.y, at.z = c.project(c.toView(origin).add(c.turn(offset.scale(p.size))))
		return at
	}
	foot := project(vec{})
	across := project(right).sub(foot).scale(1 / m.perUnit)
	down := foot.sub(project(toEye.cross(right).scale(stretch))).scale(1 / m.perUnit)
	perDepth := (project(toEye).z - project(toEye.scale(-1)).z) / 2 * p.shape.depthUnit()
	corner := foot.sub(across.scale(m.originX)).sub(down.scale(m.originY))
	wide, tall := across.scale(float32(m.width)), down.scale(float32(m.height))
	lo, hi := corner.add(wide.least(vec{})).add(tall.least(vec{})), corner.add(wide.most(vec{})).add(tall.most(vec{}))
	covers := box{int32(lo.x + 0.5), int32(lo.y + 0.5), int32(hi.x + 0.5), int32(hi.y + 0.5)}.within(boxOf(t.rect))
	if covers.isEmpty() {
		return
	}

	f := facet{sighting: seen, impostor: m, right: right, left: float32(covers.x0) + 0.5, top: float32(covers.y0) + 0.5}
	k, dx, dy := 1/(across.x*down.y-across.y*down.x), f.left-corner.x, f.top-corner.y
	column, row := vec{down.y, -down.x, down.y*dx - down.x*dy}.scale(k), vec{-across.y, across.x, across.x*dy - across.y*dx}.scale(k)
	f.planes[0], f.planes[1] = column, row
	f.planes[2] = column.scale(across.z).add(row.scale(down.z)).add(vec{z: corner.z}) // the nearness at depth 0
	if t.fillImpostor(covers, &f, perDepth) {
		t.facets = append(t.facets, f)
	}
}

// fillImpostor reports whether it drew any sample.
func (t *tile) fillImpostor(covers box, f *facet, perDepth float32) (drew bool) {
	const one = 1 << 16 // places in the impostor are in fixed point
	m, number := f.impostor, t.nextFacet()
	stepU, stepV := int(f.planes[0].x*one), int(f.planes[1].x*one)
	// Props that overlap must not all fill the same samples.
	shuffle := int(exact.Scramble(uint64(math.Float32bits(f.depth))) & 3)
	for y := int(covers.y0); y < int(covers.y1); y++ {
		start := vec{0, float32(y - int(covers.y0)), 1}
		u, v, nearness := int(f.planes[0].dot(start)*one), int(f.planes[1].dot(start)*one), f.planes[2].dot(start)
		hits := t.row(y)[int(covers.x0)-t.rect.Min.X : int(covers.x1)-t.rect.Min.X]
		pattern := (int(covers.x0)&1 | y&1<<1) ^ shuffle
		for i := range hits {
			if column, row := u>>16, v>>16; uint(column) < uint(m.width) && uint(row) < uint(m.height) {
				if s := m.solids[row*m.width+column]; s.cover > coverThresholds[(pattern^i&1)&3] {
					near := nearness + float32(i)*f.planes[2].x + float32(s.depth)*perDepth
					if h := hit(math.Float32bits(near))<<32 | hit(number); h > hits[i] {
						hits[i], drew = h, true
					}
				}
			}
			u, v = u+stepU, v+stepV
		}
	}
	return drew
}

// impostorSurfel returns an impostor's surface at a place in the picture, seen along a unit vector.
func (f *facet) impostorSurfel(x, y float32, along vec) surfel {
	at := vec{x - f.left, y - f.top, 1}
	column, u := split(f.planes[0].dot(at) - 0.5)
	row, v := split(f.planes[1].dot(at) - 0.5)
	it, cover, _ := f.impostor.mean(column, row, u, v)
	if cover == 0 {
		it.albedo = vecOf(f.prop.shape.Color)
	}
	it.normal = f.right.scale(it.normal.x).add(f.right.cross(along).scale(it.normal.y)).sub(along.scale(it.normal.z))
	return it
}
