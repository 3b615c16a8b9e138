package cover

import (
	"image"
	"image/color"
	"strings"
	"sync"

	"github.com/terrain/terrain/internal/base/cache"
	"github.com/terrain/terrain/internal/land"
	"github.com/terrain/terrain/internal/plan"
	"github.com/terrain/terrain/palette"
	"github.com/terrain/terrain/presets"
)

// SplatChannels has the letters by which presets name a splat map's channels.
const SplatChannels = "rgba"

// colouring is how a terrain is coloured.
type colouring struct {
	Palette palette.Palette
	// Painter returns the palette's painter, which is made on first use.
	Painter func() (*palette.Painter, error)
	// ColorKey is a digest of all that decides the colours, as Key is for heights.
	ColorKey cache.Key
	// surfaces has the preset keys of each of the palette's surfaces.
	surfaces []surface
	dressing *dressing
}

func newColouring(t *land.Terrain) (*colouring, error) {
	surfaces, err := settleSurfaces(t.Plan)
	if err != nil {
		return nil, err
	}
	colours, err := newPalette(t.Preset.Palette, surfaces)
	lo, hi := t.Range()
	o := palette.Options{
		Lowest: float64(lo), Highest: float64(hi), SeaLevel: t.Preset.SeaLevel,
		Seed: t.Seed(plan.PaletteStream, 0), Origin: t.Frame.Origin, Period: t.Frame.Period(),
	}
	key := t.Key.With(colours, t.Preset.Palette.Name, o, t.Preset.Normalize) // the name decides the palette's climate
	for _, surface := range surfaces {
		key = key.With(surface.Where, t.InputKeys(surface.Mask))
	}
	return &colouring{
		Palette: colours, surfaces: surfaces, ColorKey: key,
		Painter: sync.OnceValues(func() (*palette.Painter, error) { return palette.NewPainter(colours, o) }),
	}, err
}

func newPalette(ramp presets.Palette, surfaces []surface) (palette.Palette, error) {
	out, err := convertPalette(ramp)
	if err != nil {
		return out, err
	}
	out.Surfaces = nil
	for _, s := range surfaces {
		shades, err := convertPalette(s.Palette)
		if err != nil {
			return out, err
		}
		out.Surfaces = append(out.Surfaces, palette.Surface{
			Name: s.Name, Ramp: shades.Ramp, Channel: strings.Index(SplatChannels, *s.Channel),
			Height: (*palette.Span)(s.Height), Altitude: (*palette.Span)(s.Altitude), Belt: s.Belt,
			Slope: (*palette.Span)(s.Slope), Curvature: (*palette.Span)(s.Curvature),
			Flow: (*palette.Span)(s.Flow), Sediment: (*palette.Span)(s.Sediment),
			Softness: s.Softness, Variation: s.Variation, Gaps: 1 - s.Cover, Strata: s.Strata,
			Masked: s.Where != presets.Where{}, Feature: s.Feature,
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

// WeightsByName sums a painting's weights over the surfaces that share a name, and may change them in doing so.
// The ramp's own weight is called [Bare]. Surfaces that show nowhere are left out.
func (t *Terrain) WeightsByName(weights []*image.Gray) map[string]*image.Gray {
	byName := map[string]*image.Gray{}
	for i, w := range weights {
		name := Bare
		if i < len(t.surfaces) {
			name = t.surfaces[i].Name
		}
		switch sum := byName[name]; {
		case w == nil:
		case sum == nil:
			byName[name] = w
		default:
			for k, v := range w.Pix {
				sum.Pix[k] += v
			}
		}
	}
	return byName
}
