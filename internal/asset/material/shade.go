package material

import (
	"math"

	"github.com/terrain/terrain/internal/base/work"
)

// A shading darkens hollows, as the sky does in a scanned texture. Without it, ground looks flat
// wherever the sun does not reach.
type shading struct {
	// reach is how far a texel looks for its horizon, in metres.
	reach float32
	// depth is the share of the light that the deepest hollow loses.
	depth float32
	// rake is how much brighter a slope is that faces the top of the picture, which on a cliff is the sky.
	rake float32
	// grime, from 0 to 1, breaks the shade into specks, as of dirt lodged in the hollows.
	grime float32
}

// compass holds the directions in which horizons are sought, and each one's share of the sky.
var compass = [...]struct {
	toward vec
	share  float32
}{
	{vec{0, -1}, 0.24}, {vec{0.87, -0.5}, 0.18}, {vec{0.87, 0.5}, 0.13},
	{vec{0, 1}, 0.11}, {vec{-0.87, 0.5}, 0.14}, {vec{-0.87, -0.5}, 0.2},
}

func (s shading) paint(c *canvas) {
	// Each look is this many times as far as the one before.
	const looks, stride = 4, 2.6
	z := c.heights()
	c.rows(func(y int, row []texel) {
		scratch, slopes := make([]float32, 2*c.size), make([]vec, c.size)
		here, horizon, hidden := z.row(y), scratch[:c.size], scratch[c.size:]
		above, below := z.row(y-1), z.row(y+1)
		for x := range slopes {
			slopes[x] = z.gradient(above, here, below, x)
		}
		for _, way := range compass {
			clear(horizon)
			for look, far := 0, s.reach/c.pixel; look < looks && far > 0.5/stride; look, far = look+1, far/stride {
				offset := way.toward.times(max(far, 1))
				dx, dy := floor(offset.x+0.5), floor(offset.y+0.5)
				there, perMetre := z.row(y+dy), z.perMetre/vec{float32(dx), float32(dy)}.length()
				dx = wrap(dx, c.size)
				raiseHorizon(horizon, here, there[dx:], perMetre)
				raiseHorizon(horizon[c.size-dx:], here[c.size-dx:], there[:dx], perMetre)
			}
			for x, rise := range horizon {
				// Part of a texel's own slope is let off, or every pebble would have a dark rim.
				rise = mad(lesser(positive(slopes[x].dot(way.toward)), rise), -0.6, rise)
				hidden[x] += float32(way.share * rise / (1 + rise))
			}
		}
		grain, mottle := c.grain.row(y), c.mottle.row(y)
		for x, rise := range slopes {
			facing := rise.dot(vec{0.3, 1}) / sqrt(1+rise.dot(rise))
			open := unit(mad(hidden[x], -positive(mad(mad(mottle[x], 0.7, -grain[x]), s.grime, 1)), 1))
			row[x].color = row[x].color.times(lerp(1, open*open*open, s.depth) * mad(facing, s.rake, 1))
		}
	})
}

// evenOut takes away most of the broadest blotches of light and dark, which would show the repeat from afar.
func (c *canvas) evenOut() {
	const side, removed = 7, 0.7 // blotches a side, and their share
	light := newField(side, c.tile)
	work.Jobs(side, func(down int) {
		top, bottom := down*c.size/side, (down+1)*c.size/side
		for across := range side {
			left, right, sum := across*c.size/side, (across+1)*c.size/side, 0.0
			for y := top; y < bottom; y++ {
				for _, t := range c.texels[y*c.size:][left:right] {
					sum += float64(t.color.g)
				}
			}
			light.row(down)[across] = float32(sum / float64((bottom-top)*(right-left)))
		}
	})
	mean := light.mean()
	c.each(func(t *texel, _ int, p vec) { t.color = t.color.times(lerp(1, mean/light.at(p), removed)) })
}

// raiseHorizon raises each gradient in horizon to the one from here to there, if that is steeper.
func raiseHorizon(horizon, here, there []float32, perMetre float32) {
	horizon, here = horizon[:len(there)], here[:len(there)]
	for x, z := range there {
		// As signed integers, the bits of floats keep their order if either is positive.
		rise := int32(math.Float32bits((z - here[x]) * perMetre))
		horizon[x] = math.Float32frombits(uint32(max(rise, int32(math.Float32bits(horizon[x])))))
	}
}
