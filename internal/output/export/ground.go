package export

import (
	"context"
	"image"
	"math"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/internal/asset/model"
	"github.com/terrain/terrain/internal/base/plane"
	"github.com/terrain/terrain/internal/cover/scatter"
	"github.com/terrain/terrain/mesh"
)

// A Ground is all that a shader needs to paint a window of a piece. Its maps hold at least Rect, and must not be changed.
type Ground struct {
	Rect image.Rectangle
	// Cell is the metres between samples, to the east and the south.
	Cell [2]float64
	// Heights has a margin of one sample wherever the terrain goes on, so that slopes have no seams.
	Heights *heightmap.Grid
	// Color shows the water, and Bed the ground under it.
	Color, Bed *image.NRGBA
	// Materials are as [Piece.MaterialWeights] gives them.
	Materials []*image.Gray
	// Water is the depth of lakes and rivers, or nil if the terrain has none.
	Water *heightmap.Grid
}

// Ground returns the ground of the whole piece.
func (p *Piece) Ground(ctx context.Context) (*Ground, error) {
	painting, err := p.painted(ctx, Paints{Color: true, Bed: true, Materials: true})
	if err != nil {
		return nil, err
	}
	r := p.heights.Rect
	return &Ground{
		Rect: r, Cell: p.Cell(), Heights: p.window.HeightsIn(r.Inset(-1).Intersect(p.window.Wide)),
		Color: painting.color, Bed: painting.bed, Materials: painting.materials, Water: p.window.WaterIn(r),
	}, nil
}

// GroundIn returns the ground of the least window that covers a box of the piece.
func (p *Piece) GroundIn(ctx context.Context, box plane.Box) (*Ground, error) {
	const slack = 1e-6 // of a cell, for a box that ends on samples
	cell := p.Cell()
	first := func(axis int) int { return int(math.Floor(box.Min[axis]/cell[axis] + slack)) }
	end := func(axis int) int { return int(math.Ceil(box.Max[axis]/cell[axis]-slack)) + 1 }
	if r := image.Rect(first(0), first(1), end(0), end(1)).Intersect(p.heights.Rect); r != p.heights.Rect {
		p = p.Cropped(r)
	}
	return p.Ground(ctx)
}

// Cell returns the metres between the piece's samples, to the east and the south.
func (p *Piece) Cell() [2]float64 { return p.terrain.Frame.Cell() }

// AtTextureSize returns the piece with as many samples as mesh.texture_size asks for, or the piece itself.
func (p *Piece) AtTextureSize(ctx context.Context) (*Piece, error) {
	s, err := p.newSkin(ctx, false)
	return s.Piece, err
}

// PoseOf returns how an instance sits on the piece's samples.
func (p *Piece) PoseOf(in scatter.Instance, tilt float64) model.Pose {
	_, gradient := p.onHeights(in)
	return model.PoseOn(gradient[0], gradient[1], tilt)
}

// Surroundings returns the terrain with the given cells along its longer side, and with the land
// beyond each edge out to a margin, which is a share of the extent.
func (l *Level) Surroundings(ctx context.Context, cells int, margin float64) (*Piece, error) {
	beyond, err := newLand(l.Terrain).terrain.WithBackdrop(ctx)
	if err != nil {
		return nil, err
	}
	frame := l.Terrain.Frame.WithSide(cells)
	out := image.Pt(int(math.Ceil(margin*float64(frame.Cells.X))), int(math.Ceil(margin*float64(frame.Cells.Y))))
	return NewPiece(ctx, beyond.WithCells(frame.Cells), image.Rectangle{image.Point{}.Sub(out), frame.Bounds().Max.Add(out)})
}

// FreshWater returns the lakes and rivers within a box, or nil if there are none. The mesh's y is 0 on the north edge.
func (l *Level) FreshWater(box plane.Box) *mesh.Mesh {
	if !l.HasWater() {
		return nil
	}
	return l.water.Mesh(box, nil, 0)
}
