package palette

import (
	"fmt"
	"image/color"
	"maps"
	"slices"
	"strings"

	"github.com/terrain/terrain/internal/base/choices"
)

// A Palette colours terrain: a ramp by height, and surfaces painted over it.
type Palette struct {
	Ramp Ramp
	// Shore, unless nil, is the position on the ramp that lies at sea level. The
	// part below it also colours lakes and rivers, by their depth.
	Shore *float64
	// Surfaces are painted in order, each over the earlier ones. If there are any, noise
	// also shifts the ramp's colours, so that they form no bands.
	Surfaces []Surface

	climate climate
}

// A Span runs from a lower value to a higher one.
type Span [2]float64

// A Surface is a material and the rule for where it lies: wherever all of its
// spans hold. A nil span is no limit.
type Surface struct {
	Name string
	// Ramp holds the surface's shades, among which noise picks.
	Ramp Ramp
	// Height is in metres. Altitude is the same measure as a share of the way
	// from the shore, or the lowest dry ground, to the highest point. The snow and
	// tree lines of the built-in palettes are also held to heights that they can
	// have in nature, so that a low hill has no snow.
	Height, Altitude *Span
	// Slope is in degrees.
	Slope *Span
	// Flow and Sediment run from 0 to 1, as in [Ground].
	Flow, Sediment *Span
	// Curvature runs from -1 in gullies to 1 on crests.
	Curvature *Span
	// Softness is how gradually the surface fades at its limits, and Variation
	// how ragged they are. Gaps is the share of suitable ground that it leaves
	// bare. Strata is how far its shades follow beds of rock. All run from 0 to 1.
	Softness, Variation, Gaps, Strata float64
	// Channel is where its weight goes in a splat map: 0 to 3 for R, G, B and A.
	// The bare ramp is in channel 0.
	Channel int
	// Belt holds Altitude to the heights that a snow or tree line can have in the
	// climate of a built-in palette.
	Belt bool
	// Masked limits the surface to its mask from [Ground.Masks]. With no Masker it lies nowhere.
	Masked bool
	// Feature and Distance tell a Masker where a built-in surface lies, as in a preset.
	// The shades of a surface with a Feature have a fine grain.
	Feature  string
	Distance *Span
}

// Names lists the built-in palettes in alphabetical order.
func Names() []string { return slices.Sorted(maps.Keys(builtIn)) }

// Named returns a built-in palette. With the suffix "_r" it returns the
// palette's ramp reversed, without surfaces.
func Named(name string) (Palette, error) {
	name, reversed := strings.CutSuffix(name, "_r")
	build, ok := builtIn[name]
	if !ok {
		return Palette{}, fmt.Errorf("unknown palette %q; %s", name, choices.Suggest(name, Names()))
	}
	p := build()
	if reversed {
		p.Ramp, p.Surfaces, p.climate = p.Ramp.reversed(), nil, climate{}
		if p.Shore != nil {
			p.Shore = new(1 - *p.Shore)
		}
	}
	return p, nil
}

// rgb converts colours written as 0xrrggbb.
func rgb(values ...uint32) []color.NRGBA {
	colors := make([]color.NRGBA, len(values))
	for i, v := range values {
		colors[i] = color.NRGBA{uint8(v >> 16), uint8(v >> 8), uint8(v), 255}
	}
	return colors
}

// shades returns a smooth ramp through evenly spaced colours.
func shades(values ...uint32) Ramp { return Ramp{}.Spread(rgb(values...)...) }
