package export

import (
	"cmp"
	"context"
	"image"
	"slices"

	"github.com/terrain/terrain/internal/base/plane"
	"github.com/terrain/terrain/internal/cover"
	"github.com/terrain/terrain/internal/land/backdrop"
	"github.com/terrain/terrain/mesh"
	"github.com/terrain/terrain/mesh/meshio"
)

const (
	// surroundCells is the cells along the terrain's longer side, in the coarse grid that a surround is made from.
	surroundCells = 96
	// A ring's triangles are one cell wider for every surroundGrowth cells that it lies from the terrain.
	surroundGrowth = 10
)

func (p *Piece) hasSurround() bool {
	return p.terrain.Preset.Mesh.Surround && p.isWhole() && p.lod == 0
}

// surroundWindow returns the terrain's cells in the surround's coarse grid, and the samples of that whole grid.
func surroundWindow(t *cover.Terrain) (cells image.Point, window image.Rectangle) {
	frame := t.Frame.WithSide(surroundCells)
	return frame.Cells, frame.Bounds().Inset(-backdrop.Reach * min(frame.Cells.X, frame.Cells.Y))
}

func surroundBox(t *cover.Terrain) plane.Box {
	cells, window := surroundWindow(t)
	return t.WithCells(cells).Box(window)
}

// A surround is the land beyond a terrain's edges, as rings of ever larger triangles.
type surround struct {
	mesh.Mesh
	// land is its coarse grid.
	land *Piece
}

// A rim is the vertices of a ring along each side, counter-clockwise from the south-west, with both corners.
type rim [4][]uint32

// newSurround returns the surround in metres. It starts from the vertices in edge that lie on the
// piece's border. With flatSea, it has a flat sea if the piece's mesh has one.
func (p *Piece) newSurround(ctx context.Context, edge [][3]float32, flatSea bool) (*surround, error) {
	beyond, err := newLand(p.terrain).terrain.WithBackdrop(ctx)
	if err != nil {
		return nil, err
	}
	cells, window := surroundWindow(p.terrain)
	s := new(surround)
	s.land, err = NewPiece(ctx, beyond.WithCells(cells), window)
	if err != nil {
		return nil, err
	}
	var sea FlatSea
	if flatSea {
		sea = p.sea()
	}
	inner, reach := s.addEdge(edge), -window.Min.X
	for out := 0; out < reach; {
		step := 1 + out/surroundGrowth
		out = min(out+step, reach)
		outer := s.addRing(image.Rectangle{Max: cells}.Inset(-out), step, sea)
		for side := range outer {
			s.join(inner[side], outer[side], side)
		}
		inner = outer
	}
	s.drape()
	return s, nil
}

// along returns how far a vertex lies in the direction in which a side runs.
func (s *surround) along(v uint32, side int) float32 {
	if side < 2 {
		return s.Positions[v][side]
	}
	return -s.Positions[v][side-2]
}

func (s *surround) addEdge(positions [][3]float32) (r rim) {
	lo, hi := (&mesh.Mesh{Positions: positions}).Bounds()
	for _, p := range positions {
		on := [4]bool{p[1] == lo[1], p[0] == hi[0], p[1] == hi[1], p[0] == lo[0]}
		if on == [4]bool{} {
			continue
		}
		for side := range on {
			if on[side] {
				r[side] = append(r[side], uint32(len(s.Positions)))
			}
		}
		s.Positions = append(s.Positions, p)
	}
	for side := range r {
		slices.SortFunc(r[side], func(a, b uint32) int { return cmp.Compare(s.along(a, side), s.along(b, side)) })
	}
	return r
}

