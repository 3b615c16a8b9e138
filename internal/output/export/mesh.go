package export

import (
	"cmp"
	"context"
	"image"
	"math"
	"slices"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/internal/base/cache"
	"github.com/terrain/terrain/internal/base/exact"
	"github.com/terrain/terrain/internal/base/work"
	"github.com/terrain/terrain/internal/output/lowpoly"
	"github.com/terrain/terrain/mesh"
	"github.com/terrain/terrain/mesh/meshio"
	"github.com/terrain/terrain/presets"
)

// Mesh returns the piece as the preset's mesh key describes it, and its error in metres.
func (p *Piece) Mesh(ctx context.Context) (m *mesh.Mesh, reached float64, err error) {
	spec := p.terrain.Preset.Mesh
	m, err = p.model(ctx, meshio.Features{Normals: true, UVs: true, Colors: spec.VertexColors}, p, spec.Base)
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
	// Vertex colours can change only at vertices, so a coarse coloured mesh gets vertices along the shore.
	followsShore := t.Preset.Mesh.VertexColors && t.Palette.Shore != nil && o.MaxError == 0 && o.BorderError == nil
	key := p.key(t.Key, "surface", p.sea(), followsShore, o)
	if p.lod == 0 && p.heights.Rect.Min == (image.Point{}) {
		p.noteSea()
	}
	r, err := cache.Memo(t.Cache, key, func() (result, int64, error) {
		t.Report("triangulating", 0)
		var r result
		var err error
		if followsShore {
			r.surface, r.reached, err = lowpoly.Triangulate(ctx, p.modelled(p.heights), float32(t.Preset.SeaLevel), o)
		} else {
			r.surface, r.reached, err = mesh.Triangulate(ctx, p.modelled(p.heights), o)
		}
		if err != nil {
			return result{}, 0, err
		}
		return r, 12 * int64(cap(r.surface.Positions)+cap(r.surface.Triangles)), nil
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
		if o.MaxTriangles > 0 { // every level keeps the whole border, which takes a triangle for each of its vertices
			o.MaxTriangles = min(o.MaxTriangles, o.MaxTriangles>>p.lod+p.border)
		}
	}
	if spec.MaxError == nil && spec.MaxTriangles > 0 {
		o.MaxError = 0
	}
	return o
}

// roundingError returns the most that any sample moves when it is rounded to 16 bits between lo and hi.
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

// modelled returns the heights that the mesh follows: g, raised to sea level if the mesh has a flat sea.
func (p *Piece) modelled(g *heightmap.Grid) *heightmap.Grid {
	sea := p.sea()
	if !slices.ContainsFunc(g.Data, sea.Covers) {
		return g
	}
	g = g.Clone()
	for i, z := range g.Data {
		g.Data[i] = sea.Raise(z)
	}
	return g
}
