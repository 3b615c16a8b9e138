package picture

import (
	"image"
	"image/color"
	"image/draw"

	"golang.org/x/image/font"
	"golang.org/x/image/font/gofont/gomedium"
	"golang.org/x/image/font/opentype"
	"golang.org/x/image/math/fixed"
)

// A Sheet is a grid of labelled pictures.
type Sheet struct {
	*image.NRGBA
	cell    image.Point
	columns int
	face    font.Face
}

const gutter = 4

// NewSheet returns an empty sheet with room for count pictures of the size cell.
func NewSheet(cell image.Point, columns, count int) *Sheet {
	rows := (count + columns - 1) / columns
	s := &Sheet{NRGBA: image.NewNRGBA(image.Rect(0, 0, columns*(cell.X+gutter)-gutter, rows*(cell.Y+gutter)-gutter)), cell: cell, columns: columns}
	draw.Draw(s, s.Rect, image.NewUniform(color.Gray{24}), image.Point{}, draw.Src)
	typeface, _ := opentype.Parse(gomedium.TTF) // the font is built in, and valid
	s.face, _ = opentype.NewFace(typeface, &opentype.FaceOptions{Size: max(float64(cell.X)/28, 13), DPI: 72})
	return s
}

// Put draws the i-th picture, with a label in its lower left corner.
func (s *Sheet) Put(i int, m image.Image, label string) {
	at := image.Pt(i%s.columns*(s.cell.X+gutter), i/s.columns*(s.cell.Y+gutter))
	cell := s.SubImage(image.Rectangle{at, at.Add(s.cell)}).(*image.NRGBA)
	draw.Draw(cell, cell.Rect, m, m.Bounds().Min, draw.Src)

	metrics, corner := s.face.Metrics(), image.Pt(at.X, cell.Rect.Max.Y)
	pad := metrics.Descent.Ceil()
	plate := image.Rect(0, -metrics.Height.Ceil()-2*pad, font.MeasureString(s.face, label).Ceil()+4*pad, 0).Add(corner)
	draw.Draw(cell, plate, image.NewUniform(color.NRGBA{A: 160}), image.Point{}, draw.Over)
	pen := font.Drawer{Dst: cell, Src: image.White, Face: s.face, Dot: fixed.P(corner.X+2*pad, corner.Y-2*pad)}
	pen.DrawString(label)
}
