package render

import (
	"context"
	"image"
	"slices"

	"github.com/terrain/terrain/internal/base/work"
)

// trianglesPerBatch is the number of triangles that one job sorts into tiles.
const trianglesPerBatch = 1 << 15

// Bins are the world's visible triangles, sorted by the screen tiles that they touch.
type bins struct {
	*world
	vertices []vertex
	batches  []batch
}

// A batch is a run of triangles. Tile t's are entries[starts[t]:starts[t+1]].
type batch struct {
	starts  []int32
	entries []entry
	shards  []shard // too few to be worth sorting
}

// An entry is a triangle in a tile, with its bounding box in the tile's samples. The bounds are inclusive.
type entry struct {
	triangle                 int32
	left, top, right, bottom uint8
}

// A shard is a part of a triangle that had to be clipped.
type shard struct {
	trio
	triangle int32
}

// bin projects the world's vertices, and sorts its visible triangles into tiles.
func (w *world) bin(ctx context.Context, c *camera, s screen) (*bins, error) {
	triangles := len(w.surface.Triangles) + len(w.moreTriangles)
	b := &bins{w, w.project(c), make([]batch, (triangles+trianglesPerBatch-1)/trianglesPerBatch)}
	newBinner := func() *binner { return &binner{screen: s} }
	return b, work.EachWith(ctx, len(b.batches), newBinner, func(sorter *binner, n int) error {
		out, end := &b.batches[n], min((n+1)*trianglesPerBatch, triangles)
		whole := boxOf(image.Rectangle{Max: s.size})
		var g gatherer
		for first := n * trianglesPerBatch; first < end; first += len(g.indices) {
			count := min(len(g.indices), end-first)
			for i := range count {
				g.indices[i] = *w.corners(int32(first + i))
			}
			trios := g.gather(b.vertices, count)
			for i := range trios {
				t, triangle := &trios[i], int32(first+i)
				if t.isClipped() {
					out.shards = append(out.shards, w.shards(c, triangle, whole)...)
				} else if covers := t.box().within(whole); !covers.isEmpty() && t.area() > 0 {
					sorter.add(triangle, covers)
				}
			}
		}
		out.starts, out.entries = sorter.sort()
		return nil
	})
}

func (w *world) project(c *camera) []vertex {
	vertices := make([]vertex, len(w.surface.Positions)+len(w.morePositions))
	work.Runs(len(vertices), func(from, to int) {
		for i := from; i < to; i++ {
			vertices[i] = c.snap(w.inView(c, uint32(i)))
		}
	})
	return vertices
}

func (w *world) inView(c *camera, vertex uint32) vec {
	if int(vertex) < len(w.surface.Positions) {
		return c.toView(vecOf(w.surface.Positions[vertex]))
	}
	return c.toView(w.bent(c, w.position(vertex)))
}

// shards returns the parts of a clipped triangle that may show.
func (w *world) shards(c *camera, triangle int32, screen box) (visible []shard) {
	corners := w.corners(triangle)
	for _, t := range c.shards(w.inView(c, corners[0]), w.inView(c, corners[1]), w.inView(c, corners[2])) {
		if !t.box().within(screen).isEmpty() && t.area() > 0 {
			visible = append(visible, shard{t, triangle})
		}
	}
	return visible
}

// draw fills the screen's nth tile with its triangles.
func (b *bins) draw(t *tile, n int) {
	x, y := int32(t.rect.Min.X), int32(t.rect.Min.Y)
	var g gatherer
	for _, batch := range b.batches {
		for entries := range slices.Chunk(batch.entries[batch.starts[n]:batch.starts[n+1]], len(g.indices)) {
			for i, e := range entries {
				g.indices[i] = *b.corners(e.triangle)
			}
			trios := g.gather(b.vertices, len(entries))
			for i, e := range entries {
				covers := box{x + int32(e.left), y + int32(e.top), x + int32(e.right) + 1, y + int32(e.bottom) + 1}
				t.fill(&trios[i], covers, e.triangle)
			}
		}
		for _, s := range batch.shards {
			if covers := s.box().within(boxOf(t.rect)); !covers.isEmpty() {
				t.fill(&s.trio, covers, s.triangle)
			}
		}
	}
}

// A gatherer fetches triangles ahead of their use. Most are not in the cache, and
// in a loop that does nothing else the processor waits for many at once.
type gatherer struct {
	indices [128][3]uint32
	trios   [128]trio
}

// gather returns the corners of the first n triangles.
func (g *gatherer) gather(vertices []vertex, n int) []trio {
	for i := range g.indices[:n] {
		at, t := &g.indices[i], &g.trios[i]
		t.p, t.q, t.r = vertices[at[0]], vertices[at[1]], vertices[at[2]]
	}
	return g.trios[:n]
}

// A binner collects one batch's triangles.
type binner struct {
	screen
	found []placedEntry
}

type placedEntry struct {
	tile int32
	entry
}

func (b *binner) add(triangle int32, covers box) {
	side := int32(b.tileSide)
	firstColumn := int32(uint32(covers.x0) / uint32(side))
	for row := int32(uint32(covers.y0) / uint32(side)); row*side < covers.y1; row++ {
		top, bottom := uint8(max(covers.y0-row*side, 0)), uint8(min(covers.y1-row*side, side)-1)
		for column := firstColumn; column*side < covers.x1; column++ {
			left, right := uint8(max(covers.x0-column*side, 0)), uint8(min(covers.x1-column*side, side)-1)
			b.found = append(b.found, placedEntry{row*int32(b.tiles.X) + column, entry{triangle, left, top, right, bottom}})
		}
	}
}

// sort returns what was added, tile by tile, and empties the binner.
func (b *binner) sort() (starts []int32, entries []entry) {
	starts, entries = make([]int32, b.tiles.X*b.tiles.Y+2), make([]entry, len(b.found))
	for i := range b.found {
		starts[b.found[i].tile+2]++
	}
	for i := 1; i < len(starts); i++ {
		starts[i] += starts[i-1]
	}
	for i := range b.found {
		next := &starts[b.found[i].tile+1]
		entries[*next] = b.found[i].entry
		*next++
	}
	b.found = b.found[:0]
	return starts, entries
}
