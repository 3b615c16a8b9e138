package render

import (
	"context"
	"image"
	"math"

	"github.com/terrain/terrain/internal/work"
)

// tilePixels keeps a tile's samples in the processor's cache.
const tilePixels = 64

// A hit is the nearest triangle at one sample.
type hit struct {
	nearness float32
	triangle int32 // negative for none
}

// A tile is the part of the screen that one worker owns.
type tile struct {
	rect image.Rectangle
	hits []hit
}

// draw finds what each sample sees, and only then shades it, so that hidden
// ground costs little.
func (w *world) draw(ctx context.Context, c camera, o Options) (*image.NRGBA, error) {
	s := screen{size: o.Size.Mul(o.Antialias), tileSide: tilePixels * o.Antialias}
	s.tiles = o.Size.Add(image.Pt(tilePixels-1, tilePixels-1)).Div(tilePixels)
	vertices, batches, err := w.bin(ctx, &c, s)
	if err != nil {
		return nil, err
	}
	picture := image.NewNRGBA(image.Rectangle{Max: o.Size})
	shade := newShader(w, c, o)
	newTile := func() *tile { return &tile{hits: make([]hit, s.tileSide*s.tileSide)} }
	return picture, work.EachWith(ctx, s.tiles.X*s.tiles.Y, newTile, func(t *tile, n int) error {
		t.rect = s.tile(n)
		for i := range t.hits {
			t.hits[i] = hit{-math.MaxFloat32, -1}
		}
		for _, b := range batches {
			for _, entry := range b.entries[b.starts[n]:b.starts[n+1]] {
				if entry < 0 {
					part := &b.shards[^entry]
					t.fill(part.corners[0], part.corners[1], part.corners[2], part.triangle)
				} else {
					corners := &w.triangles[entry]
					t.fill(vertices[corners[0]], vertices[corners[1]], vertices[corners[2]], entry)
				}
			}
		}
		t.resolve(picture, shade, o.Antialias)
		return nil
	})
}

// An edge is a linear function of the sample that is not negative inside.
type edge struct{ value, dx, dy int64 }

func newEdge(a, b vertex, x, y int) edge {
	dx, dy := int64(b.y-a.y), int64(a.x-b.x)
	value := dx*int64(x<<subBits+subOne/2-int(a.x)) + dy*int64(y<<subBits+subOne/2-int(a.y))
	// A sample exactly on an edge belongs to just one of the two triangles.
	if dx < 0 || dx == 0 && dy < 0 {
		value--
	}
	return edge{value, dx << subBits, dy << subBits}
}

func (t *tile) fill(p, q, r vertex, triangle int32) {
	x0, y0, x1, y1 := bounds(p, q, r, t.rect)
	a, b, c := newEdge(q, r, x0, y0), newEdge(r, p, x0, y0), newEdge(p, q, x0, y0)
	k := 1 / float32(area(p, q, r))
	towardQ, towardR := (q.nearness-p.nearness)*k, (r.nearness-p.nearness)*k
	for y := y0; y < y1; y++ {
		row := t.hits[(y-t.rect.Min.Y)*t.rect.Dx()+x0-t.rect.Min.X:][:x1-x0]
		u, v, w := a.value, b.value, c.value
		for i := range row {
			if u|v|w >= 0 {
				if nearness := p.nearness + float32(v)*towardQ + float32(w)*towardR; nearness > row[i].nearness {
					row[i] = hit{nearness, triangle}
				}
			}
			u, v, w = u+a.dx, v+b.dx, w+c.dx
		}
		a.value, b.value, c.value = a.value+a.dy, b.value+b.dy, c.value+c.dy
	}
}

// resolve shades the tile's samples, n by n to a pixel, into the picture.
func (t *tile) resolve(picture *image.NRGBA, s *shader, n int) {
	width, share := t.rect.Dx(), 1/float32(n*n)
	for y := t.rect.Min.Y; y < t.rect.Max.Y; y += n {
		out := picture.Pix[picture.PixOffset(t.rect.Min.X/n, y/n):]
		for x := t.rect.Min.X; x < t.rect.Max.X; x, out = x+n, out[4:] {
			hits := t.hits[(y-t.rect.Min.Y)*width+x-t.rect.Min.X:]
			var sum vec
			for j := range n {
				for i, h := range hits[j*width:][:n] {
					sum = sum.add(s.film.develop(s.shade(float32(x+i)+0.5, float32(y+j)+0.5, h)))
				}
			}
			// Dithering keeps skies free of bands.
			dither := float32(uint32(x*0xc13f+y*0x91e1)&0xffff) / 0x10000
			out[0], out[1], out[2], out[3] = uint8(sum.x*share+dither), uint8(sum.y*share+dither), uint8(sum.z*share+dither), 255
		}
	}
}
