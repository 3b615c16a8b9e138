package heightmap

import (
	"image"
	"math"

	"github.com/terrain/terrain/internal/base/exact"
	"github.com/terrain/terrain/internal/base/work"
)

// Blur smooths g in place by a Gaussian whose standard deviation is radius
// metres. It reads three times that far, rounded up to whole cells, and repeats
// the edge beyond the grid. Its time grows with the radius, which is capped at
// the grid's longer side.
func (g *Grid) Blur(radius float64) {
	sigma := min(radius/g.Cell, float64(max(g.Rect.Dx(), g.Rect.Dy())))
	if !(sigma > 0) {
		return
	}
	kernel := gaussian(sigma)
	reach := len(kernel)
	src := g.Clone()
	work.Rows(g.Rect.Min.Y, g.Rect.Max.Y, func(y int) {
		out := g.Row(y)
		for k, w := range kernel {
			above, below := src.Row(max(y-k-1, g.Rect.Min.Y)), src.Row(min(y+k+1, g.Rect.Max.Y-1))
			addDifferences(out, src.Row(y), above, below, w)
		}
		row := Grid{Rect: image.Rect(0, 0, len(out), 1), Data: out}
		line := row.Crop(image.Rect(-reach, 0, len(out)+reach, 1)).Data
		for k, w := range kernel {
			addDifferences(out, line[reach:], line[reach-k-1:], line[reach+k+1:], w)
		}
	})
}

// addDifferences adds one pair of the kernel's taps to out. It sums differences from the
// centre, so that level ground stays exactly level.
func addDifferences(out, centre, a, b []float32, w float32) {
	centre, a, b = centre[:len(out)], a[:len(out)], b[:len(out)]
	for i, c := range centre {
		out[i] += float32(w * ((a[i] - c) + (b[i] - c)))
	}
}

// gaussian returns the weights at distances 1, 2, 3 and so on.
func gaussian(sigma float64) []float32 {
	kernel, sum := make([]float32, int(math.Ceil(3*sigma))), float32(1)
	for k := range kernel {
		d := float64(k+1) / sigma
		kernel[k] = float32(exact.Exp(-d * d / 2))
		sum += kernel[k] + kernel[k]
	}
	for k := range kernel {
		kernel[k] /= sum
	}
	return kernel
}
