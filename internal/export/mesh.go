package export

import (
	"cmp"
	"context"
	"image"
	"math"
	"slices"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/internal/cache"
	"github.com/terrain/terrain/internal/exact"
	"github.com/terrain/terrain/internal/work"
	"github.com/terrain/terrain/mesh"
	"github.com/terrain/terrain/mesh/meshio"
	"github.com/terrain/terrain/presets"
)

// Mesh returns the piece as the preset's mesh key describes it, and its error in metres.
func (p *Piece) Mesh(ctx context.Context) (m *mesh.Mesh, reached float64, err error) {
	m, err = p.model(ctx, meshio.Features{Normals: true, UVs: true, Colors: p.terrain.Preset.Mesh.VertexColors})
	if err != nil {
		return nil, 0, err
	}
	m.Triangles = slices.Clone(m.Triangles)
	return m, p.reached, nil
}

// triangulate returns the bare surface in metres, which must not be changed.
func (p *Piece) triangulate(ctx context.Context) (*mesh.Mesh, error) {
	if p.surface != nil {
		return p.surface, nil
	}
	type result struct {
		surface *mesh.Mesh
		reached float64
	}
	t, o := p.terrain, p.meshOptions()
	key := p.key(t.Key, "surface", p.sea(), o)
	if p.lod == 0 && p.heights.Rect.Min == (image.Point{}) {
		p.noteSea()
	}
	r, err := cache.Memo(t.Cache, key, func() (result, int64, error) {
		t.Report("triangulating", 0)
		m, reached, err := mesh.Triangulate(ctx, p.modelled(p.heights), o)
		if err != nil {
			return result{}, 0, err
		}
		return result{m, reached}, 12 * int64(cap(m.Positions)+cap(m.Triangles)), nil
	})
	p.surface, p.reached = r.surface, r.reached
	return p.surface, err
}

func (p *Piece) meshOptions() mesh.Options {
	spec, usual := p.terrain.Preset.Mesh, presets.Tolerance{Value: 0.1, Percent: true}
	relief := float64(p.relief())
	metres := func(t presets.Tolerance) float64 {
		if t.Value == 0 {
			return 0
		}
		return max(t.Metres(relief), math.SmallestNonzeroFloat32) // level ground needs only two triangles
	}
	finest := metres(*cmp.Or(spec.MaxError, &usual))
	if p.isWhole() {
		// Leave room for rounding, so that the bound also holds against a 16-bit heightmap.
		lo, hi := p.Scale()
		finest = max(finest-float64(1.1*roundingError(p.heights, lo, hi)), float64(0.75*finest))
	}
	o := mesh.Options{MaxError: finest, MaxTriangles: spec.MaxTriangles, Thorough: spec.Thorough}
	if !p.isWhole() || p.terrain.Frame.Tileable {
		o.BorderError = &finest
	}
	if p.lod > 0 {
		o.MaxError = cmp.Or(finest, metres(usual)) * math.Round(exact.Pow(3, float64(p.lod)))
		if o.MaxTriangles > 0 { // the border stays as it is, and so do the triangles that it needs
			o.MaxTriangles = min(o.MaxTriangles, o.MaxTriangles>>p.lod+p.border)
		}
	}
	if spec.MaxError == nil && spec.MaxTriangles > 0 {
		o.MaxError = 0
	}
	return o
}

// roundingError returns how far the samples lie from 65536 levels at most.
func roundingError(g *heightmap.Grid, lo, hi float32) float64 {
	if lo == hi {
		return 0
	}
	step := (float64(hi) - float64(lo)) / math.MaxUint16
	worst := make([]float64, g.Rect.Dy())
	work.Rows(0, len(worst), func(y int) {
		var most float64
		for _, z := range g.Row(g.Rect.Min.Y + y) {
			level := (float64(z) - float64(lo)) / step
			if off := math.Abs(level - math.Floor(level+0.5)); off > most {
				most = off
			}
		}
		worst[y] = most
	})
	return float64(step * slices.Max(worst))
}

// modelled returns the heights that the mesh follows.
func (p *Piece) modelled(g *heightmap.Grid) *heightmap.Grid {
	sea := p.sea()
	if sea == noSea {
		return g
	}
	g = g.Clone()
	for i, z := range g.Data {
		g.Data[i] = max(z, sea)
	}
	return g
}

// model returns the finished mesh, with the attributes that want asks for.
func (p *Piece) model(ctx context.Context, want meshio.Features) (*mesh.Mesh, error) {
	surface, err := p.triangulate(ctx)
	if err != nil {
		return nil, err
	}
	m := &mesh.Mesh{Positions: slices.Clone(surface.Positions), Triangles: surface.Triangles}
	if want.Normals || want.UVs || want.Colors {
		var colors *image.NRGBA
		if want.Colors {
			colors, err = p.Colors(ctx)
			if err != nil {
				return nil, err
			}
		}
		if err := m.Drape(p.modelled(p.wide.Height), p.heights.Rect, colors); err != nil {
			return nil, err
		}
		if !want.UVs {
			m.UVs = nil
		}
	}

	if p.Placed {
		p.place(m)
	}

	spec := p.terrain.Preset.Mesh
	lowest, _ := p.HeightRange()
	lowest = max(lowest, p.sea())
	across := modelScale(p.terrain.Preset)
	up := across * spec.Exaggeration
	floor, lift := float64(float64(lowest)*up)-spec.Base, 0.0
	if spec.Width != nil { // a scale model stands on z = 0
		floor, lift = 0, -floor
	}
	if across != 1 || up != 1 || lift != 0 {
		m.Transform([3]float64{across, across, up}, [3]float64{0, 0, lift})
	}
	if spec.Base > 0 {
		return m.Solid(float32(floor))
	}
	return m, nil
}

// place moves a mesh to where it lies in the whole terrain. Working from sample
// numbers gives neighbours the very same coordinates along their border.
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
