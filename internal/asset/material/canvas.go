package material

import (
	"context"
	"hash/crc32"
	"image"
	"slices"

	"github.com/terrain/terrain/internal/base/exact"
	"github.com/terrain/terrain/internal/base/work"
)

// A texel is one pixel of a canvas.
type texel struct {
	color     rgb
	z         float32 // metres
	roughness float32
}

// cover lays another texel over this one, on a share of its area.
func (t *texel) cover(color rgb, z, roughness, share float32) {
	t.color = t.color.mix(color, share)
	t.z, t.roughness = lerp(t.z, z, share), lerp(t.roughness, roughness, share)
}

// A canvas is one tile of a material while it is painted. Once ctx ends, painting does nothing.
type canvas struct {
	ctx         context.Context
	rng         *rng
	size        int
	tile, pixel float32 // metres
	texels      []texel
	// ground is the broad shape of the soil, which things rest on. It is the same at every size.
	ground *field
	// grain is fine noise, and mottle is coarser. All things share them for the marks on their skins.
	grain, mottle *field
}

func newCanvas(ctx context.Context, info Info, size int, seed uint64) *canvas {
	tile := float32(info.Tile)
	c := &canvas{
		ctx: ctx, rng: new(rng(exact.Seed(seed, uint64(crc32.ChecksumIEEE([]byte(info.Name)))))),
		size: size, tile: tile, pixel: float32(tile / float32(size)), texels: make([]texel, size*size),
		ground: newField(layoutSize, tile),
	}
	c.grain = c.noise(pattern{coarsest: tile / 211, finest: tile / 4096, persistence: 1.35, gritty: true})
	c.mottle = c.noise(pattern{coarsest: tile / 23, finest: tile / 2048, persistence: 0.74})
	return c
}

// rows paints each row, on all cores.
func (c *canvas) rows(paint func(y int, row []texel)) {
	work.Rows(0, c.size, func(y int) {
		if c.ctx.Err() == nil {
			paint(y, c.texels[y*c.size:][:c.size])
		}
	})
}

// each paints every texel, given its index in a field of noise and its place.
func (c *canvas) each(paint func(t *texel, i int, p vec)) {
	c.rows(func(y int, row []texel) {
		for x := range row {
			paint(&row[x], y*c.size+x, vec{float32(x) + 0.5, float32(y) + 0.5}.times(c.pixel))
		}
	})
}

// warp pushes all that is painted about by a pattern, which frays straight edges.
func (c *canvas) warp(p pattern, metres float32) {
	right, down, before := c.noise(p), c.noise(p), slices.Clone(c.texels)
	reach := metres / c.pixel
	c.rows(func(y int, row []texel) {
		for x := range row {
			i := y*c.size + x
			fromX, fromY := mad(right.values[i], reach, float32(x)), mad(down.values[i], reach, float32(y))
			left, top := floor(fromX), floor(fromY)
			between := func(y int) texel {
				row := before[wrap(y, c.size)*c.size:]
				t, next := row[wrap(left, c.size)], &row[wrap(left+1, c.size)]
				t.cover(next.color, next.z, next.roughness, fromX-float32(left))
				return t
			}
			above, below := between(top), between(top+1)
			above.cover(below.color, below.z, below.roughness, fromY-float32(top))
			row[x] = above
		}
	})
}

func (c *canvas) heights() *field {
	z := newField(c.size, c.tile)
	c.rows(func(y int, row []texel) {
		for x, out := 0, z.row(y); x < len(row); x++ {
			out[x] = row[x].z
		}
	})
	return z
}

// set returns the finished pictures. Their mean colour is brought to the stated one, which chance and
// the size would otherwise move a little.
func (c *canvas) set(info Info) *Set {
	bounds := image.Rect(0, 0, c.size, c.size)
	s := &Set{Info: info, Color: image.NewNRGBA(bounds), Roughness: image.NewGray(bounds)}
	table, z := levels(), newField(c.size, c.tile)
	work.Rows(0, c.size, func(y int) {
		for i := y * c.size; i < (y+1)*c.size; i++ {
			t, out := &c.texels[i], s.Color.Pix[4*i:][:3]
			out[0], out[1], out[2] = table.of(t.color.r), table.of(t.color.g), table.of(t.color.b)
			s.Roughness.Pix[i], z.values[i] = toByte(t.roughness), t.z
		}
	})
	tint(s.Color, s.Color, info.Mean)
	s.Height, s.Relief = heightPicture(z)
	s.Normal = normalPicture(z)
	return s
}
