package material

import (
	"sort"

	"github.com/terrain/terrain/internal/base/exact"
)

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

// A block is the part of a bed between two joints.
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
		b := bed{
			top: top, thickness: r.graded(span{26 * cm, 1.1}), layered: r.between(0.15, 0.6),
			shift: r.between(0, c.tile), dip: r.spread(0.4), lean: r.spread(0.5),
		}
		color, z := r.shade(sands, 0.2), mad(b.thickness, 0.1, r.spread(7*cm))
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
				left: left, width: width, z: mad(r.spread(1), r.graded(span{2 * cm, 20 * cm}), z), gape: positive(r.between(-5*mm, 7*mm)),
				corner: r.between(-6*cm, 10*cm), tilt: vec{r.spread(0.05), r.spread(0.15)}, color: color.mix(r.shade(sands, 0.25), 0.2),
			})
			left += width
		}
		beds, top = append(beds, b), top+b.thickness
	}
	return beds
}

// fault adds small offsets to the sag of the beds, along steep lines.
func fault(c *canvas, sag *field) {
	const throw = 4 * cm
	for i, v := range c.layout(pattern{coarsest: 1.2, finest: 15 * cm, persistence: 0.35, stretch: 0.35}).values {
		sag.values[i] += float32(mad(v, -1.5, terraced(v*1.5, 0.04)) * throw)
	}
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
	iron := shades(0x8e5c40, 0xac7c52, 0xbc9c72)
	seepage := c.noise(pattern{coarsest: 60 * cm, finest: 2 * cm, persistence: 0.7, stretch: 2})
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
		chipped := ease(mad(unit(mottle+0.4), 3*cm, 5*mm), 0, at.fromParting())
		worn := mad(positive(mad(mottle, 3*cm, at.block.corner)-corner), 0.6, chipped*8*mm)
		// Groundwater has carried iron across the beds.
		t.color = t.color.mix(iron.at(mad(seepage.values[i], 0.5, 0.5)), 0.28)
		t.color = t.color.times(mad(lamina, 0.22, 1) * mad(joint, -0.5, 1)).warmed(lamina * -0.08)
		t.z += mad(lamina, 7*mm, mad(joint, -2*cm, -worn))
		t.roughness = mad(lamina, 0.1, t.roughness)
	})
}
