package render

import (
	"cmp"
	"context"
	"encoding/binary"
	"image"
	"math"

	"github.com/terrain/terrain/internal/work"
)

// tilePixels keeps a tile's samples in the processor's cache.
const tilePixels = 64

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
	// light holds a row of samples, and pixels the row of the picture that they add to.
	light  []vec
	pixels [tilePixels]vec
}

// draw finds what each sample sees, and only then shades it, so that hidden
// ground costs little.
func (w *world) draw(ctx context.Context, c camera, o Options) (*image.NRGBA, error) {
	shade := newShader(ctx, w, c, o)
	picture := image.NewNRGBA(image.Rectangle{Max: o.Size})
	s := newScreen(o.Size.Mul(o.Antialias), tilePixels*o.Antialias)
	err := w.rasterise(ctx, &c, s, func(t *tile) { t.resolve(picture, shade, o.Antialias) })
	return picture, cmp.Or(err, ctx.Err())
}

// rasterise fills each tile with the hits of the ground and the props, and passes it to use.
func (w *world) rasterise(ctx context.Context, c *camera, s screen, use func(*tile)) error {
	vertices, batches, err := w.bin(ctx, c, s)
	if err != nil {
		return err
	}
	props := binProps(w.props, c, s)
	return s.eachTile(ctx, func(t *tile, n int) {
		for i := range batches {
			b := &batches[i]
			for _, entry := range b.entries[b.starts[n]:b.starts[n+1]] {
				if entry < 0 {
					part := &b.shards[^entry]
					t.fill(&part.corners[0], &part.corners[1], &part.corners[2], part.triangle)
				} else {
					corners := w.corners(entry)
					t.fill(&vertices[corners[0]], &vertices[corners[1]], &vertices[corners[2]], entry)
				}
			}
		}
		t.drawProps(c, props[n])
		use(t)
	})
}

// eachTile passes every tile, empty, to draw.
func (s screen) eachTile(ctx context.Context, draw func(t *tile, n int)) error {
	newTile := func() *tile { return &tile{hits: make([]hit, s.tileSide*s.tileSide), light: make([]vec, s.tileSide)} }
	return work.EachWith(ctx, s.tiles.X*s.tiles.Y, newTile, func(t *tile, n int) error {
		t.rect, t.facets = s.tile(n), t.facets[:0]
		clear(t.hits)
		draw(t, n)
		return nil
	})
}

// row returns the hits of the screen's row y.
func (t *tile) row(y int) []hit { return t.hits[(y-t.rect.Min.Y)*t.rect.Dx():][:t.rect.Dx()] }

// An edge is a linear function of the sample that is not negative inside.
type edge struct{ value, dx, dy int64 }

func newEdge(a, b *vertex, x, y int64) edge {
	dx, dy := int64(b.y-a.y), int64(a.x-b.x)
	// A sample exactly on an edge belongs to just one of the two triangles.
	tie := (dx<<32 + dy) >> 63
	return edge{dx*(x-int64(a.x)) + dy*(y-int64(a.y)) + tie, dx << subBits, dy << subBits}
}

func (t *tile) fill(p, q, r *vertex, triangle int32) {
	x0, y0, x1, y1 := bounds(p, q, r, t.rect)
	x, y := int64(x0<<subBits+subOne/2), int64(y0<<subBits+subOne/2)
	a, b, c := newEdge(q, r, x, y), newEdge(r, p, x, y), newEdge(p, q, x, y)
	k := 1 / float64(area(p, q, r))
	towardQ, towardR := float64(q.nearness-p.nearness)*k, float64(r.nearness-p.nearness)*k
	nearness := float64(p.nearness) + float64(b.value)*towardQ + float64(c.value)*towardR
	across, down := float64(b.dx)*towardQ+float64(c.dx)*towardR, float64(b.dy)*towardQ+float64(c.dy)*towardR

	stride := t.rect.Dx()
	at := (y0-t.rect.Min.Y)*stride + x0 - t.rect.Min.X
	for range y1 - y0 {
		row := t.hits[at:][:x1-x0]
		u, v, w, near := a.value, b.value, c.value, nearness
		// Most triangles cover a sample or two, so a branch here would often be guessed wrong.
		for i := range row {
			h := hit(int32(math.Float32bits(float32(near))))<<32 | hit(triangle)
			row[i] = max(row[i], h&^hit((u|v|w)>>63))
			u, v, w, near = u+a.dx, v+b.dx, w+c.dx, near+across
		}
		a.value, b.value, c.value, nearness, at = a.value+a.dy, b.value+b.dy, c.value+c.dy, nearness+down, at+stride
	}
}

// resolve shades the tile's samples, n by n to a pixel, into the picture.
func (t *tile) resolve(picture *image.NRGBA, s *shader, n int) {
	width, share := t.rect.Dx(), 1/float32(n*n)
	pixels, light := t.pixels[:width/n], t.light[:width]
	for y := t.rect.Min.Y; y < t.rect.Max.Y; y += n {
		for j := range n {
			s.shadeRow(light, t, y+j)
			if n == 1 {
				pixels = light
				break
			}
			for x := range pixels {
				var sum vec
				if j > 0 {
					sum = pixels[x]
				}
				for _, c := range light[x*n:][:n] {
					sum = sum.add(c)
				}
				pixels[x] = sum
			}
		}
		out := picture.Pix[picture.PixOffset(t.rect.Min.X/n, y/n):][:4*len(pixels)]
		grain := uint16(t.rect.Min.X/n*0xc13f + y/n*0x91e1)
		for x, c := range pixels {
			// Dithering keeps skies free of bands.
			dither := float32(grain) * (1.0 / 0x10000)
			grain += 0xc13f
			r, g, b := int32(c.x*share+dither), int32(c.y*share+dither), int32(c.z*share+dither)
			binary.LittleEndian.PutUint32(out[4*x:], uint32(r)|uint32(g)<<8|uint32(b)<<16|0xff<<24)
		}
	}
}
