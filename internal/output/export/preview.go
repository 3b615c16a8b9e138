package export

import (
	"context"
	"fmt"
	"image"
	"io"
	"slices"

	"github.com/terrain/terrain/internal/base/exact"
	"github.com/terrain/terrain/internal/cover"
	"github.com/terrain/terrain/internal/output/picture"
	"github.com/terrain/terrain/mesh"
	"github.com/terrain/terrain/presets"
	"github.com/terrain/terrain/render"
)

const (
	// previewCells bounds the memory of a preview. No picture shows finer detail of a whole terrain.
	previewCells = 4096
	// scoutCells is enough to choose a viewpoint. The view from the ground then samples finer land near the eye.
	scoutCells = 1024
)

// forPreview returns the terrain on no more cells than its preview needs.
func forPreview(t *cover.Terrain) *cover.Terrain {
	if t.Preset.Preview.View == render.Ground {
		return t.Coarsened(scoutCells)
	}
	return t.Coarsened(previewCells)
}

// checkPosition names the line of a position that is off the map.
func checkPosition(t *cover.Terrain) error {
	at, extent := t.Preset.Preview.Position, t.Frame.Extent
	if at == nil || t.Preset.Preview.View != render.Ground {
		return nil
	}
	if min(at[0], at[1]) < 0 || at[0] > extent[0] || at[1] > extent[1] {
		return t.Preset.Errorf("preview.position", "[%g, %g] is off the map; choose a place from [0, 0] to [%g, %g], "+
			"or leave it out", at[0], at[1], extent[0], extent[1])
	}
	return nil
}

// Preview draws the piece's mesh as the preset's preview key says.
func (p *Piece) Preview(ctx context.Context) (*image.NRGBA, error) {
	scene, err := p.scene(ctx)
	if err != nil {
		return nil, err
	}
	p.terrain.Report("rendering", 0)
	return render.Render(ctx, scene, renderOptions(p.terrain.Preset))
}

// WritePreview writes a picture of the whole terrain as PNG or JPEG, or a
// turntable as GIF.
func WritePreview(ctx context.Context, t *cover.Terrain, path string) ([]File, error) {
	if err := checkExtension(path, "a preview", picture.Extensions()); err != nil {
		return nil, err
	}
	t = forPreview(t)
	p, err := NewPiece(ctx, t, t.Bounds())
	if err != nil {
		return nil, err
	}
	return writeBeside(t.Plan, path, func(out *Output, name string) error { return p.addPreview(ctx, out, name) })
}

// AddPreview adds a build's preview.png, from about as many cells as it has pixels across the terrain.
// If it needs a coarser piece it drops p first, so a caller that keeps no reference frees p's memory.
func (o *Output) AddPreview(ctx context.Context, p *Piece) (err error) {
	const across = 2.0 / 3 // of the picture's longer side
	spec := p.terrain.Preset.Preview
	pixels := across * float64(max(spec.Size[0], spec.Size[1])) * spec.Zoom
	if t := forPreview(p.terrain.Coarsened(int(exact.Clamp(pixels, scoutCells, previewCells)))); t != p.terrain {
		p, err = NewPiece(ctx, t, t.Bounds())
		if err != nil {
			return err
		}
	}
	return p.addPreview(ctx, o, "preview.png")
}

func (p *Piece) addPreview(ctx context.Context, out *Output, name string) error {
	spec := p.terrain.Preset.Preview
	o := renderOptions(p.terrain.Preset)
	if extension(name) != ".gif" {
		still, err := p.Preview(ctx)
		if err != nil {
			return err
		}
		return out.addPicture(ctx, name, "preview, "+Dimensions(o.Size), still)
	}
	scene, err := p.scene(ctx)
	if err != nil {
		return err
	}
	const turntableRate = 12.5
	about := fmt.Sprintf("turntable, %s, %d frames", Dimensions(o.Size), spec.Frames)
	return out.Add(ctx, name, about, func(w io.Writer) error {
		return picture.EncodeAnimation(w, picture.Animation{
			Size: o.Size, Frames: spec.Frames, Rate: turntableRate,
			Progress: func(done float64) { p.terrain.Report("rendering", done) },
			Draw: func(frames int, show func(*image.NRGBA) error) error {
				return render.Turntable(ctx, scene, o, frames, show)
			},
		})
	})
}

func (p *Piece) scene(ctx context.Context) (s render.Scene, err error) {
	t := p.terrain
	if err := checkPosition(t); err != nil {
		return s, err
	}
	s.Mesh, err = p.triangulate(ctx)
	if err != nil {
		return s, err
	}
	own, err := p.patch(ctx)
	if err != nil {
		return s, err
	}
	s.Heights, s.Color, s.Water = own.Heights, own.Color, own.Water
	up := t.Preset.Mesh.Exaggeration
	if up != 1 {
		s.Mesh = &mesh.Mesh{Positions: slices.Clone(s.Mesh.Positions), Triangles: s.Mesh.Triangles}
		s.Mesh.Transform([3]float64{1, 1, up}, [3]float64{})
	}
	if t.Palette.Shore != nil {
		s.SeaLevel = new(t.Preset.SeaLevel * up)
	}
	if p.isWhole() {
		s.Land = newLand(t)
	}
	s.Props, err = p.props(ctx)
	return s, err
}

// patch returns the piece as a preview draws it.
func (p *Piece) patch(ctx context.Context) (out render.Patch, err error) {
	t := p.terrain
	out.Heights = exaggerated(t.Preset, p.heights)
	// A palette without a shore has no water in it: it is a chart, or a dry world.
	if t.Palette.Shore != nil {
		out.Water = exaggerated(t.Preset, p.window.WaterIn(p.heights.Rect))
	}
	out.Color, err = p.Colors(ctx)
	return out, err
}

func renderOptions(preset *presets.Preset) render.Options {
	p := preset.Preview
	o := render.Options{
		Size: image.Pt(p.Size[0], p.Size[1]), View: p.View, Azimuth: p.Azimuth, Zoom: p.Zoom,
		Focus: (*[2]float64)(p.Focus), Position: (*[2]float64)(p.Position), Eye: p.Eye,
		SunAzimuth: p.Sun.Azimuth, SunAltitude: p.Sun.Altitude, Haze: p.Haze, Exposure: p.Exposure,
		Shadows: p.Shadows, Antialias: p.Antialias, Seed: uint64(preset.Seed),
	}
	if p.Projection != nil {
		o.Projection = *p.Projection
	}
	if p.Altitude != nil {
		o.Altitude = *p.Altitude
	}
	return o
}
