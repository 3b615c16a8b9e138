package material

import (
	"sort"

	"github.com/terrain/terrain/internal/base/exact"
)

var sandstone = recipe{
	Info{Name: "sandstone", About: "beds of red and buff sandstone", Tile: 4, Bedded: true, Mean: hex(0x966c4a).array()},
	paintSandstone,
}

// A bed is one layer of rock, which joints cut into blocks.
type bed struct {
	top, thickness float32
	// layered is how clearly its laminae show.
	layered float32
	// shift is where along the row its first block starts.
	shift float32
	// dip is the slope of the laminae within it, and lean the slope of its joints.
	dip, lean float32
	blocks    []block
}

type block struct {
	left, width float32
	z, gape     float32
	tilt        vec
	color       rgb
}

// layBeds fills the tile from top to bottom.
func layBeds(c *canvas) []bed {
	r := c.rng
	sands, shales := shades(0x9c6c4a, 0xac7a50, 0xb48858, 0xb89468), shades(0x84543c, 0x926446, 0x94765a)
	var beds []bed
	for top := float32(0); top < c.tile; {
		b := bed{top: top, thickness: r.graded(span{22 * cm, 1}), layered: 0.4, shift: r.between(0, c.tile), dip: r.spread(0.4), lean: r.spread(0.3)}
		color, z := r.shade(sands, 0.12), mad(b.thickness, 0.1, r.spread(4*cm))
		if r.chance(0.35) { // shale, which is thinly layered and weathers back
			b.layered = 1
			b.thickness, color, z = r.between(5*cm, 22*cm), r.shade(shales, 0.12), r.between(-2*cm, 2*cm)
		}
		if c.tile-top-b.thickness < 8*cm {
			b.thickness = c.tile - top + mm
		}
		for left := float32(0); left < c.tile; {
			width := mad(b.thickness, r.graded(span{0.4, 5}), r.between(5*cm, 50*cm))
			if c.tile-left-width < 15*cm {
				width = c.tile - left + mm
			}
			b.blocks = append(b.blocks, block{
				left: left, width: width, z: z + r.spread(6*cm), gape: positive(r.between(-3*mm, 7*mm)),
				tilt: vec{r.spread(0.14), r.spread(0.25)}, color: color.mix(r.shade(sands, 0.3), 0.5),
			})
			left += width
		}
		beds, top = append(beds, b), top+b.thickness
	}
	return beds
}

func paintSandstone(c *canvas) {
	paintBeds(c)
	fresh, level := shades(0x845038, 0xa4724a, 0xb88c5c, 0xc8aa82), vec{1, 0}
	scars{where: evenly(7), length: span{30 * cm, 1.4}, grain: level, scatter: 0.35, breadth: span{0.2, 0.6}, depth: 0.07, fresh: fresh, bared: 0.6}.paint(c)
	scars{where: evenly(7), length: span{15 * cm, 70 * cm}, grain: level.across(), scatter: 0.6, breadth: span{0.5, 1.2}, depth: 0.09, fresh: fresh, bared: 0.6}.paint(c)
	crumbling := c.layout(pattern{coarsest: 30 * cm, finest: 5 * cm, persistence: 0.7, stretch: 4})
	jointing{width: 24 * cm, height: 8 * cm, step: 14 * mm, tilt: 0.4, gape: 3 * mm, tone: 0.3, broken: crumbling, extent: -0.15, sway: c.sway(5 * cm)}.paint(c)
	scars{where: sowing{600, crumbling, -0.2, 0.8}, length: span{5 * cm, 40 * cm}, grain: level, scatter: 0.4, breadth: span{0.15, 0.5}, depth: 0.1, fresh: fresh, bared: 0.8}.paint(c)
	cracks{where: evenly(2.5), length: span{25 * cm, 1.8}, grain: level.across(), scatter: 0.4, wander: 0.6, gape: 0.008}.paint(c)
	c.warp(pattern{coarsest: 30 * cm, finest: 1 * cm, persistence: 0.6}, 14*mm)
	stain{color: hex(0x7c452c), where: pattern{coarsest: 25 * cm, finest: 1 * cm, persistence: 0.9, stretch: 2}, over: span{0.45, 1}, share: 0.5}.paint(c)
	stain{color: hex(0xccb08a), where: pattern{coarsest: 70 * cm, finest: 1 * cm, persistence: 0.8}, over: span{0.2, 1.3}, share: 0.35}.paint(c)
	// Desert varnish runs down the face.
	stain{color: hex(0x5a4434), where: pattern{coarsest: 40 * cm, finest: 1 * cm, persistence: 0.75, stretch: 0.4}, over: span{0, 1.3}, share: 0.45}.paint(c)
	weather(c, 0.25, 4*mm)
	shading{reach: 10 * cm, depth: 0.68, rake: 0.25}.paint(c)
}

// A placeInBeds is a block, and the metres from its upper left corner.
type placeInBeds struct {
	bed         *bed
	block       *block
	right, down float32
}

func findBlock(beds []bed, p vec, tile float32) placeInBeds {
	around := func(v float32) float32 { return mad(float32(floor(v/tile)), -tile, v) }
	y := around(p.y)
	b := &beds[max(sort.Search(len(beds), func(i int) bool { return beds[i].top > y })-1, 0)]
	x := around(mad(y-b.top, b.lean, p.x+b.shift))
	k := &b.blocks[max(sort.Search(len(b.blocks), func(i int) bool { return b.blocks[i].left > x })-1, 0)]
	return placeInBeds{b, k, x - k.left, y - b.top}
}

// face returns the block's plain face there.
func (p placeInBeds) face() texel {
	fromCentre := vec{mad(p.block.width, -0.5, p.right), mad(p.bed.thickness, -0.5, p.down)}
	return texel{p.block.color, p.block.z + p.block.tilt.dot(fromCentre), 0.88}
}

func paintBeds(c *canvas) {
	beds := layBeds(c)
	sag := c.noise(pattern{coarsest: 45 * cm, finest: 4 * cm, persistence: 0.45, stretch: 3})
	laminae := c.noise(pattern{coarsest: 10 * cm, finest: 8 * mm, persistence: 0.9, stretch: 10})
	c.each(func(t *texel, i int, p vec) {
		p.y = mad(sag.values[i], 5*cm, p.y)
		at, mottle := findBlock(beds, p, c.tile), c.mottle.values[i]
		*t = at.face()
		// Within a pixel of the block to the left or the bed above, that one shows too.
		for _, edge := range [...]struct {
			inside float32
			back   vec
		}{{at.right, vec{-c.pixel, 0}}, {at.down, vec{0, -c.pixel}}} {
			if edge.inside < c.pixel {
				other := findBlock(beds, p.plus(edge.back), c.tile).face()
				t.cover(other.color, other.z, other.roughness, 1-edge.inside/c.pixel)
			}
		}
		lamina := float32(laminae.at(vec{p.x, mad(at.right, at.bed.dip, p.y)}) * at.bed.layered)
		joint := c.within(at.block.gape*positive(1+mottle), exact.Abs(at.right-c.pixel))
		worn := ease(mad(unit(mottle+0.4), 4*cm, 1*cm), 0, lesser(at.down, at.bed.thickness-at.down))
		t.color = t.color.times(mad(lamina, 0.22, 1) * mad(joint, -0.5, 1)).warmed(lamina * -0.08)
		t.z += mad(lamina, 7*mm, mad(worn*worn, -12*mm, joint*-2*cm))
		t.roughness = mad(lamina, 0.1, t.roughness)
	})
}
