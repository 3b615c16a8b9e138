package export

import (
	"context"
	"image"
	"image/color"
	"io"
	"slices"
	"sync"

	"github.com/terrain/terrain/internal/asset/material"
	"github.com/terrain/terrain/internal/asset/model"
	"github.com/terrain/terrain/internal/cover"
	"github.com/terrain/terrain/internal/cover/scatter"
	"github.com/terrain/terrain/internal/land/features"
	"github.com/terrain/terrain/internal/output/water"
	"github.com/terrain/terrain/mesh"
	"github.com/terrain/terrain/mesh/meshio"
)

// A Level is a whole terrain as an engine or a 3D tool gets it: with a separate mesh of water, and in
// that program's axes and units. It is safe for use by many goroutines.
type Level struct {
	Terrain *cover.Terrain
	Layout  features.Layout
	Space   Space
	// Shift moves the meshes of a GLB east and north, in metres.
	Shift [2]float64
	// Collides names the ground's node so that Godot gives it collision.
	Collides bool
	// GroundIsMesh says that the program shows the mesh and not the heights, so instances stand on its triangles.
	GroundIsMesh bool
	// OnMaterial and OnModels, if set, get each material, and each scatter entry's variants, as their files are
	// written. A target that packs them in its own way then need not make them again.
	OnMaterial func(ctx context.Context, out *Output, index int, set *material.Set) error
	OnModels   func(ctx context.Context, out *Output, entry int, variants []*model.Model) error

	// water is nil for a palette that has none: a chart, or a dry world.
	water *water.Surface
	// glaze is the colour and opacity of the water's surface.
	glaze color.NRGBA
	// reliefs has the relief of each material that was written, by its name.
	reliefs sync.Map
}

// The names of a level's other meshes.
const (
	waterName    = "water"
	surroundName = "surround"
)

// shoreCells is the cells a side on which lakes are outlined. A shore is known only to within one such cell.
const shoreCells = 1024

// NewLevel returns a terrain's level, whose Space is yet to be set.
func NewLevel(ctx context.Context, t *cover.Terrain) (*Level, error) {
	painter, err := t.Painter()
	if err != nil {
		return nil, err
	}
	l := &Level{Terrain: t, glaze: painter.Water()}
	l.Layout, err = t.Layout(ctx)
	if l.glaze.A > 0 {
		l.water = water.New(l.Layout.Waters, max(t.Frame.Extent[0], t.Frame.Extent[1])/shoreCells)
	}
	return l, err
}

// HasWater reports whether the palette has water.
func (l *Level) HasWater() bool { return l != nil && l.water != nil }

// ScatterAsset adds the scatter in the level's space, with the poses of listed instances.
func (l *Level) ScatterAsset(ctx context.Context, s AssetSet) error {
	entries, stand := l.Terrain.Entries(), footing(s.onHeights)
	if l.GroundIsMesh && len(entries) > 0 {
		surface, err := s.triangulate(ctx)
		if err != nil {
			return err
		}
		stand = s.onMesh(surface)
	}
	axes := l.Space.axes()
	err := s.AddScatter(ctx, Axes{axes.Header, func(in scatter.Instance) [5]float64 {
		in.Height, _ = stand(in)
		return axes.Row(in)
	}, axes.Append})
	for i, stem := range ScatterStems(l.Terrain) {
		if entries[i].Listed && err == nil {
			err = l.addPoses(ctx, s, i, stem, stand)
		}
	}
	return err
}

// waterOn returns the water of a piece in metres, where it lies in the whole terrain, or nil if it has none.
// groundIsSea says that the ground's mesh has a flat sea of its own, so none is added. The sea covers any surround too.
func (l *Level) waterOn(p *Piece, groundIsSea bool) *mesh.Mesh {
	if !l.HasWater() {
		return nil
	}
	t := l.Terrain
	box, depth := t.Box(p.heights.Rect), t.Frame.Extent[1]
	if groundIsSea || !l.hasSea(p) {
		return l.water.Mesh(box, nil, depth)
	}
	if p.hasSurround() {
		box = surroundBox(t)
	}
	return l.water.Mesh(box, &t.Preset.SeaLevel, depth)
}

// hasSea reports whether any of a piece lies under the sea.
func (l *Level) hasSea(p *Piece) bool {
	lowest, _ := p.heights.Range()
	return l.HasWater() && float64(lowest) < l.Terrain.Preset.SeaLevel
}

