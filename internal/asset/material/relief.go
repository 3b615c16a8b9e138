package material

import (
	"encoding/binary"
	"image"
	"math"

	"github.com/terrain/terrain/internal/base/work"
)

func toByte(share float32) uint8 { return uint8(mad(unit(share), math.MaxUint8, 0.5)) }

// heightPicture stretches heights from black to white, and returns the metres between the two.
func heightPicture(z *field) (*image.Gray16, float64) {
	low, high := z.values[0], z.values[0]
	for _, v := range z.values {
		if v < low {
			low = v
		} else if v > high {
			high = v
		}
	}
	relief := max(high-low, mm) // level ground has no range to stretch
	m := image.NewGray16(image.Rect(0, 0, z.size, z.size))
	work.Rows(0, z.size, func(y int) {
		for x, v := range z.row(y) {
			binary.BigEndian.PutUint16(m.Pix[y*m.Stride+2*x:], uint16(mad((v-low)/relief, math.MaxUint16, 0.5)))
		}
	})
	return m, float64(relief)
}

// gradient returns the rise per metre, rightwards and downwards, at column x of the middle of three rows.
func (f *field) gradient(above, row, below []float32, x int) vec {
	return vec{row[wrap(x+1, f.size)] - row[wrap(x-1, f.size)], below[x] - above[x]}.times(f.perMetre / 2)
}

func normalPicture(z *field) *image.NRGBA {
	m := image.NewNRGBA(image.Rect(0, 0, z.size, z.size))
	work.Rows(0, z.size, func(y int) {
		above, row, below := z.row(y-1), z.row(y), z.row(y+1)
		for x := range row {
			rise := z.gradient(above, row, below, x)
			putNormal(m.Pix[y*m.Stride+4*x:], -rise.x, rise.y, 1)
		}
	})
	return m
}

// putNormal writes a direction, of any length but 0, as a pixel.
func putNormal(pixel []uint8, right, up, out float32) {
	half := 0.5 / sqrt(mad(right, right, mad(up, up, float32(out*out))))
	pixel[0], pixel[1] = toByte(mad(right, half, 0.5)), toByte(mad(up, half, 0.5))
	pixel[2], pixel[3] = toByte(mad(out, half, 0.5)), math.MaxUint8
}
