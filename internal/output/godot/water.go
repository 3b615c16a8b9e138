package godot

import (
	"github.com/terrain/terrain/internal/asset/water"
	"github.com/terrain/terrain/internal/base/exact"
	"github.com/terrain/terrain/internal/base/plane"
	"github.com/terrain/terrain/internal/output/export"
	watermesh "github.com/terrain/terrain/internal/output/water"
	"github.com/terrain/terrain/mesh"
)

// A waterMesh is a sheet's water. water.gdshader says what its colours and UVs mean.
type waterMesh struct {
	positions, normals []vec3
	uvs                []vec2
	colors             []rgba
	indices            []int32
}

func (w *waterMesh) addVertex(at vec3, uv vec2, color rgba) {
	w.positions, w.normals = append(w.positions, at), append(w.normals, vec3{0, 1, 0})
	w.uvs, w.colors = append(w.uvs, uv), append(w.colors, color)
}

// addFresh adds lakes and rivers from a mesh whose y is north of the north edge. The mesh may be nil.
func (w *waterMesh) addFresh(m *mesh.Mesh) {
	if m == nil {
		return
	}
	first, falls := int32(len(w.positions)), fallsOf(m)
	for i, p := range m.Positions {
		uv := vec2{float32(m.UVs[i][0] * watermesh.Repeat), float32(m.UVs[i][1] * watermesh.Repeat)}
		color := rgba{0, 0, 0, 1}
		// The UVs of still water are its places, to within rounding.
		const rounding = 0.5
		if exact.Hypot(uv[0]-p[0], uv[1]+p[1]) > rounding {
			color[0], color[1] = 1, exact.Smoothstep(water.RapidsBegin, water.RapidsWhite, falls[i])
		}
		w.addVertex(vec3{p[0], p[2], -p[1]}, uv, color)
	}
	w.indices = appendClockwise(w.indices, m.Triangles, first)
}

// fallsOf returns the mean gradient of the edges at each vertex, along u.
func fallsOf(m *mesh.Mesh) []float32 {
	drops, runs := make([]float32, len(m.Positions)), make([]float32, len(m.Positions))
	for _, t := range m.Triangles {
		for corner, a := range t {
			b := t[(corner+1)%len(t)]
			drop, run := exact.Abs(m.Positions[a][2]-m.Positions[b][2]), exact.Abs(m.UVs[a][0]-m.UVs[b][0])
			drops[a], drops[b], runs[a], runs[b] = drops[a]+drop, drops[b]+drop, runs[a]+run, runs[b]+run
		}
	}
	for i, run := range runs {
		drops[i] /= max(run*watermesh.Repeat, 1e-3)
	}
	return drops
}

func (w *waterMesh) addSea(box plane.Box, level float64) {
	first := int32(len(w.positions))
	for _, at := range []plane.Point{box.Min, {box.Max[0], box.Min[1]}, box.Max, {box.Min[0], box.Max[1]}} {
		w.addVertex(vec3Of([3]float64{at[0], level, at[1]}), vec2Of(at), rgba{0, 0, 1, 1})
	}
	w.indices = append(w.indices, first, first+1, first+2, first, first+2, first+3)
}

// storeIn adds the mesh to a sheet's data, unless it is empty.
func (w *waterMesh) storeIn(sheet dict) {
	if len(w.indices) > 0 {
		sheet["water"] = dict{"positions": w.positions, "normals": w.normals, "uvs": w.uvs, "colors": w.colors, "indices": w.indices}
	}
}

func (p *Project) hasSea(s *sheet) bool {
	return p.level.HasWater() && float64(rangeIn(s.piece.Heights(), s.samples)[0]) < p.land.Preset.SeaLevel
}

// waterColors returns the palette's colours, with the cover of lakes and rivers in alpha.
func waterColors(g *export.Ground) dict {
	const covered = 0.3 // metres of water
	return picture(g.Rect, rgba8, func(x, y int, pixel []byte) {
		copy(pixel[:3], g.Color.Pix[g.Color.PixOffset(x, y):])
		if g.Water != nil {
			pixel[3] = byteOf(g.Water.At(x, y) / covered)
		}
	})
}

func (p *Project) setWaterUniforms(u dict) {
	var extinctions, bodies []vec3
	for _, b := range []water.Body{water.Fresh, water.Sea} {
		extinctions, bodies = append(extinctions, b.Extinction), append(bodies, vec3{b.Brightness, b.Choppiness, b.Surf})
	}
	var ripples []vec2
	for _, r := range water.Ripples {
		ripples = append(ripples, vec2{r.Length, r.Slope})
	}
	u["extinctions"], u["bodies"], u["ripples"], u["crest_length"] = extinctions, bodies, ripples, water.CrestLength
	u["water_ior"], u["water_roughness"], u["foam_albedo"], u["wet_albedo"] = water.IOR, water.Roughness, water.FoamAlbedo, water.WetAlbedo
	u["has_sea"], u["sea_level"] = p.level.HasWater(), p.land.Preset.SeaLevel
}
