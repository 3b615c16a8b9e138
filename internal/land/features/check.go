package features

import (
	"fmt"

	"github.com/terrain/terrain/internal/base/plane"
	"github.com/terrain/terrain/internal/plan/table"
	"github.com/terrain/terrain/presets"
)

// Check returns an error if any point of a feature lies outside a terrain of the given extent.
func Check(p *presets.Preset, extent [2]float64) error {
	const rounding = 0.01 // metres; a place may be copied from printed figures
	terrain := plane.Box{Max: extent}.Grown(rounding)
	for i, f := range p.Features {
		key, places := placesOf(f)
		for k, place := range places {
			if terrain.Holds(plane.Point(place)) {
				continue
			}
			if key != "center" {
				key = fmt.Sprint(key, ".", k)
			}
			return p.Errorf(table.FeaturePath(i, f.Kind())+"."+key,
				"[%g, %g] is off the map, which runs from [0, 0] in the north-west to [%.7g, %.7g]; "+
					"places are metres [east, south], and --resize scales them with the extent",
				place[0], place[1], extent[0], extent[1])
		}
	}
	return nil
}

// placesOf returns a feature's points, and the key that lists them.
func placesOf(f presets.Feature) (key string, places []presets.Point) {
	var s presets.Site
	switch {
	case f.Road != nil:
		return "through", f.Road.Through
	case f.River != nil:
		return "through", f.River.Through
	case f.Stamp != nil:
		s.Center = &f.Stamp.Center
	case f.Pad != nil:
		s = f.Pad.Site
	default:
		s = f.Lake.Site
	}
	if s.Center != nil {
		return "center", []presets.Point{*s.Center}
	}
	return "area", s.Area
}
