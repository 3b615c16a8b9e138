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
	// widestTile is a tile's side in samples at the most anti-aliasing. An entry's bytes must hold it.
	widestTile = mostAntialias * tilePixels
)

// A hit is what one sample sees: a nearness in the upper 32 bits and a triangle's number in the
// lower, or 0 for nothing. The nearest hit is the largest, whatever the order of drawing.
type hit int64

func (h hit) nearness() float32 { return math.Float32frombits(uint32(h >> 32)) }
func (h hit) triangle() int32   { return int32(h) }

// A tile is the part of the screen that one worker owns.
type tile struct {
	rect image.Rectangle
	hits []hit
	// facets are the triangles of props that the hits refer to.
	facets []facet
	// step is from the middle of the fragment that is being shaded to its last sample, on the ground.
	step vec
	// tones holds a row of samples, and pixels holds the row of the picture that they add up to.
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
	drawTile, err := w.prepare(ctx, &c, s)
	if err != nil {
		return nil, err
	}
	var nearness []float32
	if w.view == Ground && o.Shadows && len(w.props) > 0 {
		nearness = make([]float32, o.Size.X*o.Size.Y)
	}
	err = s.eachTile(ctx, func(t *tile, n int) {
		drawTile(t, n)
		t.resolve(picture, shade, o.Antialias)
		if nearness != nil {
			t.keepNearness(nearness, o.Size.X, o.Antialias)
		}
	})
	if nearness != nil && err == nil {
		darkenCrevices(picture, nearness, c.zoom/float32(o.Antialias))
	}
	if failure := w.failure.Load(); failure != nil {
		return nil, *failure
	}
	return picture, cmp.Or(err, ctx.Err())
}

// prepare sorts the ground and the props into tiles. It returns a function that fills the nth tile with their hits.
func (w *world) prepare(ctx context.Context, c *camera, s screen) (drawTile func(t *tile, n int), err error) {
	ground, err := w.bin(ctx, c, s)
	if err != nil {
		return nil, err
	}
	props := w.binProps(c, s)
	return func(t *tile, n int) {
		ground.draw(t, n)
		t.drawProps(c, props[n])
	}, nil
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
