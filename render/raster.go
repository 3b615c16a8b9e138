package render

import (
	"cmp"
	"context"
	"image"
	"math"

	"github.com/terrain/terrain/internal/base/work"
)

const (
	// tilePixels keeps a tile's samples in the processor's cache. Without anti-aliasing, twice as many fit.
	tilePixels = 64
	// widestTile, in samples, is that of the most anti-aliasing. An entry counts them in a byte.
	widestTile = 4 * tilePixels
)

// A hit is a triangle at one sample, or 0 for none. Its nearness lies above its
// number, so the nearest hit is the largest, whatever the order of drawing.
type hit int64

func (h hit) nearness() float32 { return math.Float32frombits(uint32(h >> 32)) }
func (h hit) triangle() int32   { return int32(h) }

// A tile is the part of the screen that one worker owns.
type tile struct {
	rect image.Rectangle
	hits []hit
	// facets are the triangles of props that the hits refer to.
	facets []facet
	// tones holds a row of samples, and pixels the row of the picture that they add to.
	tones  [widestTile]tone
	pixels [tilePixels]tone
	spots  [widestTile]spot
}

// draw finds what each sample sees, and only then shades it, so that hidden
// ground costs little.
func (w *world) draw(ctx context.Context, c camera, o Options) (*image.NRGBA, error) {
	shade := newShader(ctx, w, c, o)
	picture := image.NewNRGBA(image.Rectangle{Max: o.Size})
	s := newScreen(o.Size.Mul(o.Antialias), tilePixels*max(o.Antialias, 2))
	err := w.rasterise(ctx, &c, s, func(t *tile) { t.resolve(picture, shade, o.Antialias) })
	return picture, cmp.Or(err, ctx.Err())
}

// rasterise fills each tile with the hits of the ground and the props, and passes it to use.
func (w *world) rasterise(ctx context.Context, c *camera, s screen, use func(*tile)) error {
	ground, err := w.bin(ctx, c, s)
	if err != nil {
		return err
	}
	props := binProps(w.props, c, s)
	return s.eachTile(ctx, func(t *tile, n int) {
		ground.draw(t, n)
		t.drawProps(c, props[n])
		use(t)
	})
}

// eachTile passes every tile, empty, to draw.
func (s screen) eachTile(ctx context.Context, draw func(t *tile, n int)) error {
	newTile := func() *tile { return &tile{hits: make([]hit, s.tileSide*s.tileSide)} }
	return work.EachWith(ctx, s.tiles.X*s.tiles.Y, newTile, func(t *tile, n int) error {
		t.rect, t.facets = s.tile(n), t.facets[:0]
		clear(t.hits)
		draw(t, n)
		return nil
	})
}

// row returns the hits of the screen's row y.
func (t *tile) row(y int) []hit { return t.hits[(y-t.rect.Min.Y)*t.rect.Dx():][:t.rect.Dx()] }

// resolve shades the tile's samples, n by n to a pixel, into the picture.
func (t *tile) resolve(picture *image.NRGBA, s *shader, n int) {
	samples := t.tones[:t.rect.Dx()]
	for y := t.rect.Min.Y; y < t.rect.Max.Y; y += n {
		pixels := samples
		if n == 1 {
			s.shadeRow(samples, t, y)
		} else {
			pixels = t.sum(s, y, n)
		}
		expose(picture, t.rect.Min.X/n, y/n, pixels)
	}
}

// sum returns the row of pixels whose first row of samples is y.
func (t *tile) sum(s *shader, y, n int) []tone {
	samples, pixels := t.tones[:t.rect.Dx()], t.pixels[:t.rect.Dx()/n]
	clear(pixels)
	for j := range n {
		s.shadeRow(samples, t, y+j)
		for x := range pixels {
			for _, c := range samples[x*n:][:n] {
				pixels[x] += c
			}
		}
	}
	return pixels
}
