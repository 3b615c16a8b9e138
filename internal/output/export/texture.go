package export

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
	"github.com/terrain/terrain/internal/cover"
	"github.com/terrain/terrain/internal/land"
	"github.com/terrain/terrain/internal/output/picture"
	"github.com/terrain/terrain/internal/plan"
	"github.com/terrain/terrain/palette"
	"github.com/terrain/terrain/presets"
)

// TextureOptions mirror pipeline.TextureOptions, which explains the fields.
type TextureOptions struct {
	plan.Options
	Over, Distort string
}

// WriteTexture draws a preset's values through its palette.
func WriteTexture(ctx context.Context, preset *presets.Preset, path string, o TextureOptions) ([]File, error) {
	if err := checkExtension(path, "a texture", picture.Extensions()); err != nil {
		return nil, err
	}
	x, err := newTexture(ctx, preset, o)
	if err != nil {
		return nil, err
	}
	spec, about := x.Preset.Texture, "texture, "+Dimensions(x.size)
	if spec.Frames > 1 && extension(path) == ".gif" {
		return writeBeside(x.Plan, path, func(out *Output, name string) error {
			return out.Add(ctx, name, fmt.Sprintf("%s, %d frames", about, spec.Frames), func(w io.Writer) error {
				return picture.EncodeAnimation(w, picture.Animation{
					Size: x.size, Frames: spec.Frames, Rate: spec.Rate,
					Progress: func(done float64) { o.Report("drawing", done) },
					Draw: func(frames int, show func(*image.NRGBA) error) error {
						return x.draw(ctx, frames, show)
					},
				})
			})
		})
	}
	return Write(x.Plan, filepath.Dir(path), func(out *Output) error {
		out.Expected = spec.Frames
		return x.draw(ctx, spec.Frames, func(frame *image.NRGBA) error {
			name := filepath.Base(path)
			if spec.Frames > 1 {
				name = withSuffix(name, fmt.Sprintf("_%0*d", max(len(fmt.Sprint(spec.Frames-1)), 3), len(out.Files)))
			}
			return out.addPicture(ctx, name, about, frame)
		})
	})
}

// A texture draws frames.
type texture struct {
	*cover.Terrain
	size image.Point
	// under is the picture that is covered or displaced, or nil.
	under *image.NRGBA
	// southward, unless nil, gives the southward displacement of under. The terrain itself gives the eastward.
	southward *cover.Terrain
}

func newTexture(ctx context.Context, preset *presets.Preset, o TextureOptions) (x *texture, err error) {
	if o.Over != "" && o.Distort != "" {
		return nil, errors.New("a texture can cover a picture or distort one, but not both at once")
	}
	settled, err := plan.New(preset, o.Options)
	if err != nil {
		return nil, err
	}
	settled.Picture = true
	x = &texture{size: image.Pt(settled.Preset.Size[0], settled.Preset.Size[1])}
	if name := cmp.Or(o.Over, o.Distort); name != "" {
		x.under, err = picture.Load(name, heightmap.MaxSide)
		if err != nil {
			return nil, err
		}
		x.size = x.under.Rect.Size()
		settled.Protect(name)
	}
	if err := land.CheckWindow(image.Rectangle{Max: x.size}); err != nil {
		return nil, err
	}
	settled.Preset.Size = &presets.Size{max(x.size.X, 2), max(x.size.Y, 2)}
	if settled.Preset.Tileable {
		// The row and column that repeat the first are left out.
		settled.Preset.Size = &presets.Size{x.size.X + 1, x.size.Y + 1}
	}
	if settled.Preset.Texture.Frames > 1 {
		settled.Loop = settled.Preset.Texture.Change
		noteSmallChange(settled)
	}
	x.Terrain, err = cover.Build(ctx, settled)
	if err == nil && o.Distort != "" {
		x.southward, err = cover.Build(ctx, settled.Twin().Quiet())
	}
	return x, err
}

// An animation's loop blends at least three slices of noise, and each unit of texture.change asks for two.
// So any change below smallChange rounds to three slices, and acts as leastChange.
const (
	leastChange = 1.5
	smallChange = 1.75
)

// noteSmallChange tells if texture.change is too small to have an effect. The default value gets no note.
func noteSmallChange(p *plan.Plan) {
	const usual = 1
	change := p.Preset.Texture.Change
	if change < smallChange && change != usual {
		p.Notef("texture.change is %g, but below %g the broadest noise always evolves as at %g; "+
			"for slower motion, use more frames", change, smallChange, leastChange)
	}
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

func (x *texture) colored(ctx context.Context, phase float64) (*image.NRGBA, error) {
	p, err := NewPiece(ctx, x.At(phase), image.Rectangle{Max: x.size})
	if err != nil {
		return nil, err
	}
	frame, err := p.Colors(ctx)
	if err != nil {
		return nil, err
	}
	frame = clonePicture(frame)
	spec := x.Preset.Texture
	under := x.under
	if under == nil && len(spec.Background) > 0 {
		under, err = gradient(spec.Background, x.size)
		if err != nil {
			return nil, err
		}
	}
	if x.under != nil && x.Palette.Ramp.Opaque() {
		// A ramp without alpha would hide the picture, so it thins out toward its low end.
		picture.Fade(frame, shares(x.Terrain, p.heights))
	}
	picture.Cover(frame, under, float32(spec.Opacity))
	return frame, nil
}

func (x *texture) distorted(ctx context.Context, phase float64) (*image.NRGBA, error) {
	var levels [2]func(x, y int) float32
	for i, t := range []*cover.Terrain{x.Terrain, x.southward} {
		g, err := t.At(phase).Heights(ctx, x.under.Rect)
		if err != nil {
			return nil, err
		}
		levels[i] = shares(t, g)
	}
	reach := float32(*cmp.Or(x.Preset.Texture.Distortion, new(x.Frame.Extent[0]/50)) / x.Frame.Cell()[0])
	return picture.Displace(x.under, x.Frame.Tileable, func(px, py int) (dx, dy float32) {
		return reach * (float32(2*levels[0](px, py)) - 1), reach * (float32(2*levels[1](px, py)) - 1)
	}), nil
}

// shares returns a function that gives the samples of g as shares of the terrain's range.
func shares(t *cover.Terrain, g *heightmap.Grid) func(x, y int) float32 {
	lo, hi := t.Range()
	relief := max(hi-lo, 1e-30)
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
