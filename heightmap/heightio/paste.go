package heightio

import (
	"image"
	"math"
	"slices"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/internal/base/exact"
	"github.com/terrain/terrain/internal/base/work"
)

func (p part) isAligned() bool {
	return p.step == [2]float64{1, 1} && p.first == [2]float64{math.Round(p.first[0]), math.Round(p.first[1])}
}

// own converts the mosaic's sample i along an axis to a position among the part's own samples.
func (p part) own(axis, i int) float64 { return (float64(i) - p.first[axis]) / p.step[axis] }

// needs returns the part's samples that a window of the mosaic is made from.
func (p part) needs(window image.Rectangle) image.Rectangle {
	from := func(axis, i int) int { return int(math.Floor(p.own(axis, i))) }
	to := func(axis, i int) int { return int(math.Ceil(p.own(axis, i-1))) + 1 }
	needed := image.Rect(from(0, window.Min.X), from(1, window.Min.Y), to(0, window.Max.X), to(1, window.Max.Y))
	return needed.Intersect(image.Rectangle{Max: p.uprightSize()})
}

// reach returns the mosaic's samples that a window of the part covers, out to the edges of its pixels.
func (p part) reach(piece image.Rectangle) image.Rectangle {
	edge := func(axis, i int) int { return int(math.Ceil(p.first[axis] + float64((float64(i)-0.5)*p.step[axis]))) }
	return image.Rect(edge(0, piece.Min.X), edge(1, piece.Min.Y), edge(0, piece.Max.X), edge(1, piece.Max.Y))
}

// paste copies a piece of the part onto out, except where the piece is void.
// It returns the largest change to a height that out already had.
func (p part) paste(out, piece *heightmap.Grid) float32 {
	r, aligned := p.reach(piece.Rect).Intersect(out.Rect), p.isAligned()
	shift := image.Pt(int(p.first[0]), int(p.first[1]))
	changes := make([]float32, r.Dy()+1)
	work.Rows(r.Min.Y, r.Max.Y, func(y int) {
		row, change := out.Data[out.Index(r.Min.X, y):][:r.Dx()], float32(0)
		for i, old := range row {
			var v float32
			inside := true
			if aligned {
				v = piece.At(r.Min.X+i-shift.X, y-shift.Y)
			} else {
				v, inside = interpolate(piece, p.own(0, r.Min.X+i), p.own(1, y))
			}
			switch {
			case isVoid(v):
			case isVoid(old):
				row[i] = v
			case inside: // an extrapolated height never replaces a real one
				row[i], change = v, max(change, exact.Abs(v-old))
			}
		}
		changes[y-r.Min.Y] = change
	})
	return slices.Max(changes)
}

// interpolate returns the height at (x, y) in g, and whether that point lies within g's outermost samples.
func interpolate(g *heightmap.Grid, x, y float64) (v float32, inside bool) {
	last := g.Rect.Max.Sub(image.Pt(1, 1))
	u := exact.Clamp(x, float64(g.Rect.Min.X), float64(last.X))
	w := exact.Clamp(y, float64(g.Rect.Min.Y), float64(last.Y))
	west, north := int(u), int(w)
	east, south := min(west+1, last.X), min(north+1, last.Y)
	v = exact.Bilinear(g.At(west, north), g.At(east, north), g.At(west, south), g.At(east, south),
		float32(u-float64(west)), float32(w-float64(north)))
	if isVoid(v) {
		v = g.At(int(math.Round(u)), int(math.Round(w)))
	}
	return v, math.Abs(u-x) < slack && math.Abs(w-y) < slack
}
