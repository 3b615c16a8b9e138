package heightmap

import (
	"image"
	"math"

	"github.com/terrain/terrain/internal/base/work"
)

// A Scale relates two grids that cover the same ground: From cells of the source
// span To cells of the result, and the two share sample (0, 0). Both are positive.
type Scale struct{ From, To image.Point }

// Resize returns g on a grid of the given size, at least 2 by 2, with the same
// extent from west to east. Its heights stay within the range of g's.
func (g *Grid) Resize(width, height int) *Grid {
	extent, _ := g.Extent()
	out := New(image.Rect(0, 0, width, height), extent/float64(width-1))
	src := Grid{Rect: g.Rect.Sub(g.Rect.Min), Data: g.Data}
	Scale{From: g.Rect.Size().Sub(image.Pt(1, 1)), To: image.Pt(width-1, height-1)}.Resample(out, &src)
	lo, hi := g.Range()
	for i, v := range out.Data {
		out.Data[i] = min(max(v, lo), hi)
	}
	return out
}

// Source returns the samples that Resample reads to fill r.
func (s Scale) Source(r image.Rectangle) image.Rectangle {
	x, y := axis{s.From.X, s.To.X}, axis{s.From.Y, s.To.Y}
	return image.Rect(x.first(r.Min.X), y.first(r.Min.Y), x.first(r.Max.X-1)+x.taps(), y.first(r.Max.Y-1)+y.taps())
}

// Resample fills dst from src by Catmull-Rom interpolation, widened when
// shrinking so that detail does not alias. Samples beyond src repeat its edge.
// A sample's value does not depend on the window that holds it.
func (s Scale) Resample(dst, src *Grid) {
	if s.From == s.To {
		src.copyTo(dst)
		return
	}
	columns, rows := axis{s.From.X, s.To.X}, axis{s.From.Y, s.To.Y}
	need, n := s.Source(dst.Rect), columns.taps()
	starts, weights := make([]int, dst.Rect.Dx()), make([]float32, n*dst.Rect.Dx())
	for i := range starts {
		starts[i] = columns.first(dst.Rect.Min.X+i) - need.Min.X
		columns.weights(weights[i*n:][:n], dst.Rect.Min.X+i)
	}
	x0 := min(max(need.Min.X, src.Rect.Min.X), src.Rect.Max.X-1)
	x1 := max(min(need.Max.X, src.Rect.Max.X), x0+1)
	sourceRow := func(y int) []float32 {
		return src.Row(min(max(y, src.Rect.Min.Y), src.Rect.Max.Y-1))[x0-src.Rect.Min.X : x1-src.Rect.Min.X]
	}
	const rowsPerJob = 16
	work.Jobs((dst.Rect.Dy()+rowsPerJob-1)/rowsPerJob, func(job int) {
		down, sources := make([]float32, rows.taps()), make([][]float32, rows.taps())
		blended, line := New(image.Rect(x0, 0, x1, 1), 0), New(image.Rect(need.Min.X, 0, need.Max.X, 1), 0)
		top := dst.Rect.Min.Y + job*rowsPerJob
		for y := top; y < min(top+rowsPerJob, dst.Rect.Max.Y); y++ {
			rows.weights(down, y)
			for k := range sources {
				sources[k] = sourceRow(rows.first(y) + k)
			}
			blendDown(blended.Data, sources, down)
			blended.copyTo(line)
			blendAcross(dst.Row(y), line.Data, starts, weights)
		}
	})
}

// blendDown sets out to a weighted sum of rows. Summing differences from a middle
// sample keeps level ground exactly level.
func blendDown(out []float32, rows [][]float32, weights []float32) {
	middle := rows[(len(rows)-1)/2][:len(out)]
	copy(out, middle)
	for ; len(rows) >= 2; rows, weights = rows[2:], weights[2:] {
		a, b, wa, wb := rows[0][:len(out)], rows[1][:len(out)], weights[0], weights[1]
		for i, base := range middle {
			out[i] = out[i] + float32(wa*(a[i]-base)) + float32(wb*(b[i]-base))
		}
	}
}

// blendAcross sets each sample of out to a weighted sum of line, from that sample's start and with its own weights.
func blendAcross(out, line []float32, starts []int, weights []float32) {
	n := len(weights) / len(starts)
	if n == 4 { // as in all enlarging
		for i, start := range starts {
			t, w := (*[4]float32)(line[start:]), (*[4]float32)(weights[4*i:])
			base := t[1]
			out[i] = base + float32(w[0]*(t[0]-base)) + float32(w[1]*(t[1]-base)) +
				float32(w[2]*(t[2]-base)) + float32(w[3]*(t[3]-base))
		}
		return
	}
	for i, start := range starts {
		taps := line[start:][:n]
		base := taps[(n-1)/2]
		sum := base
		for k, w := range weights[i*n:][:n] {
			sum += float32(w * (taps[k] - base))
		}
		out[i] = sum
	}
}

// An axis is one direction of a Scale. Positions are kept as exact fractions, so
// that a grid that wraps still wraps exactly once resampled.
type axis struct{ from, to int }

func (a axis) taps() int {
	if a.from == a.to {
		return 1
	}
	return 2 * ((2*max(a.from, a.to) + a.to - 1) / a.to)
}

// first returns the first source sample that result sample i reads.
func (a axis) first(i int) int {
	at := int64(i) * int64(a.from)
	whole := at / int64(a.to)
	if at%int64(a.to) < 0 {
		whole--
	}
	return int(whole) - (a.taps()-1)/2
}

func (a axis) weights(w []float32, i int) {
	var sum float32
	for k := range w {
		offset := int64(a.first(i)+k)*int64(a.to) - int64(i)*int64(a.from)
		w[k] = catmullRom(float32(math.Abs(float64(offset)) / float64(max(a.from, a.to))))
		sum += w[k]
	}
	for k := range w {
		w[k] /= sum
	}
}

func catmullRom(d float32) float32 {
	switch {
	case d < 1:
		return float32((float32(1.5*d)-2.5)*d*d) + 1
	case d < 2:
		return float32(-0.5 * (d - 1) * (d - 2) * (d - 2))
	}
	return 0
}
