package render

import (
	"image"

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
	// crevicePatterns are turned copies of the pairs, which neighbouring pixels take in turn.
	crevicePatterns = 16
)

// creviceOffsets are spirals on the unit disc.
var creviceOffsets = func() (all [crevicePatterns][crevicePairs]vec) {
	const goldenTurn = 0.381966
	for i := range crevicePatterns * crevicePairs {
		pattern, pair := i%crevicePatterns*7%crevicePatterns, i/crevicePatterns // 7 parts neighbours' radii
		all[pattern][pair] = compass(goldenTurn * float32(i)).scale((float32(i) + 0.5) / (crevicePatterns * crevicePairs))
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
	width, height := picture.Rect.Dx(), picture.Rect.Dy()
	work.Rows(0, height, func(y int) {
		for x, own := range nearness[y*width:][:width] {
			if own == 0 {
				continue
			}
			reach := min(max(creviceReach*zoom*own, narrowestCrevice*float32(width)), widestCrevice*float32(width))
			perReach := zoom / (reach * own) // turns a difference of nearness into reaches
			var hidden float32
			for _, offset := range &creviceOffsets[(x&3+4*y)%crevicePatterns] {
				// Shortening a pair at the picture's edge keeps it symmetrical.
				dx, dy := int(offset.x*reach), int(offset.y*reach)
				roomX, roomY := min(x, width-1-x), min(y, height-1-y)
				step := min(max(dy, -roomY), roomY)*width + min(max(dx, -roomX), roomX)
				inFront := ((nearness[y*width+x+step]+nearness[y*width+x-step])/2 - own) * perReach
				if inFront > 0 && inFront < creviceRange {
					hidden += min(inFront, 1) * (1 - inFront/creviceRange)
				}
			}
			kept := 1 - creviceDarkness*hidden/crevicePairs
			for i, v := range picture.Pix[y*picture.Stride+4*x:][:3] {
				picture.Pix[y*picture.Stride+4*x+i] = uint8(float32(v)*kept + 0.5)
			}
		}
	})
}
