package export

import (
	"image"

	"golang.org/x/image/draw"
)

// stretchPicture returns a map at another size.
func stretchPicture(m image.Image, kind MapKind, size image.Point) image.Image {
	if kind == Splat {
		return stretchSplat(m.(*image.NRGBA), size)
	}
	if size == m.Bounds().Size() {
		return m
	}
	var out draw.Image = image.NewNRGBA(image.Rectangle{Max: size})
	if _, gray := m.(*image.Gray16); gray {
		out = image.NewGray16(out.Bounds())
	}
	draw.BiLinear.Scale(out, out.Bounds(), m, m.Bounds(), draw.Src, nil)
	return out
}

// stretchSplat copies the nearest pixel, so that weights still sum to 255 and
// the fourth is not taken for opacity.
func stretchSplat(m *image.NRGBA, size image.Point) *image.NRGBA {
	from := m.Rect.Size()
	if size == from {
		return m
	}
	nearest := func(i, from, to int) int { return (i*(from-1) + (to-1)/2) / (to - 1) }
	out := image.NewNRGBA(image.Rectangle{Max: size})
	for y := range size.Y {
		row := m.Rect.Min.Y + nearest(y, from.Y, size.Y)
		for x := range size.X {
			out.SetNRGBA(x, y, m.NRGBAAt(m.Rect.Min.X+nearest(x, from.X, size.X), row))
		}
	}
	return out
}
