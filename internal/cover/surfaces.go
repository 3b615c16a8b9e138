package cover

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/terrain/terrain/internal/base/choices"
	"github.com/terrain/terrain/internal/plan"
	"github.com/terrain/terrain/palette"
	"github.com/terrain/terrain/presets"
)

// A surface is a preset's surface with its splat channel filled in. path is the key that its mask
// came from, and materialPath the key of its material, if it names one.
type surface struct {
	presets.Surface
	path, materialPath string
}

// BuiltInSurfaces returns a palette's own surfaces, as the keys that give the same colours.
func BuiltInSurfaces(name string) ([]presets.Surface, error) {
	p, err := palette.Named(name)
	var out []presets.Surface
	for _, s := range p.Surfaces {
		const digits = 12 // drops the rounding of a subtraction
		shades := presets.Palette{Space: palette.OkLab}
		for _, stop := range s.Ramp.Stops {
			shades.Stops = append(shades.Stops, presets.Stop{Color: presets.Color(stop.Color)})
		}
		out = append(out, presets.Surface{
			Name: s.Name, Palette: shades, Channel: channelName(s.Channel),
			Height: (*presets.Span)(s.Height), Altitude: (*presets.Span)(s.Altitude), Belt: s.Belt,
			Slope: (*presets.Span)(s.Slope), Curvature: (*presets.Span)(s.Curvature),
			Flow: (*presets.Span)(s.Flow), Sediment: (*presets.Span)(s.Sediment),
			Where:    presets.Where{Feature: s.Feature, Distance: (*presets.Span)(s.Distance)},
			Softness: s.Softness, Variation: s.Variation, Cover: plan.Significant(1-s.Gaps, digits), Strata: s.Strata,
		})
	}
	return out, err
}

func channelName(channel int) *string { return new(SplatChannels[channel:][:1]) }

// settleSurfaces returns the preset's surfaces, or else its palette's, with the changes of the key paint applied.
func settleSurfaces(p *plan.Plan) (all []surface, err error) {
	listed := p.Preset.Surfaces
	if listed == nil && p.Preset.Palette.Name != "" {
		listed, err = BuiltInSurfaces(p.Preset.Palette.Name)
	}
	for i, s := range listed {
		if i+1 < len(SplatChannels) {
			s.Channel = cmp.Or(s.Channel, channelName(i+1))
		}
		s.Channel = cmp.Or(s.Channel, channelName(0))
		settled := surface{Surface: s, path: fmt.Sprint("surfaces.", i)}
		if s.Material != nil {
			settled.materialPath = settled.path + ".material"
		}
		all = append(all, settled)
	}
	for i := 0; i < len(p.Preset.Paint) && err == nil; i++ {
		all, err = painted(p, all, fmt.Sprint("paint.", i), p.Preset.Paint[i])
	}
	return all, err
}

// painted returns the surfaces with one entry of paint applied: it changes the surfaces with its name, or adds one.
func painted(p *plan.Plan, all []surface, path string, paint presets.Paint) ([]surface, error) {
	if !slices.Contains(surfaceNames(all), paint.Name) {
		if paintsRamp(paint) {
			return all, nil
		}
		if paint.Palette == nil {
			return nil, p.Preset.Errorf(path+".name", "found %q, which is no surface yet, so it needs a `palette`%s",
				paint.Name, advice(paint.Name, surfaceNames(all)))
		}
		added := surface{Surface: *presets.Default[presets.Surface](), path: path}
		added.Name, added.Channel = paint.Name, channelName(0)
		// A surface that follows no feature goes beneath the surfaces of roads and pads.
		at := len(all)
		for at > 0 && paint.Feature == "" && all[at-1].Feature != "" {
			at--
		}
		all = slices.Insert(all, at, added)
	}
	for i := range all {
		switch s := &all[i]; {
		case s.Name == paint.Name:
			s.change(path, paint)
		case s.Name == "drifts" && paint.Name == "snow" && p.Preset.Surfaces == nil: // they share a snow line
			s.change(path, presets.Paint{Height: paint.Height, Altitude: paint.Altitude, Cover: paint.Cover, Material: paint.Material})
		}
		if s := all[i]; s.Distance != nil && s.Feature == "" && s.Name == paint.Name {
			return nil, p.Preset.Errorf(path+".distance", "%s", noFeature)
		}
	}
	return all, nil
}

// change overrides each key of the surface that the paint sets.
func (s *surface) change(path string, paint presets.Paint) {
	if paint.Height != nil || paint.Altitude != nil {
		s.Height, s.Altitude, s.Belt = paint.Height, paint.Altitude, false
	}
	if paint.Material != nil {
		s.Material, s.materialPath = paint.Material, path+".material"
	}
	if paint.Mask != nil {
		s.Mask, s.path = paint.Mask, path
	}
	s.Palette, s.Channel = *cmp.Or(paint.Palette, &s.Palette), cmp.Or(paint.Channel, s.Channel)
	s.Slope, s.Curvature = cmp.Or(paint.Slope, s.Slope), cmp.Or(paint.Curvature, s.Curvature)
	s.Flow, s.Sediment = cmp.Or(paint.Flow, s.Flow), cmp.Or(paint.Sediment, s.Sediment)
	s.Feature, s.Distance = cmp.Or(paint.Feature, s.Feature), cmp.Or(paint.Distance, s.Distance)
	s.Water = cmp.Or(paint.Water, s.Water)
	s.Softness, s.Variation = *cmp.Or(paint.Softness, &s.Softness), *cmp.Or(paint.Variation, &s.Variation)
	s.Cover, s.Strata = *cmp.Or(paint.Cover, &s.Cover), *cmp.Or(paint.Strata, &s.Strata)
}

func surfaceNames(all []surface) (names []string) {
	for _, s := range all {
		if !slices.Contains(names, s.Name) {
			names = append(names, s.Name)
		}
	}
	return names
}

// advice returns the end of the message about an unknown surface.
func advice(name string, known []string) string {
	if len(known) == 0 {
		return "; this palette has no surfaces"
	}
	return "; " + choices.Suggest(name, known)
}

// CanShow reports whether the i-th surface of the palette can appear at all. A road's surface
// cannot in a preset with no roads.
func (t *Terrain) CanShow(i int) bool {
	s := t.surfaces[i]
	return s.Feature == "" || len(t.Selected(s.Feature)) > 0
}

// SurfaceNames lists [Bare], and then each name of the surfaces that can show.
func (t *Terrain) SurfaceNames() []string {
	showing := []surface{{Surface: presets.Surface{Name: Bare}}}
	for i, s := range t.surfaces {
		if t.CanShow(i) {
			showing = append(showing, s)
		}
	}
	return surfaceNames(showing)
}
