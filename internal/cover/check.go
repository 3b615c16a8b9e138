package cover

import (
	"fmt"
	"slices"

	"github.com/terrain/terrain/internal/base/choices"
	"github.com/terrain/terrain/internal/land"
	"github.com/terrain/terrain/internal/plan"
	"github.com/terrain/terrain/palette"
	"github.com/terrain/terrain/presets"
)

var featureKinds = []string{"pad", "road", "river", "lake", "stamp", plan.Bank}

const noFeature = "is measured from a `feature`; name one, or use `water`"

// CheckRules returns an error if a surface or a scatter entry names something unknown, or has a bad mask or model.
func CheckRules(p *plan.Plan) error {
	surfaces, err := settleSurfaces(p)
	for i := 0; i < len(p.Preset.Surfaces) && err == nil; i++ {
		err = checkWhere(p, fmt.Sprint("surfaces.", i), p.Preset.Surfaces[i].Where, true)
	}
	for i := 0; i < len(p.Preset.Paint) && err == nil; i++ {
		err = checkWhere(p, fmt.Sprint("paint.", i), p.Preset.Paint[i].Where, false)
	}
	if err != nil {
		return err
	}
	var seen []string
	for i, s := range p.Preset.Scatter {
		path, known := fmt.Sprint("scatter.", i), surfaceNames(surfaces)
		if !slices.Contains(known, Bare) {
			known = append(known, Bare)
		}
		switch {
		case slices.Contains(seen, s.Name):
			return p.Preset.Errorf(path+".name",
				"another entry is called %q already; give each a name of its own", s.Name)
		case s.Surface != "" && !slices.Contains(known, s.Surface) && !isBuiltInSurface(s.Surface):
			return p.Preset.Errorf(path+".surface", "unknown surface %q%s", s.Surface, advice(s.Surface, known))
		}
		if err := checkWhere(p, path, s.Where, true); err != nil {
			return err
		}
		seen = append(seen, s.Name)
	}
	return checkModels(p)
}

// isBuiltInSurface reports whether any built-in palette has the surface. Such a name is not an error, since a
// user may try any palette on a preset. Under a palette that lacks the surface, the entry finds no place.
func isBuiltInSurface(name string) bool {
	return slices.ContainsFunc(palette.Names(), func(builtIn string) bool {
		p, _ := palette.Named(builtIn) // it is listed
		return slices.ContainsFunc(p.Surfaces, func(s palette.Surface) bool { return s.Name == name })
	})
}

// checkWhere checks the keys that place a surface or an entry. Unless whole is set, they only change
// an existing surface, which may supply the feature.
func checkWhere(p *plan.Plan, path string, w presets.Where, whole bool) error {
	known := slices.Clone(featureKinds)
	for _, f := range p.Preset.Features {
		if name := f.Name(); name != "" && !slices.Contains(featureKinds, name) {
			known = append(known, name)
		}
	}
	switch {
	case w.Feature != "" && !slices.Contains(known, w.Feature):
		return p.Preset.Errorf(path+".feature", "unknown feature %q; %s", w.Feature, choices.Suggest(w.Feature, known))
	case w.Distance != nil && w.Feature == "" && whole:
		return p.Preset.Errorf(path+".distance", "%s", noFeature)
	case w.Distance != nil && p.IsBank(w.Feature):
		return p.Preset.Errorf(path+".distance", "banks have no edge to measure from; name the road or the pad")
	}
	_, err := land.Mask(p, p.Frame(), path, w.Mask, 0)
	return err
}
