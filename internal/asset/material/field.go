package material

import (
	"github.com/terrain/terrain/internal/base/exact"
	"github.com/terrain/terrain/internal/base/work"
)

// A field is a square grid of numbers that covers one tile, and repeats.
type field struct {
	size     int
	perMetre float32
	values   []float32
}

func newField(size int, tile float32) *field {
	return &field{size, float32(size) / tile, make([]float32, size*size)}
}

// wrap returns i modulo n, and is quickest where i is in range already.
func wrap(i, n int) int {
	for i < 0 {
		i += n
	}
	for i >= n {
		i -= n
	}
	return i
}

func (f *field) row(y int) []float32 { return f.values[wrap(y, f.size)*f.size:][:f.size] }

// at interpolates the field at a place, in metres.
func (f *field) at(p vec) float32 {
	x, y := mad(p.x, f.perMetre, -0.5), mad(p.y, f.perMetre, -0.5)
	left, top := floor(x), floor(y)
	tx, ty := x-float32(left), y-float32(top)
	above, below := f.row(top), f.row(top+1)
	left, right := wrap(left, f.size), wrap(left+1, f.size)
	return exact.Bilinear(above[left], above[right], below[left], below[right], tx, ty)
}

// scaled multiplies the field in place.
func (f *field) scaled(gain float32) *field {
	work.Runs(len(f.values), func(from, to int) {
		for i := from; i < to; i++ {
			f.values[i] *= gain
		}
	})
	return f
}

func (f *field) mean() float32 {
	sum := 0.0
	for _, v := range f.values {
		sum += float64(v)
	}
	return float32(sum / float64(len(f.values)))
}

// blank returns zeros over the same tile.
func (f *field) blank(size int) *field { return newField(size, float32(f.size)/f.perMetre) }

// like returns a field of the same tile with size samples a side, each set by value.
func (f *field) like(size int, value func(x, y int) float32) *field {
	out := f.blank(size)
	work.Rows(0, size, func(y int) {
		for x, row := 0, out.row(y); x < size; x++ {
			row[x] = value(x, y)
		}
	})
	return out
}

func (f *field) get(x, y int) float32 { return f.row(y)[wrap(x, f.size)] }

// resized interpolates the field, which is also a fair filter for sizes down to a half.
func (f *field) resized(size int) *field {
	step := float32(f.size) / f.perMetre / float32(size)
	return f.like(size, func(x, y int) float32 { return f.at(vec{float32(x) + 0.5, float32(y) + 0.5}.times(step)) })
}

func (f *field) add(other *field, share float32) {
	work.Runs(len(f.values), func(from, to int) {
		for i := from; i < to; i++ {
			f.values[i] = mad(other.values[i], share, f.values[i])
		}
	})
}
