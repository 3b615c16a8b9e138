package model

import (
	"image"
	"math"

	"github.com/terrain/terrain/internal/base/exact"
)

// An impostor is a few cards that carry pictures of a model. Upright cards cross on its axis, for
// the view from the side. Tents, one above another, each show a slice of it from the air.
const (
	impostorCards  = 3
	impostorSlices = 3
	// The cards' pictures lie side by side, above a row of the slices' pictures.
	impostorSide = 256
	impostorCell = impostorSide / 3
)

// impostor returns a stand-in of at most 72 triangles for some parts.
func impostor(parts []Part) Part {
	s := newSnapshot(impostorSide, impostorSide)
	// Each side of a card has faces of its own, since engines flip the normals of back faces.
	p := Part{Skin: &Skin{Name: "far", Color: s.picture, Factor: white, Roughness: 0.9, Cutoff: leafCutoff, Translucent: true}}
	// A card shows only what is near it. Three pictures of the whole would be denser than the model.
	slab := mul(spread(parts), 0.36)
	for i := range impostorCards {
		box := image.Rect(i*impostorCell, 0, (i+1)*impostorCell, 2*impostorCell)
		v := newView(parts, heading(share(180*i, impostorCards), 0), up.scale(-1), box)
		s.draw(parts, v, -slab, slab)
		p.card(s, v)
	}
	low, high := Bounds(parts)
	thickness := (high[1] - low[1]) / impostorSlices
	for i := range impostorSlices {
		box := image.Rect(i*impostorCell, 2*impostorCell, (i+1)*impostorCell, impostorSide)
		v := newView(parts, vec{1, 0, 0}, vec{0, 0, 1}, box)
		floor := low[1] + mul(thickness, float32(i))
		s.draw(parts, v, floor, floor+thickness)
		p.tent(s, v, min(thickness, mul(slab, 1.2)))
	}
	bleed(s.picture)
	return p
}

// drawn returns the rectangle around all that was drawn within a box.
func (s *snapshot) drawn(box image.Rectangle) image.Rectangle {
	found := image.Rectangle{Min: box.Max, Max: box.Min}
	for y := box.Min.Y; y < box.Max.Y; y++ {
		for x := box.Min.X; x < box.Max.X; x++ {
			if s.picture.Pix[y*s.picture.Stride+4*x+3] != 0 {
				found.Min.X, found.Min.Y = min(found.Min.X, x), min(found.Min.Y, y)
				found.Max.X, found.Max.Y = max(found.Max.X, x+1), y+1
			}
		}
	}
	return found
}

func (s *snapshot) uv(x, y float32) [2]float32 {
	return [2]float32{x / float32(s.picture.Rect.Dx()), y / float32(s.picture.Rect.Dy())}
}

// card adds both sides of an upright card, trimmed to its picture. Its normals are a dome's.
func (p *Part) card(s *snapshot, v view) {
	const gap = 0.001 // between the sides, for renderers that draw back faces regardless
	whole := s.drawn(v.box)
	if whole.Dx() < 2 || whole.Dy() < 2 {
		return
	}
	waist := (whole.Min.Y + whole.Max.Y) / 2
	rows := [3]int{whole.Max.Y, waist, whole.Min.Y}
	spans := [3][2]float32{s.taper(whole, waist, whole.Max.Y-1), {float32(whole.Min.X), float32(whole.Max.X)}, s.taper(whole, waist, whole.Min.Y)}
	rises := [3]float32{0.1, 0.5, 1.3}
	for _, sign := range [2]float32{1, -1} {
		front := v.toward.scale(sign)
		for i, y := range rows {
			for _, aside := range [3]float32{-sign, 0, sign} {
				x := lerp(spans[i][0], spans[i][1], mul(aside+1, 0.5))
				normal := v.right.unit().scale(mul(aside, 0.8)).along(front, 1-mul(exact.Abs(aside), 0.6)).along(up, rises[i]).unit()
				p.vertex(v.unproject(x, float32(y)).along(front, gap), normal, s.uv(x, float32(y)), white)
			}
		}
		p.stitch(len(rows), 3)
	}
}

// taper returns the narrowest span at the row end that keeps the picture whole, given that the
// card has the picture's full width at the row waist.
func (s *snapshot) taper(whole image.Rectangle, waist, end int) [2]float32 {
	middle := share(whole.Min.X+whole.Max.X, 2)
	span := [2]float32{middle - 1, middle + 1}
	for y := min(waist, end); y <= max(waist, end); y++ {
		if row := s.drawn(image.Rect(whole.Min.X, y, whole.Max.X, y+1)); !row.Empty() && y != waist {
			stretch := share(end-waist, y-waist)
			span[0] = min(span[0], lerp(float32(whole.Min.X), float32(row.Min.X), stretch))
			span[1] = max(span[1], lerp(float32(whole.Max.X), float32(row.Max.X), stretch))
		}
	}
	return span
}

// tent adds a low cone of some thickness at the mean height of what a view from above shows.
func (p *Part) tent(s *snapshot, v view, thickness float32) {
	box := s.drawn(v.box)
	if box.Empty() {
		return
	}
	var sum, count float32
	for y := box.Min.Y; y < box.Max.Y; y++ {
		for x := box.Min.X; x < box.Max.X; x++ {
			if i := y*s.picture.Rect.Dx() + x; s.picture.Pix[4*i+3] != 0 {
				sum, count = sum+s.nearness[i], count+1
			}
		}
	}
	corner := func(east, south, rise float32) uint32 {
		x := lerp(float32(box.Min.X), float32(box.Max.X), mul(east+1, 0.5))
		y := lerp(float32(box.Min.Y), float32(box.Max.Y), mul(south+1, 0.5))
		at := v.unproject(x, y).along(up, sum/count+mul(rise, thickness))
		return p.vertex(at, vec{east, 0.75, south}.unit(), s.uv(x, y), white)
	}
	const sides, cut = 8, math.Sqrt2 - 0.9 // an octagon a little fuller than the regular one
	apex := corner(0, 0, 0.45)
	for i, at := range [sides][2]float32{{1, -cut}, {cut, -1}, {-cut, -1}, {-1, -cut}, {-1, cut}, {-cut, 1}, {cut, 1}, {1, cut}} {
		p.Triangles = append(p.Triangles, [3]uint32{apex, corner(at[0], at[1], -0.4), apex + 1 + uint32(i+1)%sides})
	}
}
