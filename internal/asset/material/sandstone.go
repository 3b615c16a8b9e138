package material

import (
	"sort"

	"github.com/terrain/terrain/internal/base/exact"
)

var sandstone = recipe{
	Info{Name: "sandstone", About: "beds of red and buff sandstone", Tile: 4, Bedded: true, Mean: hex(0x8f6b4c).array()},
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
	// corner is how much has broken off its corners, in metres.
	corner float32
	tilt   vec
	color  rgb
}

// layBeds fills the tile from top to bottom.
func layBeds(c *canvas) []bed {
	r := c.rng
	sands, shales := shades(0x9c6c4e, 0xac7a50, 0xb48858, 0xb89c76), shades(0x906044, 0x9c6e4c, 0xa08260)
	var beds []bed
	for top := float32(0); top < c.tile; {
		b := bed{top: top, thickness: r.graded(span{26 * cm, 1.1}), layered: r.between(0.15, 0.6), shift: r.between(0, c.tile), dip: r.spread(0.4), lean: r.spread(0.5)}
		color, z := r.shade(sands, 0.2), mad(b.thickness, 0.1, r.spread(4*cm))
		if r.chance(0.4) { // shale, which is thinly layered and weathers back
			b.layered = 1
			b.thickness, color, z = r.between(5*cm, 30*cm), r.shade(shales, 0.12), r.between(-2*cm, 2*cm)
		}
		if c.tile-top-b.thickness < 8*cm {
			b.thickness = c.tile - top + mm
		}
		for left := float32(0); left < c.tile; {
			width := mad(b.thickness, r.graded(span{0.5, 6}), r.between(0, 80*cm))
			if c.tile-left-width < 15*cm {
				width = c.tile - left + mm
			}
			b.blocks = append(b.blocks, block{
				left: left, width: width, z: mad(r.spread(1), r.graded(span{2 * cm, 20 * cm}), z), gape: positive(r.between(-7*mm, 6*mm)),
				corner: r.between(-6*cm, 10*cm), tilt: vec{r.spread(0.05), r.spread(0.15)}, color: color.mix(r.shade(sands, 0.25), 0.2),
			})
			left += width
		}
		beds, top = append(beds, b), top+b.thickness
	}
	return beds
}

func paintSandstone(c *canvas) {
	beds, sag := layBeds(c), c.layout(pattern{coarsest: 55 * cm, finest: 5 * cm, persistence: 0.42, stretch: 3.5}).scaled(9*cm)
	paintBeds(c, beds, sag)
	// Shale crumbles, and so do the edges of the thick beds. Their middles stay smooth.
	ragged := c.layout(pattern{coarsest: 35 * cm, finest: 4 * cm, persistence: 0.7, stretch: 2})
	crumbling := ragged.like(layoutSize, func(x, y int) float32 {
		p := vec{float32(x) + 0.5, float32(y) + 0.5}.times(c.tile / layoutSize)
		at := findBlock(beds, vec{p.x, p.y + sag.at(p)}, c.tile)
		return mad(ragged.at(p), 0.95, mad(ease(10*cm, 0, at.fromParting()), 0.55, at.bed.layered-0.85))
	})
	fresh, level := shades(0x80492f, 0xa07048, 0xb48c60, 0xc8ae88), vec{1, 0}
	jointing{width: 50 * cm, height: 40 * cm, step: 8 * mm, tilt: 0.3, gape: 2 * mm, tone: 0.12, broken: ragged, extent: 0.5, sway: sag}.paint(c)
	jointing{width: 14 * cm, height: 6 * cm, step: 13 * mm, tilt: 0.6, gape: 3 * mm, tone: 0.35, broken: crumbling, sway: sag}.paint(c)
	scars{where: evenly(3), length: span{50 * cm, 1.8}, grain: level, scatter: 0.5, breadth: span{0.25, 0.6}, depth: 0.07, fresh: fresh, bared: 0.5}.paint(c)
	scars{where: evenly(12), length: span{12 * cm, 70 * cm}, grain: level.across(), scatter: 2, breadth: span{0.5, 1.2}, depth: 0.06, fresh: fresh, bared: 0.6}.paint(c)
	scars{where: sowing{700, crumbling, -0.5, 0.8}, length: span{4 * cm, 30 * cm}, grain: level, scatter: 0.5, breadth: span{0.2, 0.6}, depth: 0.11, fresh: fresh, bared: 0.8}.paint(c)
	cracks{where: evenly(2.4), length: span{30 * cm, 2.5}, grain: level.across(), scatter: 0.4, wander: 0.6, gape: 0.008}.paint(c)
	c.warp(pattern{coarsest: 30 * cm, finest: 1 * cm, persistence: 0.66}, 13*mm)
	// Crusts of iron oxide and of salt.
	lichen{where: sowing{260, crumbling, -0.5, 0.9}, size: span{2 * cm, 12 * cm}, colors: shades(0x663424, 0x84482c, 0x8a6a50, 0xc4ac88)}.paint(c)
	grit{where: sowing{900, crumbling, -0.1, 0.9}, size: span{1 * cm, 5 * cm}, colors: fresh, dust: 0.5, oblong: 0.2}.paint(c)
	stain{color: hex(0xc0a888), where: pattern{coarsest: 60 * cm, finest: 1 * cm, persistence: 0.82}, over: span{0.3, 1.1}, share: 0.35}.paint(c)
	// Desert varnish runs down the face.
	stain{color: hex(0x625040), where: pattern{coarsest: 40 * cm, finest: 1 * cm, persistence: 0.75, stretch: 0.5}, over: span{-0.1, 1.2}, share: 0.55}.paint(c)
	weather(c, 0.28, 2.5*mm)
	shading{reach: 8 * cm, depth: 0.75, rake: 0.28}.paint(c)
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

// fromParting returns the metres to the nearer of the beds above and below.
func (p placeInBeds) fromParting() float32 { return lesser(p.down, p.bed.thickness-p.down) }

// face returns the block's plain face there.
func (p placeInBeds) face() texel {
	fromCentre := vec{mad(p.block.width, -0.5, p.right), mad(p.bed.thickness, -0.5, p.down)}
	return texel{p.block.color, p.block.z + p.block.tilt.dot(fromCentre), 0.88}
}

func paintBeds(c *canvas, beds []bed, sag *field) {
	laminae := c.noise(pattern{coarsest: 10 * cm, finest: 8 * mm, persistence: 0.9, stretch: 10})
	c.each(func(t *texel, i int, p vec) {
		p.y += sag.at(p)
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
		// Corners have broken off, and edges are chipped.
		corner := mad(lesser(at.right, at.block.width-at.right), 0.6, at.fromParting())
		worn := mad(positive(mad(mottle, 3*cm, at.block.corner)-corner), 0.6, ease(mad(unit(mottle+0.4), 3*cm, 5*mm), 0, at.fromParting())*8*mm)
		t.color = t.color.times(mad(lamina, 0.22, 1) * mad(joint, -0.5, 1)).warmed(lamina * -0.08)
		t.z += mad(lamina, 7*mm, mad(joint, -2*cm, -worn))
		t.roughness = mad(lamina, 0.1, t.roughness)
	})
}
