package render

import "math"

// A crown is clumps of leaves in an ellipsoid.
type crown struct {
	middle, radii vec
	clumps        []clump
}

type clump struct {
	middle vec
	radius float32
}

// goldenTurn is the golden angle, by which points spread evenly over a ball.
const goldenTurn = 0.381966

// newCrown spreads clumps from the top of the ellipsoid down to the given share of its height below the middle.
func newCrown(middle, radii vec, count int, clumpRadius, lowest float32, shape *rng) crown {
	c := crown{middle: middle, radii: radii}
	for i := range count {
		z := lerp(1, -lowest, (float32(i)+0.5)/float32(count))
		out := compass(goldenTurn*float32(i) + shape.within(0.06)).scale(sqrt(1 - z*z)).add(vec{0, 0, z})
		radius := clumpRadius * shape.between(0.7, 1.25)
		out = out.mul(radii.sub(gray(0.7 * radius))).scale(shape.between(0.62, 1.1))
		c.clumps = append(c.clumps, clump{middle.add(out), radius})
	}
	return c
}

// growBroadleaf makes a tree like an oak or a beech.
func growBroadleaf(m *model, shape rng, grain float32) {
	width, fork := shape.between(0.31, 0.42), shape.between(0.17, 0.26)
	c := newCrown(vec{0, 0, 0.59}, vec{width, width, 0.4}, 44, 0.105, 0.8, &shape)
	bark := face{albedo: vec{0.1, 0.09, 0.07}, open: 0.6, stuff: wood}
	bend := vec{shape.within(0.025), shape.within(0.025), fork}
	top := vec{-bend.x, -bend.y, 0.75}
	if grain < 0.1 {
		m.tube(bark, sidesFor(0.025, grain), 0.042, 0.024, vec{0, 0, -0.05}, vec{0, 0, 0.035})
		m.tube(bark, sidesFor(0.025, grain), 0.024, 0.005, vec{0, 0, 0.03}, bend, bend.mix(top, 0.5), top)
		bark.open = 0.4
		for i := 0; i < len(c.clumps); i += 1 + int(40*grain) {
			end := c.clumps[i].middle
			from := bend.mix(top, saturate((end.z-fork-0.9*end.level().length())/0.75))
			elbow := from.mix(end, 0.5).add(shape.direction().scale(0.03)).sub(vec{0, 0, 0.015})
			m.tube(bark, sidesFor(0.006, grain), 0.009, 0.002, from, elbow, end)
		}
	} else if grain < 0.4 {
		m.tube(bark, 3, 0.03, 0.015, vec{0, 0, -0.05}, vec{0, 0, 0.45})
	}
	c.grow(m, shape, grain)
}

// growBush makes a low dome of leaves.
func growBush(m *model, shape rng, grain float32) {
	c := newCrown(vec{0, 0, 0.25}, vec{shape.between(0.6, 0.85), shape.between(0.55, 0.7), 0.72}, 20, 0.25, 0.2, &shape)
	for i := 0; i < len(c.clumps) && grain < 0.05; i++ {
		stem := face{albedo: vec{0.08, 0.06, 0.04}, open: 0.4, stuff: wood}
		m.tube(stem, 3, 0.014, 0.004, vec{0, 0, -0.1}, c.clumps[i].middle.mul(vec{0.4, 0.4, 0.55}), c.clumps[i].middle)
	}
	const leastLeaf = 0.04 // a bush's leaves are no smaller than a tree's
	c.grow(m, shape, max(0.6*grain, leastLeaf))
}

// foliage returns a face at p that is lit as a part of its clump and of the whole crown.
func (c *crown) foliage(p, outOfClump vec, shade float32) face {
	out := p.sub(c.middle).mul(vec{1 / c.radii.x, 1 / c.radii.y, 1 / c.radii.z})
	return face{
		normal: out.scale(0.6).add(outOfClump.scale(0.7)).add(vec{0, 0, 0.35}), albedo: gray(shade),
		open: saturate(0.2+0.55*out.length()+0.25*out.z) * (0.8 + 0.2*outOfClump.z),
	}
}

