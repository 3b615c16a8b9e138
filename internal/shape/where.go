package shape

import (
	"fmt"
	"slices"

	"github.com/terrain/terrain/internal/base/choices"
	"github.com/terrain/terrain/internal/plan/table"
	"github.com/terrain/terrain/palette"
	"github.com/terrain/terrain/presets"
)

// bank selects the cuts and embankments of all features.
const bank = "bank"

var featureKinds = []string{"pad", "road", "river", "lake", "stamp", bank}

const noFeature = "is measured from a `feature`; name one, or use `water`"

// CheckRules reports what surfaces and scatter name that is not there, and faults in their masks.
func (p *Plan) CheckRules() error {
	b := builder{p, p.Frame()}
	surfaces, err := b.settleSurfaces()
	for i := 0; i < len(b.Preset.Surfaces) && err == nil; i++ {
		err = b.checkWhere(fmt.Sprint("surfaces.", i), b.Preset.Surfaces[i].Where, true)
	}
	for i := 0; i < len(b.Preset.Paint) && err == nil; i++ {
		err = b.checkWhere(fmt.Sprint("paint.", i), b.Preset.Paint[i].Where, false)
	}
	if err != nil {
		return err
	}
	var seen []string
	for i, s := range b.Preset.Scatter {
		path, known := fmt.Sprint("scatter.", i), surfaceNames(surfaces)
		if !slices.Contains(known, Bare) {
			known = append(known, Bare)
		}
		switch {
		case slices.Contains(seen, s.Name):
			return b.Preset.Errorf(path+".name",
				"another entry is called %q already; give each a name of its own", s.Name)
		case s.Surface != "" && !slices.Contains(known, s.Surface) && !isBuiltInSurface(s.Surface):
			return b.Preset.Errorf(path+".surface", "unknown surface %q%s", s.Surface, advice(s.Surface, known))
		}
		if err := b.checkWhere(path, s.Where, true); err != nil {
			return err
		}
		seen = append(seen, s.Name)
	}
	return nil
}

// isBuiltInSurface reports whether any built-in palette has the surface. Such a name is no slip, and
// a preset must take any palette, so under one that lacks it the scatter only finds no place.
func isBuiltInSurface(name string) bool {
	return slices.ContainsFunc(palette.Names(), func(builtIn string) bool {
		p, _ := palette.Named(builtIn) // it is listed
		return slices.ContainsFunc(p.Surfaces, func(s palette.Surface) bool { return s.Name == name })
	})
}

// checkWhere takes keys that are whole, or else only changes.
func (b builder) checkWhere(path string, w presets.Where, whole bool) error {
	known := slices.Clone(featureKinds)
	for _, f := range b.Preset.Features {
		if name := f.Name(); name != "" && !slices.Contains(featureKinds, name) {
			known = append(known, name)
		}
	}
	switch {
	case w.Feature != "" && !slices.Contains(known, w.Feature):
		return b.Preset.Errorf(path+".feature", "unknown feature %q; %s", w.Feature, choices.Suggest(w.Feature, known))
	case w.Distance != nil && w.Feature == "" && whole:
		return b.Preset.Errorf(path+".distance", "%s", noFeature)
	case w.Distance != nil && b.isBank(w.Feature):
		return b.Preset.Errorf(path+".distance", "banks have no edge to measure from; name the road or the pad")
	}
	_, err := b.mask(table.MaskPath(path), w.Mask, 0)
	return err
}

// isBank reports whether a name stands for banks, which it does not if a feature has it.
func (p *Plan) isBank(name string) bool {
	hasTheName := func(f presets.Feature) bool { return f.Name() == bank }
	return name == bank && !slices.ContainsFunc(p.Preset.Features, hasTheName)
}

// selected returns the features that a name or a kind stands for.
func (p *Plan) selected(name string) []presets.Feature {
	if p.isBank(name) {
		return p.Preset.Features
	}
	return slices.DeleteFunc(slices.Clone(p.Preset.Features), func(f presets.Feature) bool {
		return f.Name() != name && f.Kind() != name
	})
}
