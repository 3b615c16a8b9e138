package plan_test

import (
	"strings"
	"testing"

	"github.com/terrain/terrain/internal/base/fixture"
	"github.com/terrain/terrain/internal/testbed"
	"github.com/terrain/terrain/pipeline"
)

func TestABuiltInPresetTakesAnyExtent(t *testing.T) {
	t.Parallel()
	for extent, want := range map[string]string{"0.001": "has no scatter", "200000": "too wide for its own scatter"} {
		var notes string
		o := pipeline.Options{Note: func(text string) { notes += text }}
		p := testbed.Load(t, "hills", "extent="+extent, "steps=[]", "size=9", "preview={size: 9}")
		got := testbed.FileNames(fixture.Must(pipeline.Build(t.Context(), p, t.TempDir(), pipeline.BuildOptions{Options: o})).Files)
		if strings.Contains(got, "scatter_") || !strings.Contains(notes, want) {
			t.Errorf("at %s m: got %s, and the notes %q", extent, got, notes)
		}
	}
}
