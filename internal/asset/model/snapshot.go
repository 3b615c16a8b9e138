package model

import (
	"image"
	"math"

	"github.com/terrain/terrain/internal/base/exact"
)

// A view is a parallel projection onto a rectangle of a picture.
type view struct {
	// right and down give texels for each metre, and toward points at the viewer.
	right, down, toward vec
	offset              vec
	box                 image.Rectangle
}

// newView frames some parts in a rectangle, and leaves a clear margin for mipmaps.
func newView(parts []Part, right, down vec, box image.Rectangle) view {
	const margin = 2
	v := view{right: right, down: down, toward: down.cross(right), box: box}
	low, high := grey(math.MaxFloat32), grey(-math.MaxFloat32)
	for _, part := range parts {
		for _, p := range part.Positions {
			x, y := right.dot(p), down.dot(p)
			low[0], low[1], high[0], high[1] = min(low[0], x), min(low[1], y), max(high[0], x), max(high[1], y)
		}
	}
	const thinnest = 1e-4 // a flat model is seen edge on
	xScale, yScale := float32(box.Dx()-2*margin)/max(high[0]-low[0], thinnest), float32(box.Dy()-2*margin)/max(high[1]-low[1], thinnest)
	v.right, v.down = right.scale(xScale), down.scale(yScale)
	v.offset = vec{float32(box.Min.X+margin) - mul(low[0], xScale), float32(box.Min.Y+margin) - mul(low[1], yScale)}
	return v
}

// project returns a point's place in the picture, and its nearness.
func (v *view) project(p vec) vec {
	return vec{v.right.dot(p) + v.offset[0], v.down.dot(p) + v.offset[1], v.toward.dot(p)}
}

// unproject returns the point at a place in the picture that has no nearness.
func (v *view) unproject(x, y float32) vec {
	return v.right.scale((x-v.offset[0])/v.right.dot(v.right)).along(v.down, (y-v.offset[1])/v.down.dot(v.down))
}

// A snapshot is a picture of the albedo of some parts, with no lighting. It takes one sample of
// a skin for each texel, so that the share of holes stays true at any scale.
type snapshot struct {
	picture  *image.NRGBA
	nearness []float32
	gamma    *srgb
}

func newSnapshot(width, height int) *snapshot {
	return &snapshot{image.NewNRGBA(image.Rect(0, 0, width, height)), make([]float32, width*height), gamma()}
}

// draw adds the triangles whose first corners are within a range of nearness.
func (s *snapshot) draw(parts []Part, v view, from, to float32) {
	var places []vec
	for _, part := range parts {
		places = places[:0]
		for _, p := range part.Positions {
			places = append(places, v.project(p))
		}
		for _, t := range part.Triangles {
			if nearness := places[t[0]][2]; nearness >= from && nearness < to {
				s.triangle(&part, t, places[t[0]], places[t[1]], places[t[2]], v.box)
			}
		}
	}
}

func (s *snapshot) drawAll(parts []Part, v view) { s.draw(parts, v, -math.MaxFloat32, math.MaxFloat32) }

func (s *snapshot) triangle(part *Part, t [3]uint32, a, b, c vec, box image.Rectangle) {
	ab, ac := b.sub(a), c.sub(a)
	area := mul(ab[0], ac[1]) - mul(ab[1], ac[0])
	if exact.Abs(area) < 1e-6 {
		return
	}
	// A texel has weights wb and wc for the corners b and c, which change steadily across the picture.
	bx, by, cx, cy := ac[1]/area, -ac[0]/area, -ab[1]/area, ab[0]/area
	left, right := max(int(min(a[0], b[0], c[0])+0.5), box.Min.X), min(int(max(a[0], b[0], c[0])+0.5), box.Max.X)
	top, bottom := max(int(min(a[1], b[1], c[1])+0.5), box.Min.Y), min(int(max(a[1], b[1], c[1])+0.5), box.Max.Y)
	for y := top; y < bottom; y++ {
		dx, dy := float32(left)+0.5-a[0], float32(y)+0.5-a[1]
		wb, wc := mul(bx, dx)+mul(by, dy), mul(cx, dx)+mul(cy, dy)
		for i := y*s.picture.Rect.Max.X + left; i < y*s.picture.Rect.Max.X+right; i, wb, wc = i+1, wb+bx, wc+cx {
			if wb < 0 || wc < 0 || wb+wc > 1 {
				continue
			}
			nearness := a[2] + mul(wb, ab[2]) + mul(wc, ac[2])
			if s.picture.Pix[4*i+3] != 0 && nearness <= s.nearness[i] {
				continue
			}
			if color, ok := s.albedo(part, t, vec{1 - wb - wc, wb, wc}); ok {
				s.nearness[i] = nearness
				setOpaque(s.picture, i, s.gamma.encode(color))
			}
		}
	}
}

// albedo returns a triangle's colour where its corners have some weights, unless there is a hole.
func (s *snapshot) albedo(part *Part, t [3]uint32, weights vec) (color vec, ok bool) {
	color = part.Skin.Factor
	if picture := part.Skin.Color; picture != nil {
		a, b, c := &part.UVs[t[0]], &part.UVs[t[1]], &part.UVs[t[2]]
		x, y := wrap(weights.dot(vec{a[0], b[0], c[0]}), picture.Rect.Dx()), wrap(weights.dot(vec{a[1], b[1], c[1]}), picture.Rect.Dy())
		texel := picture.Pix[y*picture.Stride+4*x:]
		if float32(texel[3]) < mul(part.Skin.Cutoff, 255) {
			return color, false
		}
		color = color.times(s.gamma.decode(texel))
	}
	if c := part.Colors; c != nil {
		color = color.times(vec(c[t[0]]).scale(weights[0]).along(c[t[1]], weights[1]).along(c[t[2]], weights[2]))
	}
	return color, true
}

// wrap returns the texel at a coordinate of a picture that repeats.
func wrap(u float32, size int) int {
	return min(max(int(mul(u-float32(math.Floor(float64(u))), float32(size))), 0), size-1)
}

// settle scales a model to be 1 m tall, and measures its spread and colour.
func (m *Model) settle() *Model {
	_, high := bounds(m.Levels[0])
	for _, level := range m.Levels {
		for _, part := range level {
			for i, p := range part.Positions {
				part.Positions[i] = vec{p[0] / high[1], min(p[1]/high[1], 1), p[2] / high[1]}
			}
		}
	}
	m.TrunkRadius /= high[1]
	return m.measure()
}

// measure sets a model's spread, and its colour as seen from a hillside.
func (m *Model) measure() *Model {
	const side = 40
	for _, level := range m.Levels {
		m.Spread = max(m.Spread, spread(level))
	}
	s := newSnapshot(side, side)
	s.drawAll(m.Levels[0], newView(m.Levels[0], heading(30, 0), heading(120, -55), s.picture.Rect))
	m.Color = meanOf(s.picture)
	return m
}
