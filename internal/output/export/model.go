package export

import (
	"context"
	"math"
	"slices"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/internal/cover"
	"github.com/terrain/terrain/internal/output/lowpoly"
	"github.com/terrain/terrain/mesh"
	"github.com/terrain/terrain/mesh/meshio"
	"github.com/terrain/terrain/presets"
)

// model returns the finished mesh, on a base of the given thickness, with the attributes that want asks for.
// Vertex colours are read from the piece paint.
func (p *Piece) model(ctx context.Context, want meshio.Features, paint *Piece, base float64) (*mesh.Mesh, error) {
	surface, err := p.triangulate(ctx)
	if err != nil {
		return nil, err
	}
	m := &mesh.Mesh{Positions: slices.Clone(surface.Positions), Triangles: surface.Triangles}
	if want.Normals || want.UVs || want.Colors {
		if err := m.Drape(p.modelled(p.wideHeights()), p.heights.Rect, nil); err != nil {
			return nil, err
		}
		if !want.UVs {
			m.UVs = nil
		}
		if want.UVs && want.EmbeddedTextures {
			fitNormals(m)
		}
	}
	var coat *lowpoly.Coat
	if want.Colors {
		coat, err = paint.coat(ctx, m)
		if err != nil {
			return nil, err
		}
		m.Colors = coat.Colors()
	}

	if p.Placed {
		p.place(m)
	}
	lowest, _ := p.HeightRange()
	scale, offset, floor := modelling(p.terrain, lowest, base)
	if scale != [3]float64{1, 1, 1} || offset != [3]float64{} {
		m.Transform(scale, offset)
	}
	if base > 0 {
		m, err = m.Solid(float32(floor))
	}
	if err == nil && want.Colors && p.terrain.Preset.Mesh.VertexColors {
		coat.PartShores(m)
	}
	return m, err
}

// coat returns the vertex colours of the piece's mesh, which must not have been moved or scaled yet.
func (p *Piece) coat(ctx context.Context, m *mesh.Mesh) (*lowpoly.Coat, error) {
	colors, err := p.Colors(ctx)
	depth := heightmap.New(p.heights.Rect, p.heights.Cell)
	if err == nil && p.terrain.Palette.Shore != nil {
		depth, err = p.waterMap(ctx)
	}
	if err != nil {
		return nil, err
	}
	return lowpoly.Paint(m, colors, depth, !p.isWhole() || p.terrain.Frame.Tileable), nil
}

// ModelTransform returns the scale and offset from metres to the units of a terrain's model, given its lowest point.
func ModelTransform(t *cover.Terrain, lowest float32) (scale, offset [3]float64) {
	scale, offset, _ = modelling(t, lowest, t.Preset.Mesh.Base)
	return scale, offset
}

// modelling is like ModelTransform, and also returns the height of the underside of a base.
func modelling(t *cover.Terrain, lowest float32, base float64) (scale, offset [3]float64, floor float64) {
	_, highest := t.Range()
	across := modelScale(t.Preset)
	up := across * t.Preset.Mesh.Exaggeration
	floor = float64(float64(FlatSeaOf(t.Preset, highest).Raise(lowest))*up) - base
	if t.Preset.Mesh.Width != nil { // a scale model stands on z = 0
		floor, offset[2] = 0, -floor
	}
	return [3]float64{across, across, up}, offset, floor
}

// leastBase returns the thickness of the base for a format that must be solid, when the preset sets none.
func (p *Piece) leastBase() float64 {
	const share = 0.02 // of the longer side
	width, depth := p.heights.Extent()
	return float64(share * max(width, depth) * modelScale(p.terrain.Preset))
}

// place moves a mesh to where it lies in the whole terrain. Working from sample
// numbers gives neighbours exactly the same coordinates along their border.
func (p *Piece) place(m *mesh.Mesh) {
	r, cell := p.heights.Rect, p.heights.Cell
	southWest := [2]int{r.Min.X, p.terrain.Bounds().Max.Y - r.Max.Y}
	for i := range m.Positions {
		for axis, first := range southWest {
			m.Positions[i][axis] = float32((math.Round(float64(m.Positions[i][axis])/cell) + float64(first)) * cell)
		}
	}
}

// modelScale returns the output units in a metre.
func modelScale(p *presets.Preset) float64 {
	if width := p.Mesh.Width; width != nil {
		return *width / *p.Extent
	}
	return 1
}

// exaggerated returns g with the mesh's vertical exaggeration.
func exaggerated(p *presets.Preset, g *heightmap.Grid) *heightmap.Grid {
	k := float32(p.Mesh.Exaggeration)
	if k == 1 || g == nil {
		return g
	}
	g = g.Clone()
	for i := range g.Data {
		g.Data[i] *= k
	}
	return g
}
