package testbed

import (
	"image"
	"image/color"
	"iter"
	"math"
	"slices"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/internal/base/fixture"
)

// SamplesOf visits a rectangle row by row.
func SamplesOf(r image.Rectangle) iter.Seq[image.Point] {
	return func(yield func(image.Point) bool) {
		for i := range r.Dx() * r.Dy() {
			if !yield(r.Min.Add(image.Pt(i%r.Dx(), i/r.Dx()))) {
				return
			}
		}
	}
}

// Same reports whether two grids hold the same bits.
func Same(a, b *heightmap.Grid) bool { return fixture.Hash(a.Data) == fixture.Hash(b.Data) }

// Difference returns the root mean square of a − b.
func Difference(a, b *heightmap.Grid) float64 {
	var sum float64
	for i, z := range a.Data {
		sum += float64(z-b.Data[i]) * float64(z-b.Data[i])
	}
	return math.Sqrt(sum / float64(len(a.Data)))
}

// SamePixels compares all of part with the pixels of whole from the given corner.
func SamePixels(part, whole image.Image, corner image.Point) bool {
	r := part.Bounds()
	for y := range r.Dy() {
		for x := range r.Dx() {
			if part.At(r.Min.X+x, r.Min.Y+y) != whole.At(corner.X+x, corner.Y+y) {
				return false
			}
		}
	}
	return true
}

// QuantileOf returns the value that a share of the others lie below, or NaN for no values.
func QuantileOf(values []float32, share float64) float64 {
	if len(values) == 0 {
		return math.NaN()
	}
	return float64(slices.Sorted(slices.Values(values))[int(share*float64(len(values)-1))])
}

// BlurredBy returns a blurred copy.
func BlurredBy(g *heightmap.Grid, metres float64) *heightmap.Grid {
	out := g.Clone()
	out.Blur(metres)
	return out
}

// BumpsOf returns how far each sample stands above the ground within about a cell of it.
func BumpsOf(g *heightmap.Grid) *heightmap.Grid { return Minus(g, BlurredBy(g, g.Cell)) }

// PartOf returns the window between shares of the way east and south, with its corner at (0, 0).
func PartOf(g *heightmap.Grid, west, north, east, south float64) *heightmap.Grid {
	w, h := float64(g.Rect.Dx()-1), float64(g.Rect.Dy()-1)
	part := g.Crop(image.Rect(int(west*w), int(north*h), int(east*w)+1, int(south*h)+1))
	part.Rect = part.Rect.Sub(part.Rect.Min)
	return part
}

// Positive is a condition for ShareOf.
func Positive(v float32) bool { return v > 0 }

// GridOf returns a grid of a function of column and row.
func GridOf(size image.Point, at func(x, y int) float32) *heightmap.Grid {
	return fixture.Grid(size.X, size.Y, 1, func(x, y float64) float64 { return float64(at(int(x), int(y))) })
}

// Minus returns a − b.
func Minus(a, b *heightmap.Grid) *heightmap.Grid {
	out := a.Clone()
	for i, z := range b.Data {
		out.Data[i] -= z
	}
	return out
}

// MeanOf is NaN for no values, which every Want function refuses.
func MeanOf(values []float32) (mean float64) {
	for _, v := range values {
		mean += float64(v)
	}
	return mean / float64(len(values))
}

// RootMeanSquare is NaN for no values.
func RootMeanSquare(values []float32) float64 {
	var sum float64
	for _, v := range values {
		sum += float64(v) * float64(v)
	}
	return math.Sqrt(sum / float64(len(values)))
}

// MedianOf returns the middle value.
func MedianOf(values []float32) float32 { return slices.Sorted(slices.Values(values))[len(values)/2] }

// ShareOf returns the fraction of the values for which a condition holds.
func ShareOf(values []float32, holds func(v float32) bool) float64 {
	count := 0
	for _, v := range values {
		if holds(v) {
			count++
		}
	}
	return float64(count) / float64(len(values))
}

// ValuesWhere returns g's samples at the places where by's value is from lo to hi.
func ValuesWhere(g, by *heightmap.Grid, lo, hi float32) (values []float32) {
	for i, v := range by.Data {
		if v >= lo && v <= hi {
			values = append(values, g.Data[i])
		}
	}
	return values
}

// RisesOf returns how much each value exceeds the one before.
func RisesOf(values []float32) (rises []float32) {
	for i, v := range values[1:] {
		rises = append(rises, v-values[i])
	}
	return rises
}

// StepAcross returns the typical difference between samples that are dx columns and dy rows apart.
func StepAcross(g *heightmap.Grid, dx, dy int) float64 {
	size := g.Rect.Size().Sub(image.Pt(dx, dy))
	return RootMeanSquare(GridOf(size, func(x, y int) float32 { return g.At(x+dx, y+dy) - g.At(x, y) }).Data)
}

// ChannelOf returns red (0), green (1), blue (2) or alpha (3), from 0 to 1.
func ChannelOf(m image.Image, channel int) *heightmap.Grid {
	return GridOf(m.Bounds().Size(), func(x, y int) float32 {
		c := color.NRGBAModel.Convert(m.At(x, y)).(color.NRGBA)
		return float32([4]uint8{c.R, c.G, c.B, c.A}[channel]) / 255
	})
}

// Colours for WantColor.
var (
	OpaqueRed   = [4]uint8{255, 0, 0, 255}
	OpaqueGreen = [4]uint8{0, 255, 0, 255}
	OpaqueBlue  = [4]uint8{0, 0, 255, 255}
)

// OpaqueGray returns a gray for WantColor.
func OpaqueGray(v uint8) [4]uint8 { return [4]uint8{v, v, v, 255} }

// Gray returns the brightness of a pixel.
func Gray(m image.Image, x, y int) float64 {
	return float64(color.GrayModel.Convert(m.At(x, y)).(color.Gray).Y)
}

// PictureChange returns how much a's pixels differ, on average, from b's at an offset that wraps.
func PictureChange(a, b image.Image, dx int) (mean float64) {
	size := a.Bounds().Size()
	for i := range size.X * size.Y {
		mean += math.Abs(Gray(a, i%size.X, i/size.X)-Gray(b, (i%size.X+dx)%size.X, i/size.X)) / float64(size.X*size.Y)
	}
	return mean
}
