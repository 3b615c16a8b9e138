package pipeline

import (
	"context"
	"fmt"
	"image"
	"io"
	"slices"

	"github.com/terrain/terrain/internal/picture"
	"github.com/terrain/terrain/mesh"
	"github.com/terrain/terrain/render"
)

// previewCells bounds the memory of a preview. No picture shows finer detail of
// a whole terrain.
const previewCells = 4096

// Preview draws the piece's mesh as the preset's preview key says.
func (p *Piece) Preview(ctx context.Context) (*image.NRGBA, error) {
	scene, err := p.scene(ctx)
	if err != nil {
		return nil, err
	}
	p.terrain.options.progress("rendering", 0)
	return render.Render(ctx, scene, p.terrain.renderOptions())
}

// WritePreview writes a picture of the whole terrain as PNG or JPEG, or a
// turntable as GIF.
func (t *Terrain) WritePreview(ctx context.Context, path string) ([]File, error) {
	if err := checkExtension(path, "a preview", picture.Extensions()); err != nil {
		return nil, err
	}
	t = t.coarsened(previewCells)
	p, err := t.Piece(ctx, t.Bounds())
	if err != nil {
		return nil, err
	}
	return t.writeBeside(path, func(out *output, name string) error { return p.addPreview(ctx, out, name) })
}

func (p *Piece) addPreview(ctx context.Context, out *output, name string) (err error) {
	if coarse := p.terrain.coarsened(previewCells); coarse != p.terrain {
		if p, err = coarse.Piece(ctx, coarse.Bounds()); err != nil {
			return err
		}
	}
	spec := p.terrain.preset.Preview
	o := p.terrain.renderOptions()
	if extension(name) != ".gif" {
		still, err := p.Preview(ctx)
		if err != nil {
			return err
		}
		return out.addPicture(ctx, name, "preview, "+dimensions(o.Size), still)
	}
	scene, err := p.scene(ctx)
	if err != nil {
		return err
	}
	const turntableRate = 12.5
	return out.add(ctx, name, fmt.Sprintf("turntable, %s, %d frames", dimensions(o.Size), spec.Frames), func(w io.Writer) error {
		return picture.EncodeAnimation(w, picture.Animation{
			Size: o.Size, Frames: spec.Frames, Rate: turntableRate,
			Progress: func(done float64) { p.terrain.options.progress("rendering", done) },
			Draw: func(frames int, show func(*image.NRGBA) error) error {
				return render.Turntable(ctx, scene, o, frames, show)
			},
		})
	})
}

func (p *Piece) scene(ctx context.Context) (s render.Scene, err error) {
	t := p.terrain
	if s.Mesh, err = p.triangulate(ctx); err != nil {
		return s, err
	}
	if s.Color, err = p.colors(ctx); err != nil {
		return s, err
	}
	up := t.preset.Mesh.Exaggeration
	if up != 1 {
		s.Mesh = &mesh.Mesh{Positions: slices.Clone(s.Mesh.Positions), Triangles: s.Mesh.Triangles}
		s.Mesh.Transform([3]float64{1, 1, up}, [3]float64{})
	}
	s.Heights = t.exaggerated(p.heights)
	// A palette without a shore has no water in it: it is a chart, or a dry world.
	if t.palette.Shore != nil {
		s.SeaLevel = new(t.preset.SeaLevel * up)
		if p.wide.Water != nil {
			s.Water = t.exaggerated(p.trimGrid(p.wide.Water))
		}
	}
	return s, nil
}

func (t *Terrain) renderOptions() render.Options {
	p := t.preset.Preview
	o := render.Options{
		Size: image.Pt(p.Size[0], p.Size[1]), View: p.View, Azimuth: p.Azimuth, Zoom: p.Zoom, Focus: (*[2]float64)(p.Focus),
		SunAzimuth: p.Sun.Azimuth, SunAltitude: p.Sun.Altitude, Haze: p.Haze, Exposure: p.Exposure,
		Shadows: p.Shadows, Antialias: p.Antialias, Seed: uint64(t.preset.Seed),
	}
	if p.Projection != nil {
		o.Projection = *p.Projection
	}
	if p.Altitude != nil {
		o.Altitude = *p.Altitude
	}
	return o
}
