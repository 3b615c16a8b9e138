// Package export turns a terrain into maps, meshes and pictures, and those into files.
package export

import (
	"context"
	"image"
	"slices"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/internal/cache"
	"github.com/terrain/terrain/internal/shape"
	"github.com/terrain/terrain/mesh"
	"github.com/terrain/terrain/palette"
)

// A Piece is a window of a terrain, with all that its maps and meshes are made
// from. It keeps what it has computed, and is for one goroutine at a time.
type Piece struct {
	terrain *shape.Terrain
	heights *heightmap.Grid
	// wide reaches a sample beyond the window, so that slopes have no seams. All
	// but its heights are nil where no step leaves them.
	wide palette.Ground

	// lod is how many times the mesh's error is tripled.
	lod int
	// border is the number of vertices along the edge of the finest mesh.
	border int
	// Placed puts the mesh where it lies in the whole terrain.
	Placed bool

	color   *image.NRGBA
	surface *mesh.Mesh
	reached float64 // the surface's error in metres
}

// NewPiece returns the window r.
func NewPiece(ctx context.Context, t *shape.Terrain, r image.Rectangle) (*Piece, error) {
	patch, err := t.Ground(ctx, r)
	if err != nil {
		return nil, err
	}
	return &Piece{terrain: t, heights: patch.Height.Crop(r), wide: t.Paintable(patch)}, nil
}

// PieceFor is like NewPiece. Unless channels is set, the result has only what a
// height file or an undecorated mesh needs.
func PieceFor(ctx context.Context, t *shape.Terrain, r image.Rectangle, channels bool) (*Piece, error) {
	if channels {
		return NewPiece(ctx, t, r)
	}
	g, err := t.Heights(ctx, r)
	return &Piece{terrain: t, heights: g, wide: palette.Ground{Height: g}}, err
}

// Cropped returns a part of the piece.
func (p *Piece) Cropped(r image.Rectangle) *Piece {
	return &Piece{terrain: p.terrain, heights: p.heights.Crop(r), wide: p.wide}
}

// coarser returns the piece, which has its finest mesh, at a lower level of detail.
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

// flow returns where water runs in the wide window. Where no step has found
// that, it is traced on a grid of at most the given cells a side.
func (p *Piece) flow(ctx context.Context, cells int) (*heightmap.Grid, error) {
	if p.wide.Flow != nil {
		return p.wide.Flow, nil
	}
	return p.terrain.TraceFlow(ctx, p.wide.Height.Rect, cells)
}

// paintable returns the wide window with all that its surfaces need.
func (p *Piece) paintable(ctx context.Context) (ground palette.Ground, err error) {
	ground = p.wide
	if p.terrain.TintsByFlow() {
		ground.Flow, err = p.flow(ctx, shape.TintCells)
	}
	return ground, err
}

type paintMethod func(*palette.Painter, context.Context, palette.Ground) (*image.NRGBA, error)

func (p *Piece) paint(ctx context.Context, how paintMethod) (*image.NRGBA, error) {
	painter, err := p.terrain.Painter()
	if err != nil {
		return nil, err
	}
	ground, err := p.paintable(ctx)
	if err != nil {
		return nil, err
	}
	picture, err := how(painter, ctx, ground)
	if err != nil {
		return nil, err
	}
	return p.trim(picture), nil
}

// Colors returns the colour map, which must not be changed.
func (p *Piece) Colors(ctx context.Context) (_ *image.NRGBA, err error) {
	if p.color == nil {
		key := p.key(p.terrain.ColorKey, "colours", p.wide.Height.Rect)
		p.color, err = cache.Memo(p.terrain.Cache, key, func() (*image.NRGBA, int64, error) {
			colors, err := p.paint(ctx, (*palette.Painter).Color)
			return colors, 4 * int64(len(p.wide.Height.Data)), err
		})
	}
	return p.color, err
}

func clonePicture(m *image.NRGBA) *image.NRGBA {
	return &image.NRGBA{Pix: slices.Clone(m.Pix), Stride: m.Stride, Rect: m.Rect}
}

// trim cuts a picture of the wide window down to the piece.
func (p *Piece) trim(m *image.NRGBA) *image.NRGBA { return m.SubImage(p.heights.Rect).(*image.NRGBA) }

// trimGrid does the same for a grid. A missing one stands for zeros.
func (p *Piece) trimGrid(g *heightmap.Grid) *heightmap.Grid {
	if g == nil {
		return heightmap.New(p.heights.Rect, p.heights.Cell)
	}
	return g.Crop(p.heights.Rect)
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

// relief returns the height that percentages refer to.
func (p *Piece) relief() float32 {
	lo, hi := p.HeightRange()
	if p.isWhole() {
		return hi - lo
	}
	meantLo, meantHi := p.terrain.Range() // without the headroom
	return min(hi-lo, meantHi-meantLo)
}
