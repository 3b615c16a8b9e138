package plan_test

import (
	"testing"

	"github.com/terrain/terrain/internal/base/fixture"
	"github.com/terrain/terrain/internal/testbed"
	"github.com/terrain/terrain/presets"
)

// Equal values have a meaning: level ground, and a hard edge between colours.
func TestValuesInTheWrongOrderAreRefusedAndEqualOnesAreNot(t *testing.T) {
	t.Parallel()
	for _, c := range []struct{ wrong, message, equal string }{
		{
			"steps: [clamp: {min: 60, max: 40}]", "steps.0.clamp.max: found 40, which is below min, 60",
			"steps: [clamp: {min: 40, max: 40}]",
		},
		{
			"palette: [{at: 0.6, color: '#000000'}, {at: 0.4, color: '#ffffff'}]", "palette.1: found 0.4 after 0.6",
			"palette: [{at: 0.4, color: '#000000'}, {at: 0.4, color: '#ffffff'}]",
		},
		{"elevation: [60, 40]", "elevation: found [60, 40], want the lower value first", "elevation: [40, 40]"},
	} {
		_, err := presets.Parse([]byte(c.wrong), "test.yaml")
		testbed.WantError(t, err, c.message)
		_, err = presets.Parse([]byte(c.equal), "test.yaml")
		fixture.OK(t, err)
	}
}
