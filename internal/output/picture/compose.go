package picture

import (
	"image"
	"image/color"
	"math"

	"github.com/terrain/terrain/internal/base/exact"
	"github.com/terrain/terrain/internal/base/work"
)

// eachPixel replaces every pixel of m.
func eachPixel(m *image.NRGBA, f func(x, y int) color.NRGBA) {
	work.Rows(m.Rect.Min.Y, m.Rect.Max.Y, func(y int) {
		for x := m.Rect.Min.X; x < m.Rect.Max.X; x++ {
			m.SetNRGBA(x, y, f(x, y))
		}
	})
}

// A mix is a weighted sum of colours, multiplied by their alpha.
type mix struct{ r, g, b, a float32 }

func (m mix) plus(c color.NRGBA, weight float32) mix {
	a := float32(weight * float32(c.A))
	return mix{m.r + float32(a*float32(c.R)), m.g + float32(a*float32(c.G)), m.b + float32(a*float32(c.B)), m.a + a}
}

func (m mix) color() color.NRGBA {
	if m.a <= 0 {
		return color.NRGBA{}
	}
	return color.NRGBA{uint8(m.r/m.a + 0.5), uint8(m.g/m.a + 0.5), uint8(m.b/m.a + 0.5), uint8(min(m.a+0.5, 255))}
}

// Fade multiplies the alpha of each pixel by a share from 0 to 1.
func Fade(m *image.NRGBA, share func(x, y int) float32) {
	eachPixel(m, func(x, y int) color.NRGBA {
		c := m.NRGBAAt(x, y)
		c.A = uint8(float32(float32(c.A)*share(x, y)) + 0.5)
		return c
	})
}

// Cover composites top, at the given opacity, over under, and stores the result in top.
// under has the same Rect, or is nil for a clear background.
func Cover(top, under *image.NRGBA, opacity float32) {
	if under == nil {
		Fade(top, func(_, _ int) float32 { return opacity })
		return
	}
	eachPixel(top, func(x, y int) color.NRGBA {
		c := top.NRGBAAt(x, y)
		return mix{}.plus(c, opacity).plus(under.NRGBAAt(x, y), 1-opacity*float32(c.A)/255).color()
	})
}

// Displace returns a picture in which each pixel is read from m at the given offset from its own
// position. m starts at (0, 0). Beyond its edges it repeats if wrap is set, and is mirrored if not.
func Displace(m *image.NRGBA, wrap bool, offset func(x, y int) (dx, dy float32)) *image.NRGBA {
	fold := func(i, n int) int {
		if i = exact.Mod(i, 2*n); wrap {
			return i % n
		}
		return min(i, 2*n-1-i)
	}
	split := func(at int, by float32) (whole int, weights [2]float32) {
		floor := float32(math.Floor(float64(by)))
		return at + int(floor), [2]float32{1 - (by - floor), by - floor}
	}
	out := image.NewNRGBA(m.Rect)
	eachPixel(out, func(x, y int) color.NRGBA {
		dx, dy := offset(x, y)
		left, across := split(x, dx)
		top, down := split(y, dy)
		var sum mix
		for k := range 4 {
			sum = sum.plus(m.NRGBAAt(fold(left+k%2, m.Rect.Dx()), fold(top+k/2, m.Rect.Dy())), across[k%2]*down[k/2])
		}
		return sum.color()
	})
	return out
}
