package exact

import (
	"image"
	"math"
)

// Bilinear interpolates among the four corners of a cell: along the rows first, and then
// between them. east and south run from 0 at the north-west corner to 1 at the south-east.
func Bilinear[F Float](nw, ne, sw, se, east, south F) F {
	// Lerp is written out, since three calls would cost too much for callers to be inlined.
	nw += F(east * (ne - nw))
	sw += F(east * (se - sw))
	return nw + F(south*(sw-nw))
}

// BilinearAt is [Bilinear] for the cell of a row-major grid whose north-west corner is
// samples[i]. stride is the length of a row. All four corners must be in the grid.
func BilinearAt[F Float](samples []float32, i, stride int, east, south F) F {
	n, s := F(samples[i]), F(samples[i+stride])
	n += F(east * (F(samples[i+1]) - n))
	s += F(east * (F(samples[i+stride+1]) - s))
	return n + F(south*(s-n))
}

// BilinearClamped interpolates a row-major grid that covers r, at (x, y) in the
// coordinates of r. A point outside the grid reads the nearest point of its edge.
func BilinearClamped[F Float](samples []float32, r image.Rectangle, x, y F) F {
	x, y = Clamp(x, F(r.Min.X), F(r.Max.X-1)), Clamp(y, F(r.Min.Y), F(r.Max.Y-1))
	column, row := int(math.Floor(float64(x))), int(math.Floor(float64(y)))
	// On the last column or row there is no next sample, and the step to it is 0.
	right, down := min(r.Max.X-1-column, 1), min(r.Max.Y-1-row, 1)*r.Dx()
	z := samples[(row-r.Min.Y)*r.Dx()+column-r.Min.X:]
	return Bilinear(F(z[0]), F(z[right]), F(z[down]), F(z[down+right]), x-F(column), y-F(row))
}
