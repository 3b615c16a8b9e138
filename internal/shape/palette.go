package shape

import (
	"image/color"
	"strings"
	"sync"

	"github.com/terrain/terrain/internal/cache"
	"github.com/terrain/terrain/palette"
	"github.com/terrain/terrain/presets"
)

// SplatChannels are those of a splat map, as presets name them.
const SplatChannels = "rgba"

// colouring is how a terrain is coloured.
type colouring struct {
	Palette palette.Palette
	// Painter makes one when it is first needed.
	Painter func() (*palette.Painter, error)
	// ColorKey stands for all that decides the colours, as Key does for heights.
	ColorKey cache.Key
}

func (b builder) colouring(s stage) (*colouring, error) {
	colours, err := newPalette(b.Preset)
	o := palette.Options{
		Lowest: float64(s.Lo), Highest: float64(s.Hi), SeaLevel: b.Preset.SeaLevel,
		Seed: b.seed(paletteStream, 0), Origin: b.frame.Origin, Period: b.frame.Period(),
	}
	return &colouring{
		Palette:  colours,
		Painter:  sync.OnceValues(func() (*palette.Painter, error) { return palette.NewPainter(colours, o) }),
		ColorKey: s.key.With(colours, b.Preset.Palette.Name, o, b.Preset.Normalize), // the name stands for its climate
	}, err
}

func newPalette(p *presets.Preset) (palette.Palette, error) {
	out, err := convertPalette(p.Palette)
	if err != nil || p.Surfaces == nil {
		return out, err
	}
	out.Surfaces = nil
	for i, s := range p.Surfaces {
		shades, err := convertPalette(s.Palette)
		if err != nil {
			return out, err
		}
		channel := i + 1
		if s.Channel != nil {
			channel = strings.Index(SplatChannels, *s.Channel)
		} else if channel >= len(SplatChannels) {
			channel = 0
		}
		out.Surfaces = append(out.Surfaces, palette.Surface{
			Name: s.Name, Ramp: shades.Ramp, Channel: channel,
			Height: (*palette.Span)(s.Height), Slope: (*palette.Span)(s.Slope),
			Flow: (*palette.Span)(s.Flow), Sediment: (*palette.Span)(s.Sediment),
			Curvature: (*palette.Span)(s.Curvature),
			Softness:  s.Softness, Variation: s.Variation, Gaps: 1 - s.Cover, Strata: s.Strata,
		})
	}
	return out, nil
}

func convertPalette(p presets.Palette) (palette.Palette, error) {
	if p.Name != "" {
		return palette.Named(p.Name)
	}
	colors := make([]color.NRGBA, len(p.Stops))
	for i, stop := range p.Stops {
		colors[i] = color.NRGBA(stop.Color)
	}
	ramp := palette.Ramp{Space: p.Space, Hard: p.Hard}.Spread(colors...)
	for i, stop := range p.Stops {
		if stop.At != nil {
			ramp.Stops[i].At = *stop.At
		}
	}
	return palette.Palette{Ramp: ramp, Shore: p.Shore}, nil
}
