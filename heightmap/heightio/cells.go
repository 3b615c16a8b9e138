package heightio

import (
	"image"
	"math"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/internal/base/exact"
	"github.com/terrain/terrain/internal/base/work"
)

// makeSquare resamples the axis with the shorter cells to the length of the
// other's, so the grid never grows. The corners stay where they are.
func (m *raster) makeSquare() {
	m.Cell = max(m.cellX, m.cellY)
	samples := func(n int, cell float64) int { return max(2, 1+int(math.Round(float64(n-1)*cell/m.Cell))) }
	from := m.Rect.Size()
	to := image.Pt(samples(from.X, m.cellX), samples(from.Y, m.cellY))
	if to == from {
		return
	}
	out := heightmap.New(image.Rectangle{Max: to}, m.Cell)
	work.Rows(0, to.Y, func(y int) {
		row := out.Row(y)
		for x := range row {
			if to.X != from.X {
				row[x] = line{m.Row(y), 1, from.X}.shrunk(x, to.X)
			} else {
				row[x] = line{m.Data[x:], from.X, from.Y}.shrunk(y, to.Y)
			}
		}
	})
	m.Grid = out
	m.notef("cells of %.4g by %.4g m were resampled to squares of %.4g m, from %d×%d samples to %d×%d",
		m.cellX, m.cellY, m.Cell, from.X, from.Y, to.X, to.Y)
}

// A line is a row or column of a grid.
type line struct {
	data           []float32
	stride, length int
}

// shrunk returns sample i of the line when it is resampled to n samples. It averages
// one point for each old cell that the new cell covers.
func (l line) shrunk(i, n int) float32 {
	if i == 0 || i == n-1 {
		return l.data[min(i, 1)*(l.length-1)*l.stride]
	}
	step := float64(l.length-1) / float64(n-1)
	points, sum := math.Round(step), 0.0
	for k := 0.5; k < points; k++ {
		sum += l.at(float64((float64(i) - 0.5 + k/points) * step))
	}
	return float32(sum / points)
}

// at interpolates with a Catmull-Rom spline, which leaves no stripes in a hillshade. The result
// is clamped between the two nearest samples, so that a flat sea stays flat up to a cliff.
func (l line) at(position float64) float64 {
	i := min(int(position), l.length-2)
	t := position - float64(i)
	b, c := float64(l.data[i*l.stride]), float64(l.data[(i+1)*l.stride])
	a, d := b+(b-c), c+(c-b) // beyond the ends, the slope carries on
	if i > 0 {
		a = float64(l.data[(i-1)*l.stride])
	}
	if i+2 < l.length {
		d = float64(l.data[(i+2)*l.stride])
	}
	bend := exact.Lerp((a-b)+(c-b), (b-c)+(d-c), t)
	return exact.Clamp(exact.Lerp(b, c, t)-float64(bend*t*(1-t)/2), min(b, c), max(b, c))
}
