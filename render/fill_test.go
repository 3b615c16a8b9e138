package render

import (
	"image"
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"
)

// filled returns the hits of one triangle, number 1, on a tile of 8 by 8 samples.
func filled(corners trio) []hit {
	t := tile{rect: image.Rect(0, 0, 8, 8), hits: make([]hit, 64)}
	if covers := corners.box().within(boxOf(t.rect)); !covers.isEmpty() && corners.area() > 0 {
		t.fill(&corners, covers, 1)
	}
	return t.hits
}

// quarters draws places that often lie exactly on samples.
func quarters(t *rapid.T, lo, hi int32) int32 {
	return rapid.Int32Range(lo*4, hi*4).Draw(t, "at") * subOne / 4
}

func TestTrianglesThatShareEdgesCoverEachSampleOnce(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		// A fan around a point of the tile, whose triangles are small, large or some of each.
		far := func() int32 { return quarters(t, 9, 9<<rapid.IntRange(0, 14).Draw(t, "far")) }
		const middle = 4 * subOne
		hub := vertex{x: quarters(t, 0, 8), y: quarters(t, 0, 8)}
		rim := []vertex{{x: middle - far(), y: middle}, {x: middle, y: middle + far()}, {x: middle + far(), y: middle}, {x: middle, y: middle - far()}}
		var covered [64]int
		for i, corner := range rim {
			for j, h := range filled(trio{hub, corner, rim[(i+1)%4]}) {
				covered[j] += int(h.triangle())
			}
		}
		if slices.Min(covered[:]) != 1 || slices.Max(covered[:]) != 1 {
			t.Fatal(covered)
		}
	})
}

func TestATriangleCoversWhatIsInsideItAtTheNearnessOfItsPlane(t *testing.T) {
	plane := func(x, y int32) float64 { return 3 + float64(x)/(1<<16) - float64(y)/(1<<17) }
	rapid.Check(t, func(t *rapid.T) {
		reach := rapid.SampledFrom([]int32{1, 5, 12, 20, 200}).Draw(t, "reach") * subOne
		corner := func() vertex {
			at := rapid.Int32Range(4*subOne-reach, 4*subOne+reach)
			x, y := at.Draw(t, "x"), at.Draw(t, "y")
			return vertex{x, y, float32(plane(x, y))}
		}
		c := trio{corner(), corner(), corner()}
		if c.area() < 0 {
			c.q, c.r = c.r, c.q
		}
		for i, h := range filled(c) {
			s := vertex{x: int32(i%8)*subOne + subOne/2, y: int32(i/8)*subOne + subOne/2}
			inside := min((&trio{s, c.q, c.r}).area(), (&trio{c.p, s, c.r}).area(), (&trio{c.p, c.q, s}).area())
			if inside > 0 && h == 0 || inside < 0 && h != 0 {
				t.Fatalf("sample %d is inside by %d, and has the hit %x", i, inside, h)
			}
			// A sample that lies on an edge is taken to be a subsample off it.
			if want := plane(s.x, s.y); h != 0 && math.Abs(float64(h.nearness())-want) > 1e-3 {
				t.Fatalf("sample %d has a nearness of %g, not %g", i, h.nearness(), want)
			}
		}
	})
}

func TestTheSamplesOfAPixelAddUpWithoutSpillingIntoTheNextColour(t *testing.T) {
	for _, samples := range []int{1, 4, 9, 16} {
		f := newFilm(0, 1, samples)
		for light, want := range map[vec]uint32{{99, 0, 0}: 0xff0000ff, {0, 99, 0}: 0xff00ff00, {-1, 0, 99}: 0xffff0000} {
			if got := (f.develop(light) * tone(samples)).pixel(math.MaxUint16 / 2); got != want {
				t.Errorf("%d samples of %v make %08x, not %08x", samples, light, got, want)
			}
		}
	}
}
