package pipeline

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"image"
	"image/color"
	"io"
	"path/filepath"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/internal/picture"
	"github.com/terrain/terrain/palette"
	"github.com/terrain/terrain/presets"
)

// TextureOptions say what a texture is laid on or made from. At most one of the
// files may be named, and the texture takes its size.
type TextureOptions struct {
	Options
	// Over is a picture that the noise covers, as fog would.
	Over string
	// Distort is a picture that the noise displaces.
	Distort string
}

// WriteTexture draws a preset's values through its palette, as its texture key
// says. An animation is one GIF, or else numbered pictures: NAME_000.png and on.
func WriteTexture(ctx context.Context, preset *presets.Preset, path string, o TextureOptions) ([]File, error) {
	if err := checkExtension(path, "a texture", picture.Extensions()); err != nil {
		return nil, err
	}
	x, err := newTexture(ctx, preset, o)
	if err != nil {
		return nil, err
	}
	spec, about := x.preset.Texture, "texture, "+dimensions(x.size)
	if spec.Frames > 1 && extension(path) == ".gif" {
		return x.writeBeside(path, func(out *output, name string) error {
			return out.add(ctx, name, fmt.Sprintf("%s, %d frames", about, spec.Frames), func(w io.Writer) error {
				return picture.EncodeAnimation(w, picture.Animation{
					Size: x.size, Frames: spec.Frames, Rate: spec.Rate,
					Progress: func(done float64) { o.progress("drawing", done) },
					Draw:     func(frames int, show func(*image.NRGBA) error) error { return x.draw(ctx, frames, show) },
				})
			})
		})
	}
	return x.write(filepath.Dir(path), spec.Frames, func(out *output) error {
		return x.draw(ctx, spec.Frames, func(frame *image.NRGBA) error {
			name := filepath.Base(path)
			if spec.Frames > 1 {
				name = withSuffix(name, fmt.Sprintf("_%0*d", max(len(fmt.Sprint(spec.Frames-1)), 3), len(out.files)))
			}
			return out.addPicture(ctx, name, about, frame)
		})
	})
}

// A texture draws frames.
type texture struct {
	*Terrain
	size image.Point
	// under is the picture that is covered or displaced, or nil.
	under *image.NRGBA
	// southward, unless nil, displaces under together with the terrain itself.
	southward *Terrain
}

func newTexture(ctx context.Context, preset *presets.Preset, o TextureOptions) (x *texture, err error) {
	if o.Over != "" && o.Distort != "" {
		return nil, errors.New("a texture can cover a picture or distort one, but not both at once")
	}
	plan, err := newPlan(preset, o.Options)
	if err != nil {
		return nil, err
	}
	x = &texture{size: image.Pt(plan.preset.Size[0], plan.preset.Size[1])}
	if name := cmp.Or(o.Over, o.Distort); name != "" {
		if x.under, err = picture.Load(name, heightmap.MaxSide); err != nil {
			return nil, err
		}
		x.size = x.under.Rect.Size()
		plan.protect(name)
	}
	if err := checkWindow(image.Rectangle{Max: x.size}); err != nil {
		return nil, err
	}
	if plan.preset.Size = (&presets.Size{max(x.size.X, 2), max(x.size.Y, 2)}); plan.preset.Tileable {
		// The row and column that repeat the first are left out.
		plan.preset.Size = &presets.Size{x.size.X + 1, x.size.Y + 1}
	}
	if plan.preset.Texture.Frames > 1 {
		plan.loop = plan.preset.Texture.Change
	}
	if x.Terrain, err = plan.terrain(ctx); err != nil || o.Distort == "" {
		return x, err
	}
	other := plan.fork()
	other.preset.Seed = presets.Seed(plan.seed(distortStream, 0))
	x.southward, err = other.terrain(ctx)
	return x, err
}

// draw shows frames that are evenly spaced around the loop.
func (x *texture) draw(ctx context.Context, frames int, show func(*image.NRGBA) error) error {
	paint := x.colored
	if x.southward != nil {
		paint = x.distorted
	}
	for i := range frames {
		frame, err := paint(ctx, float64(i)/float64(frames))
		if err == nil {
			err = show(frame)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// at returns the terrain at a share of the way around its loop.
func (t *Terrain) at(phase float64) *Terrain {
	moment := *t
	if moment.frame.Time = t.loop * phase; t.loop > 0 {
		moment.plan = t.fork()
		moment.options.Progress = nil // the frames are the progress
	}
	return &moment
}

func (x *texture) colored(ctx context.Context, phase float64) (*image.NRGBA, error) {
	p, err := x.at(phase).Piece(ctx, image.Rectangle{Max: x.size})
	if err != nil {
		return nil, err
	}
	frame, err := p.colors(ctx)
	if err != nil {
		return nil, err
	}
	spec := x.preset.Texture
	under := x.under
	if under == nil && len(spec.Background) > 0 {
		if under, err = gradient(spec.Background, x.size); err != nil {
			return nil, err
		}
	}
	if x.under != nil && x.palette.Ramp.Opaque() {
		// A ramp without alpha would hide the picture, so it thins out toward its low end.
		picture.Fade(frame, x.level(p.heights))
	}
	picture.Cover(frame, under, float32(spec.Opacity))
	return frame, nil
}

func (x *texture) distorted(ctx context.Context, phase float64) (*image.NRGBA, error) {
	var levels [2]func(x, y int) float32
	for i, t := range []*Terrain{x.Terrain, x.southward} {
		g, err := t.at(phase).Heights(ctx, x.under.Rect)
		if err != nil {
			return nil, err
		}
		levels[i] = t.level(g)
	}
	reach := float32(*cmp.Or(x.preset.Texture.Distortion, new(x.frame.Extent[0]/50)) / x.frame.Step()[0])
	return picture.Displace(x.under, x.frame.Tileable, func(px, py int) (dx, dy float32) {
		return reach * (float32(2*levels[0](px, py)) - 1), reach * (float32(2*levels[1](px, py)) - 1)
	}), nil
}

// level returns a function that gives the samples of g as shares of the terrain's range.
func (t *Terrain) level(g *heightmap.Grid) func(x, y int) float32 {
	lo, relief := t.stage.Lo, max(t.stage.Hi-t.stage.Lo, 1e-30)
	return func(x, y int) float32 { return min(max((g.At(x, y)-lo)/relief, 0), 1) }
}

// gradient returns a picture that runs through the colours from top to bottom.
func gradient(stops []presets.Color, size image.Point) (*image.NRGBA, error) {
	colors := make([]color.NRGBA, len(stops))
	for i, c := range stops {
		colors[i] = color.NRGBA(c)
	}
	table, err := palette.Ramp{}.Spread(colors...).Table()
	if err != nil {
		return nil, err
	}
	out := image.NewNRGBA(image.Rectangle{Max: size})
	for y := range size.Y {
		c := table.At(float32(y) / float32(max(size.Y-1, 1)))
		for x := range size.X {
			out.SetNRGBA(x, y, c)
		}
	}
	return out, nil
}
