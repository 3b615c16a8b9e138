package material

import (
	"github.com/terrain/terrain/internal/base/exact"
	"github.com/terrain/terrain/internal/base/work"
)

// A box is the rectangle, turned any way, that holds a thing. Its centre is the thing's own origin.
type box struct {
	centre, axis          vec
	halfLength, halfWidth float32
}

func (b *box) bounds() *box { return b }

// A stroke is the part of one row that a thing's box covers.
type stroke struct {
	texels        []texel
	grain, mottle []float32
	// start is the place of the first texel in the thing's frame, where x runs along its axis.
	start, step     vec
	pixel, perPixel float32
}

func (s *stroke) place(i int) vec { return s.start.plus(s.step.times(float32(i))) }

// coverage returns the share of a pixel that is covered when its centre is so far inside an edge.
func (s *stroke) coverage(inside float32) float32 { return unit(mad(inside, s.perPixel, 0.5)) }

// A thing is a stone, a blade, a leaf or a mark.
type thing interface {
	bounds() *box
	paint(s *stroke)
}

// bandRows is the height of the strips that are painted side by side.
const bandRows = 32

// draw paints things in order. Each texel meets them in that order, whichever core paints it.
func draw[T any, P interface {
	*T
	thing
}](c *canvas, things []T) {
	// A visit is a thing that reaches a band, where its rows are shifted by whole tiles.
	type visit struct{ thing, shift int32 }
	bands := make([][]visit, (c.size+bandRows-1)/bandRows)
	for i := range things {
		top, bottom := c.rowsOf(P(&things[i]).bounds())
		for y := top; y < bottom; {
			row := wrap(y, c.size)
			bands[row/bandRows] = append(bands[row/bandRows], visit{int32(i), int32(y - row)})
			y += min(bandRows-row%bandRows, c.size-row)
		}
	}
	work.Jobs(len(bands), func(band int) {
		if c.ctx.Err() != nil {
			return
		}
		var s stroke
		for _, v := range bands[band] {
			first, end := band*bandRows+int(v.shift), min((band+1)*bandRows, c.size)+int(v.shift)
			c.paintRows(P(&things[v.thing]), &s, first, end)
		}
	})
}

// margin is how far past its box a thing's soft edge reaches, in pixels.
const margin = 0.6

func (c *canvas) rowsOf(b *box) (top, bottom int) {
	reach := vec{exact.Abs(b.axis.y), exact.Abs(b.axis.x)}.dot(vec{mad(c.pixel, margin, b.halfLength), mad(c.pixel, margin, b.halfWidth)})
	return floor((b.centre.y-reach)/c.pixel + 0.5), floor((b.centre.y+reach)/c.pixel + 0.5)
}

// paintRows paints the part of a thing from row first up to row end, with s as scratch.
func (c *canvas) paintRows(t thing, s *stroke, first, end int) {
	b := t.bounds()
	top, bottom := c.rowsOf(b)
	s.pixel, s.perPixel = c.pixel, 1/c.pixel
	s.step = vec{b.axis.x, -b.axis.y}.times(c.pixel)
	// Pixels per metre along and across the thing. The nudge keeps them finite if it lies along an axis.
	const nudge = 1e-8
	perStep := vec{1 / nonzero(s.step.x, nudge), 1 / nonzero(s.step.y, nudge)}
	reachAlong := float32(exact.Abs(perStep.x) * mad(c.pixel, margin, b.halfLength))
	reachAcross := float32(exact.Abs(perStep.y) * mad(c.pixel, margin, b.halfWidth))
	// Each thing reads other rows of the shared noise, so that marks do not run on from one to the next.
	const skins = 64
	skin := floor(exact.Abs(b.axis.x)*skins*skins) % skins * c.size / skins
	column := floor(b.centre.x * s.perPixel)
	for y := max(top, first); y < min(bottom, end); y++ {
		offset := vec{float32(column) + 0.5, float32(y) + 0.5}.times(c.pixel).minus(b.centre)
		p := vec{offset.dot(b.axis), offset.dot(b.axis.across())}
		along, across := float32(-p.x*perStep.x), float32(-p.y*perStep.y)
		from, to := max(floor(along-reachAlong), floor(across-reachAcross))+1, min(floor(along+reachAlong), floor(across+reachAcross))+1
		row, grain, mottle := c.texels[wrap(y, c.size)*c.size:], c.grain.row(y+skin), c.mottle.row(y+skin)
		for from < to {
			x := wrap(column+from, c.size)
			n := min(to-from, c.size-x)
			s.texels, s.grain, s.mottle = row[x:x+n], grain[x:x+n], mottle[x:x+n]
			s.start = p.plus(s.step.times(float32(from)))
			t.paint(s)
			from += n
		}
	}
}

func nonzero(v, least float32) float32 {
	if exact.Abs(v) < least {
		return least
	}
	return v
}

// A sowing says where things lie.
type sowing struct {
	// density is the number on a square metre, where they are thickest.
	density float32
	// patches, unless nil, thins them from all where it is at full to none where it is at bare.
	patches    *field
	bare, full float32
}

func evenly(density float32) sowing { return sowing{density: density} }

// sow returns the places of a sowing.
func (c *canvas) sow(s sowing) []vec {
	tries := int(mad(s.density, c.tile*c.tile, 0.5))
	places := make([]vec, 0, tries)
	for range tries {
		p := vec{c.rng.float(), c.rng.float()}.times(c.tile)
		if s.patches == nil || c.rng.chance(ease(s.bare, s.full, s.patches.at(p))) {
			places = append(places, p)
		}
	}
	return places
}
