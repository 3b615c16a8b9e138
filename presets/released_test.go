package presets_test

import "github.com/terrain/terrain/presets"

// This file is frozen. apidiff does not compare type constraints, so it would miss a type that Default has lost.
var _ = []any{
	presets.Default[presets.Layer], presets.Default[presets.Surface], presets.Default[presets.Island],
	presets.Default[presets.Erode], presets.Default[presets.Thermal], presets.Default[presets.Terrace],
	presets.Default[presets.Curve], presets.Default[presets.Blur], presets.Default[presets.Clamp],
	presets.Default[presets.Invert], presets.Default[presets.Craters], presets.Default[presets.Dunes],
}
