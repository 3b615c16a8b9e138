package features_test

import (
	"strings"
	"testing"

	"github.com/terrain/terrain/internal/testbed"
	"github.com/terrain/terrain/pipeline"
	"github.com/terrain/terrain/presets"
)

func TestWhatCannotBeBuiltIsRefusedWithItsLine(t *testing.T) {
	t.Parallel()
	const cliff = "layers.0={area: [[100, -9], [300, -9], [300, 300], [100, 300]], radius: 5};elevation=[100, 400]"
	for _, c := range []struct{ feature, overrides, want string }{
		{"road: {through: [[20, 100], [180, 100]], grade: 5}", cliff, "through.1: found no way from [20, 100], at 100 m, to [180, 100], at 400 m"},
		{"road: {through: [[20, 100], [280, 100]]}", "", "through.1: [280, 100] is off the map"},
		{"road: {through: [[20, 100], [20, 100]]}", "", "through.1: found [20, 100] twice in a row"},
		{"road: {through: [[20, 100]]}", "", "through: found a list of 1, want a list of 2 to 256 items"},
		{"road: {through: [[20, 100], [90, 100]], closed: true}", "", "closed: needs at least three points"},
		{"road: {through: [[20, 100], [90, 100]], route: straight}", "", "route: found \"straight\""},
		{"road: {through: [[60, 60], [120, 120], [120, 60], [60, 120]], route: exact, grade: 2}", "", "through: the road runs into itself"},
		{"pad: {center: [-5, 0]}", "", "center: [-5, 0] is off the map"},
		{"pad: {radius: 5}", "", "pad: `center` or `area` is missing"},
		{"pad: {center: [5, 5], area: [[0, 0], [9, 0], [0, 9]]}", "", "area: has no use for `center`"},
		{"pad: {area: [[0, 0], [50, 50], [50, 0], [0, 50]]}", "", "area.2: the outline crosses itself, where [0, 0] to [50, 50] meets [50, 0] to [0, 50]"},
		{"pad: {area: [[0, 0], [10, 10], [20, 20]]}", "", "area: the corners lie on one line"},
		{"lake: {center: [99, 99], level: 110}", "sea_level=115", "level: found 110, which is not above sea_level"},
		{"lake: {center: [75, 99], radius: 20}", "sea_level=115", "level: is missing, and the lake reaches into the sea"},
		{"pad: {center: [9,9,120]}", "", "center: found a list of 3, want two numbers, [east, south], with no height"},
		{"lake: {name: road, center: [99, 99]}", "", `name: "road" is a kind of feature`},
		{"stamp: {file: none.png, center: [9, 9]}", "", "file: open none.png"},
		{"bridge: {}", "", "bridge: unknown key"},
	} {
		overrides := strings.FieldsFunc(c.overrides, func(r rune) bool { return r == ';' })
		p, err := presets.Parse([]byte(testbed.Hillside+"features:\n  - "+c.feature), "test.yaml", overrides...)
		if err == nil {
			_, err = pipeline.New(t.Context(), p, pipeline.Options{})
		}
		testbed.WantError(t, err, "test.yaml:7: features.0.")
		testbed.WantError(t, err, c.want)
	}
}
