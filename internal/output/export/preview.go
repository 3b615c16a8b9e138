package export

import (
	"cmp"
	"context"
	"fmt"
	"image"
	"io"
	"math"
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
	// leastPreviewCells is the coarsest that a build's preview is drawn from.
	leastPreviewCells = 1024
	// lowestAerial is the least altitude of a view from the air, in degrees.
	lowestAerial = 1
)

// checkCamera names the line of a position that is off the map, or of an altitude that only a player can have.
func checkCamera(t *cover.Terrain) error {
	spec, extent := t.Preset.Preview, t.Frame.Extent
	if spec.View != render.Ground {
		if spec.Altitude != nil && *spec.Altitude < lowestAerial {
			return t.Preset.Errorf("preview.altitude", "the %s view looks down by at least %d°, not %g°; "+
				"only the view from the ground can look level or up", spec.View, lowestAerial, *spec.Altitude)
		}
		return nil
	}
	if at := spec.Position; at != nil && (min(at[0], at[1]) < 0 || at[0] > extent[0] || at[1] > extent[1]) {
		return t.Preset.Errorf("preview.position", "[%g, %g] is off the map; choose a place from [0, 0] to [%g, %g], "+
			"or leave it out", at[0], at[1], extent[0], extent[1])
	}
	return nil
}

// A shot is a scene, and how to draw it.
type shot struct {
	terrain *cover.Terrain
	scene   render.Scene
	options render.Options
}

// Preview draws the piece's mesh as the preset's preview key says.
func (p *Piece) Preview(ctx context.Context) (*image.NRGBA, error) {
	s, err := p.shot(ctx)
	if err != nil {
		return nil, err
	}
	return s.still(ctx)
}

// WritePreview writes a picture of the whole terrain as PNG or JPEG, or a
// turntable as GIF.
func WritePreview(ctx context.Context, t *cover.Terrain, path string) ([]File, error) {
	if err := checkExtension(path, "a preview", picture.Extensions()); err != nil {
		return nil, err
	}
	s, err := wholeShot(ctx, t.Coarsened(previewCells))
	if err != nil {
		return nil, err
	}
	return writeBeside(t.Plan, path, func(out *Output, name string) error { return s.add(ctx, out, name) })
}

// AddPreview adds a build's preview.png, from about as many cells as it has pixels across the terrain.
// It keeps no more of p than it draws, so a caller that keeps no reference frees p's memory.
func (o *Output) AddPreview(ctx context.Context, p *Piece) (err error) {
	const across = 2.0 / 3 // of the picture's longer side
	spec := p.terrain.Preset.Preview
	pixels := across * float64(max(spec.Size[0], spec.Size[1])) * spec.Zoom
	p.terrain.DropKept() // the preview is when a build needs most memory
	var s shot
	if t := p.terrain.Coarsened(int(exact.Clamp(pixels, leastPreviewCells, previewCells))); t == p.terrain {
		s, err = p.shot(ctx)
	} else {
		s, err = wholeShot(ctx, t)
	}
	if err != nil {
		return err
	}
	return s.add(ctx, o, "preview.png")
}

func wholeShot(ctx context.Context, t *cover.Terrain) (shot, error) {
	if t.Preset.Preview.View == render.Ground {
		return groundShot(ctx, t)
	}
	p, err := NewPiece(ctx, t, t.Bounds())
	if err != nil {
		return shot{}, err
	}
	return p.shot(ctx)
}

func (s shot) still(ctx context.Context) (*image.NRGBA, error) {
	s.terrain.Report("rendering", 0)
	return render.Render(ctx, s.scene, s.options)
}

func (s shot) add(ctx context.Context, out *Output, name string) error {
	spec, o := s.terrain.Preset.Preview, s.options
	if extension(name) != ".gif" {
		still, err := s.still(ctx)
		if err != nil {
			return err
		}
		return out.addPicture(ctx, name, "preview, "+Dimensions(o.Size)+s.chosenViewpoint(), still)
	}
	const turntableRate = 12.5
	about := fmt.Sprintf("turntable, %s, %d frames%s", Dimensions(o.Size), spec.Frames, s.chosenViewpoint())
	return out.Add(ctx, name, about, func(w io.Writer) error {
		return picture.EncodeAnimation(w, picture.Animation{
			Size: o.Size, Frames: spec.Frames, Rate: turntableRate,
			Progress: func(done float64) { s.terrain.Report("rendering", done) },
			Draw: func(frames int, show func(*image.NRGBA) error) error {
				return render.Turntable(ctx, s.scene, o, frames, show)
			},
		})
	})
}

// shot returns the preview of the piece's own mesh. A player on a whole terrain needs none.
func (p *Piece) shot(ctx context.Context) (shot, error) {
	t := p.terrain
	if p.isWhole() && t.Preset.Preview.View == render.Ground {
		return groundShot(ctx, t)
	}
	if err := checkCamera(t); err != nil {
		return shot{}, err
	}
	surface, err := p.triangulate(ctx)
	if err != nil {
		return shot{}, err
	}
	own, err := p.patch(ctx)
	if err != nil {
		return shot{}, err
	}
	if up := t.Preset.Mesh.Exaggeration; up != 1 {
		surface = &mesh.Mesh{Positions: slices.Clone(surface.Positions), Triangles: surface.Triangles}
		surface.Transform([3]float64{1, 1, up}, [3]float64{})
	}
	return p.shotOf(ctx, render.Scene{Mesh: surface, Heights: own.Heights, Color: own.Color, Water: own.Water}, newLand(t))
}

// shotOf adds the sea, the land and the piece's props to a scene, and settles the viewpoint.
func (p *Piece) shotOf(ctx context.Context, scene render.Scene, land *previewLand) (s shot, err error) {
	t := p.terrain
	if t.Palette.Shore != nil {
		scene.SeaLevel = new(t.Preset.SeaLevel * t.Preset.Mesh.Exaggeration)
	}
	land.isWindow, scene.Land = !p.isWhole(), land
	scene.Props, err = p.props(ctx)
	if err != nil {
		return s, err
	}
	options, err := render.Viewpoint(ctx, scene, renderOptions(t.Preset))
	return shot{t, scene, options}, err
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
		o.Altitude = cmp.Or(*p.Altitude, math.SmallestNonzeroFloat32) // render takes 0 for none
	}
	return o
}
