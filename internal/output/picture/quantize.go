package picture

import (
	"cmp"
	"image"
	"image/color"
	"math"
	"slices"

	"github.com/terrain/terrain/internal/base/work"
)

// A sample is a subset of the colours of some pictures, from which a palette is chosen.
type sample struct {
	colors   [][3]int32
	hasClear bool
}

func (s *sample) add(m *image.NRGBA) error {
	const most = 40_000
	width, pixels := m.Rect.Dx(), m.Rect.Dx()*m.Rect.Dy()
	for i := 0; i < pixels; i += pixels/most | 1 {
		c := m.NRGBAAt(m.Rect.Min.X+i%width, m.Rect.Min.Y+i/width)
		if c.A > 0 {
			s.colors = append(s.colors, [3]int32{int32(c.R), int32(c.G), int32(c.B)})
		}
	}
	s.hasClear = s.hasClear || !m.Opaque()
	return nil
}

// A box is a cluster of colours.
type box struct {
	colors [][3]int32
	mean   [3]int64
	axis   int   // along which they differ most
	spread int64 // their squared distance from the mean on that axis
}

func newBox(colors [][3]int32) box {
	b, n := box{colors: colors}, int64(max(len(colors), 1))
	for axis := range b.mean {
		var sum, squares int64
		for _, c := range colors {
			sum, squares = sum+int64(c[axis]), squares+int64(c[axis]*c[axis])
		}
		b.mean[axis] = (sum + n/2) / n
		if spread := squares - sum*sum/n; spread > b.spread {
			b.axis, b.spread = axis, spread
		}
	}
	return b
}

// split cuts the box at its mean, a variant of Heckbert's median cut (1982).
func (b box) split() (box, box) {
	slices.SortFunc(b.colors, func(p, q [3]int32) int { return cmp.Or(cmp.Compare(p[b.axis], q[b.axis]), slices.Compare(p[:], q[:])) })
	at := slices.IndexFunc(b.colors, func(c [3]int32) bool { return int64(c[b.axis]) >= b.mean[b.axis] && c[b.axis] > b.colors[0][b.axis] })
	return newBox(b.colors[:at]), newBox(b.colors[at:])
}

// cubeBits is the precision of each channel when a colour is looked up.
const cubeBits = 6

// A quantizer maps colours to a palette, whose last entry is clear if hasClear.
type quantizer struct {
	palette  color.Palette
	hasClear bool
	nearest  [1 << (3 * cubeBits)]uint8
}

func (s *sample) quantizer() *quantizer {
	boxes := []box{newBox(s.colors)}
	for len(boxes) < 255 {
		slices.SortStableFunc(boxes, func(a, b box) int { return cmp.Compare(b.spread, a.spread) })
		if boxes[0].spread == 0 {
			break
		}
		low, high := boxes[0].split()
		boxes = append(boxes[1:], low, high)
	}
	q := &quantizer{hasClear: s.hasClear}
	for _, b := range boxes {
		q.palette = append(q.palette, color.RGBA{uint8(b.mean[0]), uint8(b.mean[1]), uint8(b.mean[2]), 255})
	}
	if s.hasClear {
		q.palette = append(q.palette, color.RGBA{})
	}
	work.Rows(0, len(q.nearest), func(key int) {
		least := int64(math.MaxInt64)
		for i := range boxes {
			var distance int64
			for axis, mean := range &boxes[i].mean {
				d := int64(key>>(cubeBits*axis)&(1<<cubeBits-1))<<(8-cubeBits) + 1<<(7-cubeBits) - mean
				distance += d * d
			}
			if distance < least {
				least, q.nearest[key] = distance, uint8(i)
			}
		}
	})
	return q
}

var bayer = [4][4]int{{0, 8, 2, 10}, {12, 4, 14, 6}, {3, 11, 1, 9}, {15, 7, 13, 5}}

// dither maps m to the palette with ordered dithering. Error diffusion would crawl from frame to frame.
func (q *quantizer) dither(m *image.NRGBA) *image.Paletted {
	out := image.NewPaletted(image.Rectangle{Max: m.Rect.Size()}, q.palette)
	work.Rows(0, out.Rect.Dy(), func(y int) {
		for x := range out.Rect.Dx() {
			c, threshold := m.Pix[y*m.Stride+4*x:][:4], bayer[y%4][x%4]
			key := 0
			for axis, v := range c[:3] {
				key |= min(max(int(v)+threshold/2-4, 0), 255) >> (8 - cubeBits) << (cubeBits * axis)
			}
			index := q.nearest[key]
			if q.hasClear && int(c[3]) < 16*threshold+8 {
				index = uint8(len(q.palette) - 1)
			}
			out.Pix[y*out.Stride+x] = index
		}
	})
	return out
}
