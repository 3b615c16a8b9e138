package model

import "github.com/terrain/terrain/internal/base/exact"

// A stone is one of the blocks that make up a rock.
type stone struct {
	// middle and size, which is half its edges, are before it is broken.
	middle, size vec
	// dip tilts it about the z axis, in degrees.
	dip float32
}

// The first stone of each rock is the largest, and those after the third are fallen pieces.
var rockStones = [Variants][]stone{
	{ // a boulder
		{vec{0, 0.3, 0}, vec{0.95, 0.72, 0.8}, 10}, {vec{0.45, 0.05, 0.28}, vec{0.6, 0.48, 0.6}, -14}, {vec{-0.3, 0, -0.2}, vec{0.55, 0.42, 0.5}, 5},
		{vec{-0.7, 0, 0.8}, vec{0.17, 0.15, 0.14}, 20}, {vec{1, 0, -0.55}, vec{0.12, 0.12, 0.15}, 0},
	},
	{ // tilted beds
		{vec{0, 0.42, 0}, vec{0.95, 0.42, 0.7}, 24}, {vec{0.25, -0.02, 0.08}, vec{0.85, 0.42, 0.76}, 21}, {vec{-0.5, 0.2, -0.15}, vec{0.55, 0.5, 0.55}, 27},
		{vec{0.9, 0, 0.75}, vec{0.2, 0.13, 0.16}, 10},
	},
	{ // split by frost
		{vec{-0.34, 0.25, 0}, vec{0.56, 0.78, 0.74}, 9}, {vec{0.5, 0.12, 0.05}, vec{0.48, 0.6, 0.64}, -9}, {vec{-0.1, 0, 0.42}, vec{0.55, 0.36, 0.42}, 0},
		{vec{0.3, 0, -0.8}, vec{0.18, 0.17, 0.15}, 30}, {vec{-1, 0, 0.4}, vec{0.13, 0.11, 0.16}, 0},
	},
}

func rock(_ *rng, o Options) grower {
	set := o.Stone
	if o.Color != nil {
		set = set.Tinted(*o.Color)
	}
	skin := &Skin{Name: set.Name, Color: set.Color, Normal: set.Normal, Factor: white, Roughness: 0.9}
	return func(variant int, r *rng) *Model {
		var parts [Levels]Part
		w := weathering(r.next())
		for i, s := range rockStones[variant] {
			rough, worn := s.shape(r, i)
			parts[0].block(worn, w, [...]int{4, 3, 3, 1, 1}[i])
			parts[1].block(worn, w, 1)
			if i < 3 {
				parts[2].block(rough, w, 0)
			}
		}
		m := new(Model)
		for level, part := range parts {
			part.Skin = skin
			m.Levels[level] = []Part{part}
		}
		m.settle()
		m.TrunkRadius = mul(m.Spread, 0.65) // most of the way out, and short of the fallen pieces
		return m
	}
}

// shape returns a stone after its first great breaks, and again when its edges are chipped.
func (s stone) shape(r *rng, rank int) (rough, worn block) {
	long := heading(r.within(20), s.dip+r.within(4))
	tall := up.along(r.inBall(), 0.15).squareTo(long)
	rough = newBlock(s.middle, [3]vec{long.scale(r.about(s.size[0], 0.1)), tall.scale(r.about(s.size[1], 0.1)), long.cross(tall).scale(r.about(s.size[2], 0.1))})
	size, bearing := min(s.size[0], s.size[1], s.size[2]), r.between(0, 360)
	// A solid of n faces has at most 4n-12 triangles, so these fit in the last level.
	for range [...]int{8, 4, 4, 4, 4}[rank] {
		bearing += goldenAngle
		// Most breaks slope, so that a rock is widest near the ground and not a box.
		rough = rough.cut(heading(bearing, r.between(14, 52)), mul(size, r.between(0.4, 0.7)))
	}
	worn = rough
	chips := [...]int{26, 20, 20, 8, 8}[rank]
	for i := range chips {
		worn = worn.chipped(r, mul(size, r.about(lerp(0.16, 0.05, share(i, chips)), 0.4)))
	}
	return rough, worn
}

