package model

import "github.com/terrain/terrain/internal/base/exact"

// The measures of a stone bridge, in metres.
const (
	parapetHeight = 0.9
	parapetWidth  = 0.42
	archCrown     = 0.6 // from the deck down to the top of an arch
	masonryTile   = 4   // one repeat of the skin
)

// A station is a place along a stone bridge, with the depth of the masonry below the deck there.
type station struct{ distance, depth float32 }

// An arch is the stations of one opening, from springing to springing.
type arch []station

// stoneBridge returns arches between piers, under a paved deck with parapets.
func (d *deck) stoneBridge(level int, r *rng) []Part {
	walls, paving := Part{Skin: masonrySkin()}, Part{Skin: pavingSkin()}
	arches := d.arches([Levels]int{16, 8, 4}[level])
	founded := func(s station) station { return station{s.distance, max(s.depth, d.clearance(s.distance)+footing)} }
	stations := []station{founded(station{0, arches[0][0].depth})}
	for _, a := range arches {
		stations = append(append(append(stations, founded(a[0])), a...), founded(a[len(a)-1]))
	}
	stations = append(stations, founded(station{d.length(), stations[len(stations)-1].depth}))

	tint, outer := r.vary(grey(0.9), 0.08), d.half+parapetWidth
	// section returns the outline at a station as offsets to the right and up, from the deck's left edge round to its right.
	section := func(s station) [][2]float32 {
		return [][2]float32{
			{-d.half, 0}, {-d.half, parapetHeight}, {-outer, parapetHeight}, {-outer, -s.depth},
			{outer, -s.depth}, {outer, parapetHeight}, {d.half, parapetHeight}, {d.half, 0},
		}
	}
	for i, to := range stations[1:] {
		from := stations[i]
		near, far := section(from), section(to)
		for j := range near {
			part, k := &walls, (j+1)%len(near)
			if k == 0 {
				part = &paving
			}
			d.masonry(part, tint, [4]vec{
				{from.distance, near[j][0], near[j][1]}, {to.distance, far[j][0], far[j][1]},
				{to.distance, far[k][0], far[k][1]}, {from.distance, near[k][0], near[k][1]},
			})
		}
	}
	d.abutments(&walls, tint, stations[0], stations[len(stations)-1])
	if level < Levels-1 {
		d.dress(&walls, r, stations, arches)
	}
	return []Part{walls, paving}
}

// arches returns openings that are wider the higher the deck is, and flatter where it is low.
func (d *deck) arches(segments int) []arch {
	var highest float32
	for i := range 9 {
		highest = max(highest, d.clearance(mul(d.length(), share(i, 8))))
	}
	arches := make([]arch, d.pieces(min(max(mul(highest, 2), 10), 26), mostSpans))
	span := d.length() / float32(len(arches))
	half := mul(span, 0.43) // piers take the rest
	for i := range arches {
		middle := mul(span, float32(i)+0.5)
		rise := min(max(mul(d.clearance(middle)-archCrown, 0.8), mul(half, 0.25)), half)
		for j := range segments + 1 {
			sin, cos := sinCos(share(180*j, segments))
			arches[i] = append(arches[i], station{middle - mul(half, cos), archCrown + mul(rise, 1-sin)})
		}
	}
	return arches
}

// masonry adds a face whose corners are given as a distance along the deck, and offsets to the right and up.
// Its skin is projected along the nearest of those axes, so that courses follow the deck.
func (d *deck) masonry(p *Part, color vec, places [4]vec) {
	normal := places[2].sub(places[0]).cross(places[3].sub(places[1]))
	u, v := 1, 0
	if along, right, above := exact.Abs(normal[0]), exact.Abs(normal[1]), exact.Abs(normal[2]); right > max(along, above) {
		u, v = 0, 2
	} else if along > above {
		v = 2
	}
	var corners [4]vec
	var uvs [4][2]float32
	for i, place := range places {
		corners[i], uvs[i] = d.at(place[0], place[1], place[2]), [2]float32{place[u] / masonryTile, -place[v] / masonryTile}
	}
	p.panel(corners, uvs, color)
}

// ashlar adds a box between two corners, which are given as for masonry.
func (d *deck) ashlar(p *Part, color, low, high vec) {
	half := high.sub(low).scale(0.5)
	for _, f := range newBlock(low.add(half), [3]vec{{half[0], 0, 0}, {0, half[1], 0}, {0, 0, half[2]}}) {
		d.masonry(p, color, [4]vec{f.corners[3], f.corners[2], f.corners[1], f.corners[0]}) // the deck's axes are left-handed
	}
}