func (c *crown) grow(m *model, d rng, grain float32) {
	if grain > 0.4 {
		c.blob(m, c.middle, c.radii.mul(vec{1 + 0.3*grain, 1 + 0.3*grain, 1.03}), int(1.1/grain)-1, 0.85, &d)
		return
	}
	// Far away, a few large clumps stand for them all.
	skip := 1
	if grain > 0.2 {
		skip = 3
	}
	for i := 0; i < len(c.clumps); i += skip {
		k, shade := c.clumps[i], d.between(0.8, 1.2)
		if grain > k.radius || skip > 1 {
			c.blob(m, k.middle, vec{1.25, 1.25, 1.05}.scale(k.radius*sqrt(float32(skip))), 0, 0.9*shade, &d)
			continue
		}
		c.leaves(m, k, grain, shade, &d)
	}
}

// blob adds a lumpy ball of solid foliage.
func (c *crown) blob(m *model, middle, radii vec, splits int, shade float32, d *rng) {
	east := compass(d.between(0, 1))
	ball(splits, func(corners [3]vec) {
		for i, v := range corners {
			v = east.scale(v.x).add(zenith.cross(east).scale(v.y)).add(vec{0, 0, v.z})
			corners[i] = middle.add(v.mul(radii).scale(1 + 0.45*lumps(v.add(middle).scale(3))))
		}
		at := corners[0].add(corners[1]).add(corners[2]).scale(1.0 / 3)
		m.polygon(c.foliage(at, at.sub(middle).unit(), shade*d.between(0.85, 1.15)), corners[:]...)
	})
}

func (c *crown) leaves(m *model, k clump, grain, shade float32, d *rng) {
	const cover = 0.6 // the leaves' area over the clump's
	count := int(cover*4*math.Pi*k.radius*k.radius/(0.42*grain*grain)) + 1
	for i := range count {
		// They come in order from the top down, so that each part is compact.
		z := 1 - 1.75*(float32(i)+0.5)/float32(count)
		out := compass(d.between(0, 1)).scale(sqrt(1 - z*z)).add(vec{0, 0, z})
		depth := d.between(0.55, 1.1) * (1 + 0.9*lumps(out.scale(2.6).add(k.middle.scale(40))))
		at := k.middle.add(out.mul(vec{1.1, 1.1, 0.8}).scale(k.radius * depth))
		facing := out.scale(0.6).add(d.direction().scale(0.75)).add(vec{0, 0, 0.3}).unit()
		u := facing.cross(d.direction()).unit().scale(0.62 * grain)
		v := facing.cross(u).scale(0.55)
		like := c.foliage(at, out.mix(facing, 0.45), shade*d.between(0.85, 1.15))
		like.open *= 0.5 + 0.5*saturate(depth)
		if grain > 0.03 && k.radius < 0.15 || grain > 0.1 {
			m.polygon(like, at.add(u), at.sub(u).add(v), at.sub(u).sub(v))
		} else {
			m.polygon(like, at.add(u), at.add(v), at.sub(u), at.sub(v))
		}
	}
}

// ball visits the triangles of an octahedron whose faces are each split in four so many times.
func ball(splits int, visit func(corners [3]vec)) {
	var divide func(a, b, c vec, splits int)
	divide = func(a, b, c vec, splits int) {
		if splits <= 0 {
			visit([3]vec{a, b, c})
			return
		}
		ab, bc, ca := a.add(b).unit(), b.add(c).unit(), c.add(a).unit()
		for _, t := range [4][3]vec{{a, ab, ca}, {ab, b, bc}, {ca, bc, c}, {ab, bc, ca}} {
			divide(t[0], t[1], t[2], splits-1)
		}
	}
	equator := [5]vec{{1, 0, 0}, {0, 1, 0}, {-1, 0, 0}, {0, -1, 0}, {1, 0, 0}}
	for i := range 4 {
		divide(equator[i], equator[i+1], zenith, splits)
		divide(equator[i+1], equator[i], zenith.scale(-1), splits)
	}
}
