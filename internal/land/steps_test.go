package land_test

import (
	"strings"
	"testing"

	"github.com/terrain/terrain/internal/base/fixture"
	"github.com/terrain/terrain/internal/testbed"
	"github.com/terrain/terrain/pipeline"
)

func TestAMaskedClampThatIsStretchedPointsToPad(t *testing.T) {
	t.Parallel()
	const clamp = "clamp: {min: 300, max: 300, mask: {shape: radial, radius: 900}}"
	for overrides, wanted := range map[string]bool{
		"steps=[" + clamp + ", blur]":                 true,
		"steps=[blur, " + clamp + "]":                 false,
		"steps=[clamp: {max: 300}, blur]":             false,
		"steps=[" + clamp + ", blur];normalize=false": false,
	} {
		var notes []string
		p := testbed.Load(t, testbed.Plain, append(strings.Split(overrides, ";"), "size=33")...)
		fixture.Must(pipeline.New(t.Context(), p, pipeline.Options{Note: func(text string) { notes = append(notes, text) }}))
		if got := strings.Contains(strings.Join(notes, "\n"), "`pad`"); got != wanted {
			t.Errorf("%s: got the notes %q", overrides, notes)
		}
	}
}
