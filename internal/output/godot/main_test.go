package godot_test

import (
	"testing"

	"github.com/terrain/terrain/internal/base/fixture"
)

func TestMain(m *testing.M) { fixture.Main(m) }

// hostile is a name that would break out of a string, a heading or a folder. hostileYAML spells it for a preset.
const hostile, hostileYAML = "a\"]\n[node ../b\\", `"a\"]\n[node ../b\\"`

// crossing is a small level, 126 m wide, with a pad, a road that crosses a river on a bridge, trees and grass.
const crossing = `
extent: 126
elevation: [20, 27]
material_size: 256
layers: [{noise: perlin, scale: 70, octaves: 3}, {shape: linear, toward: 0}]
features:
  - river: {name: brook, through: [[70, 0], [66, 62]], width: 6, depth: 1.2}
  - pad: {name: ` + hostileYAML + `, center: [15, 30], radius: 7}
  - road: {name: lane, through: [[15, 30], [120, 36]], width: 5, route: exact}
scatter:
  - {name: pine, spacing: 14, size: [12, 18]}
  - {name: grass}
`
