package material

import (
	"math"
	"testing"

	"github.com/terrain/terrain/internal/base/exact"
)

// plainCanvas is black and level, 1 m a side, and puts no marks on things.
func plainCanvas(t *testing.T, size int) *canvas {
	c := newCanvas(t.Context(), Info{Tile: 1}, size, 1)
	clear(c.grain.values)
	clear(c.mottle.values)
	return c
}

func whiteStick(from, to vec, radius float32) []strand {
	s := newStrand(from, to, 0, span{radius, radius})
	s.root, s.tip = rgb{1, 1, 1}, rgb{1, 1, 1}
	return []strand{s}
}

func TestAThingCoversItsTrueAreaAtEverySize(t *testing.T) {
	const length = 0.5
	for _, size := range []int{MinSize, oddSize, 512} {
		for _, toward := range []vec{{1, 0}, {0, 1}, {0.6, -0.8}, {-0.28, 0.96}} {
			for _, radius := range []float32{0.4 * mm, 2 * mm, 2 * cm} {
				c, from := plainCanvas(t, size), vec{0.9013, 0.8027}
				draw(c, whiteStick(from, from.plus(toward.times(length)), radius))
				var area float32
				for _, texel := range c.texels {
					area += texel.color.g * c.pixel * c.pixel
				}
				if want := 2 * radius * length; math.Abs(float64(area/want-1)) > 0.03 {
					t.Errorf("at %d pixels a stick of radius %g towards %v covers %g m², want %g", size, radius, toward, area, want)
				}
			}
		}
	}
}

func TestAThingOverACornerComesBackWhole(t *testing.T) {
	middle, corner := plainCanvas(t, MinSize), plainCanvas(t, MinSize)
	draw(middle, whiteStick(vec{0.3, 0.4}, vec{0.7, 0.65}, 6*cm))
	draw(corner, whiteStick(vec{0.8, -0.1}, vec{1.2, 0.15}, 6*cm))
	for i, want := range middle.texels {
		x, y := (i+MinSize/2)%MinSize, (i/MinSize+MinSize/2)%MinSize
		if got := corner.texels[y*MinSize+x]; exact.Abs(got.color.g-want.color.g) > 1e-3 {
			t.Fatalf("(%d, %d) is %v, want %v", x, y, got, want)
		}
	}
}

func TestStonesLieOnOneAnother(t *testing.T) {
	c, kind := plainCanvas(t, MinSize), stones{size: span{20 * cm, 20 * cm}, flatness: span{0.4, 0.4}, colors: shades(0, 0), worn: true}
	heap, place := c.heap(), vec{0.5, 0.5}
	lower, upper := kind.shape(c.rng, place), kind.shape(c.rng, place)
	lower.settle(heap, c.rng)
	heap.paintRows(&lower, new(stroke), 0, heap.size)
	upper.settle(heap, c.rng)
	if lower.base != 0 || exact.Abs(upper.base/lower.thickness-1) > 0.2 {
		t.Errorf("they rest at %g m and %g m, want 0 and %g", lower.base, upper.base, lower.thickness)
	}
}

func TestShadingDarkensOnlyHollows(t *testing.T) {
	c := plainCanvas(t, MinSize)
	pit := MinSize*100 + 100
	for i := range c.texels {
		c.texels[i].color = rgb{1, 1, 1}
	}
	c.texels[pit].z = -5 * cm
	shading{reach: 5 * cm, depth: 0.8}.paint(c)
	for i, texel := range c.texels {
		want := float32(1)
		if i == pit {
			want = 0.2
		}
		if exact.Abs(texel.color.g-want) > 0.01 {
			t.Fatalf("texel %d has %g of the light, want %g", i, texel.color.g, want)
		}
	}
}
