package pipeline

import (
	"context"
	"image"
	"slices"

	"github.com/terrain/terrain/erosion"
	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/mesh"
	"github.com/terrain/terrain/palette"
)

// A Piece is a window of a terrain, with all that its maps and meshes are made
// from. It keeps what it has computed, and is for one goroutine at a time. What
// its methods return belongs to the caller.
type Piece struct {
	terrain *Terrain
	heights *heightmap.Grid
	// wide reaches a sample beyond the window, so that slopes have no seams. Its
	// traces are nil where no step leaves any.
	wide erosion.Land

	// lod is how many times the mesh's error is tripled.
	lod int
	// border is the number of vertices along the edge of the finest mesh.
	border int
	// placed puts the mesh where it lies in the whole terrain.
	placed bool

	color *image.NRGBA
	// textures are the colour and normal PNG files of a GLB.
	textures [2][]byte
	surface  *mesh.Mesh
	reached  float64 // the surface's error in metres
}

// Piece returns the window r. Use [Terrain.Bounds] for the whole.
func (t *Terrain) Piece(ctx context.Context, r image.Rectangle) (*Piece, error) {
	if err := checkWindow(r); err != nil {
		return nil, err
	}
	wide := r.Inset(-1)
	if len(t.imports) > 0 && !t.frame.Tileable {
		// Nothing is known beyond a file's edge, and repeating it would halve the slopes there.
		wide = wide.Intersect(t.Bounds()).Union(r)
	}
	patch := t.frame.NewPatch(wide)
	blank := func() *heightmap.Grid { return heightmap.New(wide, patch.Height.Cell) }
	if t.hasStep(simulates) {
		patch.Sediment = blank()
	}
	if t.hasStep(erodes) {
		patch.Flow, patch.Water = blank(), blank()
	}
	if err := t.fill(ctx, patch); err != nil {
		return nil, err
	}
	return &Piece{terrain: t, heights: patch.Height.Crop(r), wide: patch.Land}, nil
}

// pieceFor is like Piece. Unless traces is set, the result has only what a height file
// or an undecorated mesh needs.
func (t *Terrain) pieceFor(ctx context.Context, r image.Rectangle, traces bool) (*Piece, error) {
	if traces {
		return t.Piece(ctx, r)
	}
	g, err := t.Heights(ctx, r)
	return &Piece{terrain: t, heights: g, wide: erosion.Land{Height: g}}, err
}

// cropped returns a part of the piece.
func (p *Piece) cropped(r image.Rectangle) *Piece {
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

// Heights returns the piece's heights.
func (p *Piece) Heights() *heightmap.Grid { return p.heights.Clone() }

// flow returns where water runs in the wide window. Where no step has found
// that, it is traced on a grid of at most the given cells a side.
func (p *Piece) flow(ctx context.Context, cells int) (*heightmap.Grid, error) {
	if p.wide.Flow != nil {
		return p.wide.Flow, nil
	}
	t, out := p.terrain, heightmap.New(p.wide.Height.Rect, p.wide.Height.Cell)
	scale := heightmap.Scale{From: t.coarsened(cells).frame.Cells, To: t.frame.Cells}
	r := scale.Source(out.Rect)
	land := erosion.Land{Height: heightmap.New(r, out.Cell), Flow: heightmap.New(r, out.Cell)}
	err := t.flow.Fill(ctx, scale.From, &land)
	scale.Resample(out, land.Flow)
	return out, err
}

// tintCells is drainage enough to tint the ground by.
const tintCells = 512

// paint runs one of the painter's methods.
func (p *Piece) paint(ctx context.Context, how func(*palette.Painter, context.Context, palette.Ground) (*image.NRGBA, error)) (*image.NRGBA, error) {
	t := p.terrain
	painter, err := t.painter()
	if err != nil {
		return nil, err
	}
	ground := palette.Ground{Height: p.wide.Height, Sediment: p.wide.Sediment, Water: p.wide.Water}
	followsFlow := slices.ContainsFunc(t.palette.Surfaces, func(s palette.Surface) bool { return s.Flow != nil })
	// Drainage is global, so it would keep the windows of an endless world from joining.
	if t.hasStep(erodes) || followsFlow && t.preset.Normalize && t.loop == 0 {
		if ground.Flow, err = p.flow(ctx, tintCells); err != nil {
			return nil, err
		}
	}
	picture, err := how(painter, ctx, ground)
	if err != nil {
		return nil, err
	}
	return p.trim(picture), nil
}

func (p *Piece) colors(ctx context.Context) (_ *image.NRGBA, err error) {
	if p.color == nil {
		p.color, err = p.paint(ctx, (*palette.Painter).Color)
	}
	return p.color, err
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

// heightRange returns the heights that 16-bit maps and a solid's floor refer to.
// They hold the whole terrain, so that all pieces agree.
func (p *Piece) heightRange() (lo, hi float32) {
	if shared := p.terrain.shared; shared != nil {
		return shared[0], shared[1]
	}
	if p.isWhole() {
		return p.heights.Range()
	}
	limits := p.terrain.limits()
	return limits[0], limits[1]
}

// relief returns the height that percentages refer to.
func (p *Piece) relief() float32 {
	lo, hi := p.heightRange()
	if p.isWhole() {
		return hi - lo
	}
	return min(hi-lo, p.terrain.stage.Hi-p.terrain.stage.Lo) // without the headroom
}
