package material

import (
	"context"
	"image"

	"github.com/terrain/terrain/internal/base/exact"
	"github.com/terrain/terrain/internal/base/work"
)

// A tap is the weight of one source pixel.
type tap struct {
	index  int
	weight float32
}

// tentTaps returns the taps of each of to pixels that cover from pixels, and wrap round.
func tentTaps(from, to int) [][]tap {
	step := float32(from) / float32(to)
	reach := max(step, 1)
	taps := make([][]tap, to)
	for i := range taps {
		centre, sum := mad(float32(i)+0.5, step, -0.5), float32(0)
		for j := floor(centre-reach) + 1; float32(j) < centre+reach; j++ {
			weight := reach - exact.Abs(float32(j)-centre)
			taps[i], sum = append(taps[i], tap{wrap(j, from), weight}), sum+weight
		}
		for j := range taps[i] {
			taps[i][j].weight /= sum
		}
	}
	return taps
}

// resample filters a picture to a square. Unlike x/image/draw it wraps round the edges, so a picture
// that tiles still does, and it gives the same bits on every machine.
func resample(ctx context.Context, bounds image.Rectangle, size int, tile float32, pixel func(x, y int) rgb) (*channels, error) {
	out := &channels{newField(size, tile), newField(size, tile), newField(size, tile)}
	columns, rows := tentTaps(bounds.Dx(), size), tentTaps(bounds.Dy(), size)
	add := func(sum *rgb, c rgb, weight float32) {
		*sum = rgb{mad(c.r, weight, sum.r), mad(c.g, weight, sum.g), mad(c.b, weight, sum.b)}
	}
	return out, work.EachWith(ctx, size, func() []rgb { return make([]rgb, bounds.Dx()) }, func(line []rgb, y int) error {
		clear(line)
		for _, t := range rows[y] {
			for x := range line {
				add(&line[x], pixel(bounds.Min.X+x, bounds.Min.Y+t.index), t.weight)
			}
		}
		for x, taps := range columns {
			var sum rgb
			for _, t := range taps {
				add(&sum, line[t.index], t.weight)
			}
			i := y*size + x
			out[0].values[i], out[1].values[i], out[2].values[i] = sum.r, sum.g, sum.b
		}
		return nil
	})
}