// shift moves a model and its parts by Shift.
func (l *Level) shift(m *mesh.Mesh, parts []meshio.Part) {
	if l.Shift == [2]float64{} {
		return
	}
	across := modelScale(l.Terrain.Preset)
	for _, part := range append([]meshio.Part{{Mesh: m}}, parts...) {
		part.Mesh.Transform([3]float64{1, 1, 1}, [3]float64{l.Shift[0] * across, l.Shift[1] * across, 0})
	}
}

func (l *Level) waterOptions() meshio.EncodeOptions {
	return meshio.EncodeOptions{Name: waterName, Glaze: l.glaze, ZUp: l.Space.ZUpOBJ}
}

// WaterAsset adds water.obj and water.glb, if there is any water, for a program that takes the ground as heights.
func (l *Level) WaterAsset(ctx context.Context, s AssetSet) error {
	m := l.waterOn(s.Piece, false)
	if m == nil {
		return nil
	}
	if err := l.addFromNorthWest(ctx, s.Out, s.name(waterName+".glb"), *m, l.waterOptions()); err != nil {
		return err
	}
	l.Space.move(m, l.Terrain.Frame.Extent[1])
	return s.Out.addWater(ctx, waterName+s.Suffix, m, l.waterOptions())
}

// addFromNorthWest writes a mesh as a GLB that is placed as the bridges are. Import scripts read that, since
// what an engine makes of an OBJ's axes varies by version.
func (l *Level) addFromNorthWest(ctx context.Context, out *Output, name string, m mesh.Mesh, o meshio.EncodeOptions) error {
	m.Positions, m.Normals, o.ZUp = slices.Clone(m.Positions), slices.Clone(m.Normals), false
	m.Transform([3]float64{1, 1, 1}, [3]float64{0, -l.Terrain.Frame.Extent[1], 0})
	return out.Add(ctx, name, "the "+o.Name+", for the import script", func(w io.Writer) error { return meshio.Encode(w, &m, meshio.GLB, o) })
}

func (o *Output) addWater(ctx context.Context, stem string, m *mesh.Mesh, options meshio.EncodeOptions) error {
	options.MaterialFile = stem + ".mtl"
	return o.addOBJ(ctx, stem+".obj", "the surface of the water", m, options)
}

// bedded returns the piece with the colours that it has under a mesh of water. If groundIsSea is set, the
// ground's mesh is the sea's surface too, and stays blue there.
func (p *Piece) bedded(ctx context.Context, groundIsSea bool) (*Piece, error) {
	bed, err := p.bed(ctx)
	out := *p
	out.painting.color = bed
	if err != nil || !groundIsSea {
		return &out, err
	}
	out.painting.color = clonePicture(bed)
	painted, err := p.Colors(ctx)
	if err != nil {
		return nil, err
	}
	r, sea := p.heights.Rect, p.sea()
	for y := r.Min.Y; y < r.Max.Y; y++ {
		for x := r.Min.X; x < r.Max.X; x++ {
			if sea.Covers(p.heights.At(x, y)) {
				out.painting.color.SetNRGBA(x, y, painted.NRGBAAt(x, y))
			}
		}
	}
	return &out, nil
}

// BedAsset returns an asset that writes color.png with the given alpha, and with a bed in place of blue under water.
func BedAsset(alpha uint8) Asset {
	return func(ctx context.Context, s AssetSet) error {
		bed, err := s.Maps.bed(ctx)
		if err != nil {
			return err
		}
		colors := stretchPicture(clonePicture(bed), Color, s.Size).(*image.NRGBA)
		for pixel := range slices.Chunk(colors.Pix, 4) {
			pixel[3] = alpha
		}
		return s.Out.addPicture(ctx, s.name("color.png"), "color, "+Dimensions(s.Size), colors)
	}
}

// TextAsset returns an asset that writes the given bytes.
func TextAsset(name, about string, text []byte) Asset {
	return func(ctx context.Context, s AssetSet) error { return s.Out.addBytes(ctx, name, about, text) }
}

func (o *Output) addBytes(ctx context.Context, name, about string, data []byte) error {
	return o.Add(ctx, name, about, func(w io.Writer) error {
		_, err := w.Write(data)
		return err
	})
}