// addRing adds vertices about step samples apart, round a rectangle that includes its Max.
func (s *surround) addRing(box image.Rectangle, step int, sea FlatSea) (r rim) {
	frame := s.land.terrain.Frame
	corners := []image.Point{{box.Min.X, box.Max.Y}, box.Max, {box.Max.X, box.Min.Y}, box.Min}
	for side, from := range corners {
		way := corners[(side+1)%4].Sub(from)
		n := max(max(way.X, -way.X, way.Y, -way.Y)/step, 1)
		for i := range n {
			at := from.Add(way.Mul(i).Div(n))
			r[side] = append(r[side], uint32(len(s.Positions)))
			s.Positions = append(s.Positions, [3]float32{
				float32(float64(at.X) * frame.Cell()[0]), float32(float64(frame.Cells.Y-at.Y) * frame.Cell()[1]),
				sea.Raise(s.land.heights.At(at.X, at.Y)),
			})
		}
	}
	for side := range r {
		r[side] = append(r[side], r[(side+1)%4][0])
	}
	return r
}

// join fills the gap between the same side of two neighbouring rings with triangles.
func (s *surround) join(inner, outer []uint32, side int) {
	middle := func(line []uint32) float32 { return s.along(line[0], side) + s.along(line[1], side) }
	for len(inner) > 1 || len(outer) > 1 {
		if len(outer) == 1 || len(inner) > 1 && middle(inner) < middle(outer) {
			s.Triangles, inner = append(s.Triangles, [3]uint32{inner[0], outer[0], inner[1]}), inner[1:]
		} else {
			s.Triangles, outer = append(s.Triangles, [3]uint32{inner[0], outer[0], outer[1]}), outer[1:]
		}
	}
}

// drape adds normals, and UVs that address the land's samples.
func (s *surround) drape() {
	frame, window := s.land.terrain.Frame, s.land.heights.Rect
	for _, p := range s.Positions {
		x, y := float64(p[0])/frame.Cell()[0], float64(frame.Cells.Y)-float64(p[1])/frame.Cell()[1]
		s.UVs = append(s.UVs, [2]float32{
			float32((x - float64(window.Min.X) + 0.5) / float64(window.Dx())),
			float32((y - float64(window.Min.Y) + 0.5) / float64(window.Dy())),
		})
	}
	s.Normals = faceNormals(&s.Mesh)
}

// options returns how the surround is written, with its texture. With bed, the texture shows the sea bed in place of blue.
func (s *surround) options(ctx context.Context, bed bool) (o meshio.EncodeOptions, err error) {
	land := s.land
	if bed {
		land, err = land.bedded(ctx, false)
		if err != nil {
			return o, err
		}
	}
	o.Name = surroundName
	o.ColorPNG, err = land.colorPNG(ctx)
	return o, err
}

// SurroundAsset adds surround.obj and surround.glb, if the preset asks for it, for a program that takes the ground as heights.
func (l *Level) SurroundAsset(ctx context.Context, s AssetSet) error {
	if !s.hasSurround() {
		return nil
	}
	var edge [][3]float32
	g := s.heights
	for y := range g.Rect.Dy() {
		for x, z := range g.Row(y) {
			if !image.Pt(x, y).In(g.Rect.Inset(1)) {
				east, north := float64(x)*g.Cell, float64(g.Rect.Dy()-1-y)*g.Cell
				edge = append(edge, [3]float32{float32(east), float32(north), z})
			}
		}
	}
	around, err := s.newSurround(ctx, edge, false)
	if err != nil {
		return err
	}
	o, err := around.options(ctx, l.hasSea(s.Piece))
	if err != nil {
		return err
	}
	if err := l.addFromNorthWest(ctx, s.Out, surroundName+".glb", around.Mesh, o); err != nil {
		return err
	}
	o.ZUp = l.Space.ZUpOBJ
	l.Space.move(&around.Mesh, l.Terrain.Frame.Extent[1])
	return s.Out.addSurround(ctx, surroundName, &around.Mesh, o)
}

// addSurround writes an OBJ with its material and texture.
func (o *Output) addSurround(ctx context.Context, stem string, m *mesh.Mesh, options meshio.EncodeOptions) error {
	options.MaterialFile, options.ColorFile = stem+".mtl", stem+"_color.png"
	if err := o.addOBJ(ctx, stem+".obj", "the land beyond the edges", m, options); err != nil {
		return err
	}
	return o.addBytes(ctx, options.ColorFile, "its colours", options.ColorPNG)
}