// A weathering is the seed of the dents and stains on one rock.
type weathering uint64

// dented moves a point by its place alone, so that faces still meet.
func (w weathering) dented(p vec, fine bool) vec {
	moved := p.along(wobble(uint64(w), p.scale(2.6)), 0.06)
	if fine {
		moved = moved.along(wobble(uint64(w)+1, p.scale(8)), 0.02)
	}
	return moved
}

// block meshes a block as a fan around the middle of each face, with each triangle of the fan
// divided into divisions² smaller ones. With no divisions, a face has only its corners.
func (p *Part) block(b block, w weathering, divisions int) {
	for _, f := range b {
		first, count := uint32(len(p.Positions)), len(f.corners)
		if divisions == 0 {
			for i, corner := range f.corners {
				p.stoneVertex(w, f, corner, b.normalAt(corner), false)
				if i >= 2 {
					p.Triangles = append(p.Triangles, [3]uint32{first, first + uint32(i-1), first + uint32(i)})
				}
			}
			continue
		}
		// The vertices lie in loops around the middle. Loop n has n of them for each corner.
		middle := f.middle()
		index := func(loop, i int) uint32 {
			if loop == 0 {
				return first
			}
			return first + uint32(1+count*loop*(loop-1)/2+i%(count*loop))
		}
		p.stoneVertex(w, f, middle, f.normal, divisions > 1)
		for loop := 1; loop <= divisions; loop++ {
			for i := range count * loop {
				side, step := i/loop, i%loop
				at, smooth := middle.mix(f.corners[side].mix(f.corners[(side+1)%count], share(step, loop)), share(loop, divisions)), f.normal
				if loop == divisions {
					smooth = b.normalAt(at)
				}
				p.stoneVertex(w, f, at, smooth, divisions > 1)
				inner := index(loop-1, i-side)
				p.Triangles = append(p.Triangles, [3]uint32{inner, index(loop, i), index(loop, i+1)})
				if step < loop-1 {
					p.Triangles = append(p.Triangles, [3]uint32{inner, index(loop, i+1), index(loop-1, i-side+1)})
				}
			}
		}
	}
}

// stoneVertex adds a point of a face. On an edge, smooth is the mean normal of the faces that meet there.
func (p *Part) stoneVertex(w weathering, f facet, at, smooth vec, fine bool) {
	const (
		probe   = 0.03 // the step by which the slope of the dents is found
		repeats = 0.55 // of the skin in a metre
	)
	rounding := float32(0.3)
	if fine {
		rounding = 0.7 // it reaches only to the first loop
	}
	normal := f.normal.mix(smooth, rounding).unit()
	moved, u := w.dented(at, fine), up.squareTo(normal)
	normal = w.dented(at.along(u, probe), fine).sub(moved).cross(w.dented(at.along(normal.cross(u), probe), fine).sub(moved)).unit()
	// The skin is projected along the nearest axis, so that beds stay level around the sides.
	uv := [2]float32{at[0], -at[1]}
	if x, y, z := exact.Abs(f.normal[0]), exact.Abs(f.normal[1]), exact.Abs(f.normal[2]); y > max(x, z) {
		uv[1] = at[2]
	} else if x > z {
		uv[0] = at[2]
	}
	stain := wobble(uint64(w)+2, at.times(vec{3.5, 1.5, 3.5}))
	color := grey(0.9+mul(stain[0], 0.14)).along(vec{0.03, 0, -0.06}, stain[1])
	damp := vec{0.55, 0.55, 0.48}.mix(white, ramp(-0.05, 0.3, at[1]))
	p.vertex(moved, normal, [2]float32{mul(uv[0], repeats), mul(uv[1], repeats)}, color.times(damp))
}
