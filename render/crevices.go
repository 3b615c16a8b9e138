package render

import (
	"image"
	"math"

	"github.com/terrain/terrain/internal/base/exact"
	"github.com/terrain/terrain/internal/base/work"
)

// Crevices are the gaps among leaves, blades and stones, which are too small for the sheets to know of.
// They are darkened in the finished picture, by its depths: screen-space ambient occlusion.
const (
	// A pixel is compared with pairs of pixels on opposite sides of it. On a plane, their mean nearness is its own.
	crevicePairs = 6
	// They lie within creviceReach metres, and between two shares of the picture's width.
	creviceReach, narrowestCrevice, widestCrevice = 0.6, 0.004, 0.03
	// What stands in front by more than this many reaches is another thing, and casts no halo.
	creviceRange = 5
	// creviceDarkness is the share of its sRGB value that a pixel loses if all round it stands in front.
	creviceDarkness = 0.55
	// Each pixel of a square of patternPixels a side has other pairs, and the square is then averaged.
	patternPixels, crevicePatterns = 3, 3 * 3
	// That average takes only pixels whose nearness is within this share of the middle one's.
	sameCrevice = 0.015
)

// creviceOffsets are one spiral on the unit disc, dealt out among the patterns.
var creviceOffsets = func() (all [crevicePatterns][crevicePairs]vec) {
	const goldenTurn, count = 0.381966, crevicePatterns * crevicePairs
	for i := range count {
		all[i%crevicePatterns][i/crevicePatterns] = compass(goldenTurn * float32(i)).scale((float32(i) + 0.5) / count)
	}
	return all
}()

// keepNearness copies one sample's nearness for each of the tile's pixels, which are n samples wide.
func (t *tile) keepNearness(nearness []float32, width, n int) {
	for y := t.rect.Min.Y; y < t.rect.Max.Y; y += n {
		hits, out := t.row(y), nearness[y/n*width+t.rect.Min.X/n:]
		for x := 0; x < len(hits); x += n {
			out[x/n] = hits[x].nearness()
		}
	}
}

// darkenCrevices takes the picture's nearness at each pixel, and the camera's zoom in pixels.
func darkenCrevices(picture *image.NRGBA, nearness []float32, zoom float32) {
	size := picture.Rect.Size()
	hidden := findCrevices(nearness, size, zoom)
	work.Rows(0, size.Y, func(y int) {
		for x, own := range nearness[y*size.X:][:size.X] {
			if own == 0 {
				continue
			}
			var sum, count int
			for row := max(y-1, 0); row < min(y+2, size.Y); row++ {
				for i := row*size.X + max(x-1, 0); i < row*size.X+min(x+2, size.X); i++ {
					// The sign bit is 1 for a pixel that counts. A branch would be unpredictable.
					counts := int(math.Float32bits(exact.Abs(nearness[i]-own)-sameCrevice*own) >> 31)
					sum, count = sum+counts*int(hidden[i]), count+counts
				}
			}
			kept := 1 - creviceDarkness*float32(sum)/float32(count*math.MaxUint8)
			pixel := picture.Pix[y*picture.Stride+4*x:][:3]
			for i, v := range pixel {
				pixel[i] = uint8(float32(v)*kept + 0.5)
			}
		}
	})
}

// findCrevices returns how much stands in front of each pixel, from 0 to 255.
func findCrevices(nearness []float32, size image.Point, zoom float32) []uint8 {
	out, width := make([]uint8, len(nearness)), float32(size.X)
	work.Rows(0, size.Y, func(y int) {
		for x, own := range nearness[y*size.X:][:size.X] {
			if own == 0 {
				continue
			}
			reach := min(max(creviceReach*zoom*own, narrowestCrevice*width), widestCrevice*width)
			perReach := zoom / (reach * own) // turns a difference of nearness into a difference of depth, in reaches
			// Shortening a pair at the picture's edge keeps it symmetrical.
			i, roomX, roomY := y*size.X+x, min(x, size.X-1-x), min(y, size.Y-1-y)
			var hidden float32
			for _, offset := range &creviceOffsets[x%patternPixels+y%patternPixels*patternPixels] {
				step := min(max(int(offset.y*reach), -roomY), roomY)*size.X + min(max(int(offset.x*reach), -roomX), roomX)
				inFront := positive(((nearness[i+step]+nearness[i-step])/2 - own) * perReach)
				hidden += (1 - positive(1-inFront)) * positive(1-inFront/creviceRange)
			}
			out[i] = uint8(hidden * math.MaxUint8 / crevicePairs)
		}
	})
	return out
}
