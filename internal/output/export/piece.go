// Package export turns a terrain into maps, meshes and pictures, and those into files.
package export

import (
	"context"
	"image"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/internal/base/cache"
	"github.com/terrain/terrain/internal/cover"
	"github.com/terrain/terrain/mesh"
)

// A Piece is a window of a terrain, with all that its maps and meshes are made
// from. It keeps what it has computed, and is for one goroutine at a time.
type Piece struct {
	terrain *cover.Terrain
	heights *heightmap.Grid
	// window holds the channels. For a cropped piece it is larger than heights.
	window *cover.Window

	// lod is the level of detail, from 0 for the finest. Each level triples the mesh's error.
	lod int
	// border is the number of vertices along the edge of the finest mesh.
	border int
	// Placed puts the mesh where it lies in the whole terrain.
	Placed bool

	// expected is the pictures that will be asked for, and painting holds those made so far.
	expected Paints
	painting painting
	surface  *mesh.Mesh
	reached  float64 // the surface's error in metres
}

// NewPiece returns the window r of a terrain.
func NewPiece(ctx context.Context, t *cover.Terrain, r image.Rectangle) (*Piece, error) {
	return PieceFor(ctx, t, r, true)
}

// PieceFor is like NewPiece. Unless channels is set, the result has only what a
// height file or an undecorated mesh needs.
func PieceFor(ctx context.Context, t *cover.Terrain, r image.Rectangle, channels bool) (*Piece, error) {
	fill := t.BareWindow
	if channels {
		fill = t.Window
	}
	w, err := fill(ctx, r)
	if err != nil {
		return nil, err
	}
	return &Piece{terrain: t, heights: w.Heights, window: w}, nil
}

// Cropped returns a part of the piece.
func (p *Piece) Cropped(r image.Rectangle) *Piece {
	return &Piece{terrain: p.terrain, heights: p.heights.Crop(r), window: p.window}
}

// coarser returns the piece at a lower level of detail. Its finest mesh must have been made.
func (p *Piece) coarser(lod int) *Piece {
	out := *p
	// By Euler's formula for a triangulated disc.
	out.lod, out.surface, out.border = lod, nil, 2*len(p.surface.Positions)-len(p.surface.Triangles)-2
	return &out
}

func (p *Piece) isWhole() bool { return p.heights.Rect == p.terrain.Bounds() }

// Heights returns the piece's heights, which must not be changed.
func (p *Piece) Heights() *heightmap.Grid { return p.heights }

// key returns the cache's key for something of this window that also depends on base.
func (p *Piece) key(base cache.Key, parts ...any) cache.Key {
	return base.With(p.terrain.Frame, p.heights.Rect, parts)
}

// wideHeights returns a copy of the heights with a margin of one sample, so that slopes have no seams.
func (p *Piece) wideHeights() *heightmap.Grid { return p.window.HeightsIn(p.window.Wide) }

// trim cuts a picture of the wide heights down to the piece.
func (p *Piece) trim(m *image.NRGBA) *image.NRGBA { return m.SubImage(p.heights.Rect).(*image.NRGBA) }

// freshWater returns the depth of lakes and rivers.
func (p *Piece) freshWater() *heightmap.Grid {
	if g := p.window.WaterIn(p.heights.Rect); g != nil {
		return g
	}
	return heightmap.New(p.heights.Rect, p.heights.Cell)
}

// HeightRange returns the heights that 16-bit maps and a solid's floor refer to.
// They hold the whole terrain, so that all pieces agree.
func (p *Piece) HeightRange() (lo, hi float32) {
	if shared := p.terrain.SharedRange; shared != nil {
		return shared[0], shared[1]
	}
	if p.isWhole() {
		return p.heights.Range()
	}
	limits := p.terrain.Limits()
	return limits[0], limits[1]
}

// relief returns the range of heights that a tolerance in percent refers to.
func (p *Piece) relief() float32 {
	lo, hi := p.HeightRange()
	if p.isWhole() {
		return hi - lo
	}
	meantLo, meantHi := p.terrain.Range() // without the headroom
	return min(hi-lo, meantHi-meantLo)
}