// abutments closes each end with a wall under the road, and a pillar on either side.
func (d *deck) abutments(p *Part, color vec, ends ...station) {
	const pillar, proud, sunk = 0.4, 0.15, 0.1
	for _, end := range ends {
		from, to := end.distance-pillar, end.distance+pillar
		d.ashlar(p, color, vec{from, -d.half, -end.depth}, vec{to, d.half, -sunk})
		for _, left := range [2]float32{-d.half - parapetWidth - proud, d.half - 0.02} {
			d.ashlar(p, color, vec{from, left, -end.depth}, vec{to, left + parapetWidth + proud + 0.02, parapetHeight + 0.3})
		}
	}
}

// dress adds what stands proud of the walls: coping, a buttress on each pier, and the stones that ring each arch.
func (d *deck) dress(p *Part, r *rng, stations []station, arches []arch) {
	const overhang, coping, ringDepth, buttress = 0.06, 0.12, 0.5, 0.5
	outer := d.half + parapetWidth
	for _, left := range [2]float32{-outer, d.half} {
		for i, to := range stations[1:] {
			if from := stations[i].distance; to.distance > from {
				d.ashlar(p, grey(r.between(0.9, 1)), vec{from, left - overhang, parapetHeight}, vec{to.distance, left + parapetWidth + overhang, parapetHeight + coping})
			}
		}
	}
	for i, a := range arches {
		if i > 0 {
			from, to := arches[i-1][len(a)-1].distance+overhang, a[0].distance-overhang
			depth := max(d.clearance(from), d.clearance(to)) + footing
			d.ashlar(p, grey(0.8), vec{from, -outer - buttress, -depth}, vec{to, outer + buttress, -archCrown})
		}
		middle := a[len(a)/2].distance
		for j, to := range a[1:] {
			for _, side := range [2]float32{-outer - overhang, outer + overhang} {
				edge := func(s station) (inner, outer vec) {
					inner = vec{s.distance, side, -s.depth}
					return inner, inner.along(vec{s.distance - middle, 0, mul(a[0].depth-s.depth, 2) + 0.5}.unit(), ringDepth)
				}
				a0, a1 := edge(a[j])
				b0, b1 := edge(to)
				if side < 0 {
					a0, a1, b0, b1 = b0, b1, a0, a1
				}
				d.voussoir(p, r, [4]vec{a0, b0, b1, a1})
			}
		}
	}
}

// voussoir adds the face of one stone of an arch. It shows a single stone of the skin.
func (d *deck) voussoir(p *Part, r *rng, places [4]vec) {
	var corners [4]vec
	for i, place := range places {
		corners[i] = d.at(place[0], place[1], place[2])
	}
	course := 2 * r.below(masonryCourses/2) // even courses start at the skin's edge
	top, bottom, right := share(course, masonryCourses), share(course+1, masonryCourses), share(1, masonryStones)
	p.panel(corners, [4][2]float32{{0, bottom}, {right, bottom}, {right, top}, {0, top}}, white)
}

// The stones across the masonry's skin, and its courses.
const masonryStones, masonryCourses = 6, 12

// coursedStone paints rough blocks in mortar, with each course shifted by about half a block.
func coursedStone(r *rng, name string, columns, rows int, color vec) *Skin {
	const side = 2 * barkSide
	tones, shifts := make([]vec, columns*rows), make([]float32, rows)
	for i := range tones {
		tones[i] = color.times(white.along(vec{0.08, 0, -0.12}, r.within(1))).scale(r.about(1, 0.2))
	}
	for row := 1; row < rows; row += 2 {
		shifts[row] = r.between(0.3, 0.7)
	}
	stains, lumps, grain := newLattice(r, 8, 4), newLattice(r, 64, 64), newLattice(r, 256, 256)
	return solidSkin(name, side, 0.9, func(u, v float32) (vec, float32) {
		y := mul(v, float32(rows))
		x := mul(u, float32(columns)) + shifts[int(y)]
		lump, fine := lumps.at(u, v), grain.at(u, v)
		inX, inY := 0.5-exact.Abs(x-float32(int(x))-0.5), 0.5-exact.Abs(y-float32(int(y))-0.5)
		texels := min(mul(inX, share(side, columns)), mul(inY, share(side, rows))) // from the nearest joint
		face := ramp(0, 3.5, texels+lump)
		tone := tones[int(y)*columns+int(x)%columns].scale(1 + mul(lump, 0.12) + mul(fine, 0.14))
		return color.scale(0.4).mix(tone, face).scale(1 + mul(stains.at(u, v), 0.16)), mul(face, 2.5) + lump + mul(fine, 0.3)
	})
}
