package model

import (
	"cmp"
	"image"
	"math"
	"slices"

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
	return &snapshot{image.NewNRGBA(image.Rect(0, 0, width, height)), slices.Repeat([]float32{-math.MaxFloat32}, width*height), gamma()}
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

// A slope is a value that changes steadily across a triangle's picture.
type slope struct{ first, right, down float32 }

// at takes a place relative to the triangle's first corner.
func (s slope) at(x, y float32) float32 { return s.first + mul(s.right, x) + mul(s.down, y) }

// clip narrows a run of steps to the right of a place, to those at which the value is positive.
func (s slope) clip(x, y, from, to float32) (float32, float32) {
	switch value := s.at(x, y); {
	case s.right > 0:
		return max(from, 1-value/s.right), to
	case s.right < 0:
		return from, min(to, 1-value/s.right)
	case value < 0:
		return 0, 0
	}
	return from, to
}

// triangle draws in scalars, since this loop is most of the time that a tree takes.
func (s *snapshot) triangle(part *Part, t [3]uint32, a, b, c vec, box image.Rectangle) {
	abx, aby, acx, acy := b[0]-a[0], b[1]-a[1], c[0]-a[0], c[1]-a[1]
	area := mul(abx, acy) - mul(aby, acx)
	left, right := max(int(min(a[0], b[0], c[0])+0.5), box.Min.X), min(int(max(a[0], b[0], c[0])+0.5), box.Max.X)
	top, bottom := max(int(min(a[1], b[1], c[1])+0.5), box.Min.Y), min(int(max(a[1], b[1], c[1])+0.5), box.Max.Y)
	if left >= right || top >= bottom || exact.Abs(area) < 1e-6 {
		return
	}
	weightB, weightC := slope{0, acy / area, -acx / area}, slope{0, -aby / area, abx / area}
	across := func(a, b, c float32) slope {
		return slope{a, mul(b-a, weightB.right) + mul(c-a, weightC.right), mul(b-a, weightB.down) + mul(c-a, weightC.down)}
	}
	weightA := across(1, 0, 0)
	skin, uvs, nearness := part.Skin, part.UVs, across(a[2], b[2], c[2])
	u, v := across(uvs[t[0]][0], uvs[t[1]][0], uvs[t[2]][0]), across(uvs[t[0]][1], uvs[t[1]][1], uvs[t[2]][1])
	var tint [3]slope
	for k, factor := range skin.Factor {
		tint[k] = across(mul(factor, part.Colors[t[0]][k]), mul(factor, part.Colors[t[1]][k]), mul(factor, part.Colors[t[2]][k]))
	}
	picture := cmp.Or(skin.Color, plain)
	width, height, cutoff := picture.Rect.Dx(), picture.Rect.Dy(), uint8(mul(skin.Cutoff, 255))
	for row := top; row < bottom; row++ {
		x, y, start := float32(left)+0.5-a[0], float32(row)+0.5-a[1], row*s.picture.Rect.Max.X
		from, to := weightA.clip(x, y, 0, float32(right-left))
		from, to = weightB.clip(x, y, from, to)
		from, to = weightC.clip(x, y, from, to)
		if !(from < to) {
			continue
		}
		for step := int(from); step < int(to); step++ {
			i, x := start+left+step, x+float32(step)
			if nearness.at(x, y) <= s.nearness[i] {
				continue
			}
			texel := (*[4]uint8)(picture.Pix[wrap(v.at(x, y), height)*picture.Stride+4*wrap(u.at(x, y), width):])
			if texel[3] < cutoff {
				continue
			}
			drawn := (*[4]uint8)(s.picture.Pix[4*i:])
			for k := range tint {
				drawn[k] = s.gamma.level(mul(s.gamma.toLinear[texel[k]], tint[k].at(x, y)))
			}
			drawn[3], s.nearness[i] = 255, nearness.at(x, y)
		}
	}
}

// plain stands for the picture of a skin that has none.
var plain = &image.NRGBA{Pix: []uint8{255, 255, 255, 255}, Stride: 4, Rect: image.Rect(0, 0, 1, 1)}

// wrap returns the texel at a coordinate of a picture that repeats.
func wrap(u float32, size int) int {
	if u < 0 || u >= 1 {
		u -= float32(math.Floor(float64(u)))
	}
	return min(max(int(mul(u, float32(size))), 0), size-1)
}
