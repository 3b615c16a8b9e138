package export_test

import (
	"strings"
	"testing"

	"github.com/terrain/terrain/internal/base/fixture"
	"github.com/terrain/terrain/internal/testbed"
	"github.com/terrain/terrain/pipeline"
)

// Keys: Scatter.list
func TestOnlyListedScatterIsWrittenOneByOne(t *testing.T) {
	t.Parallel()
	p := testbed.Load(t, testbed.Meadow, "size=33", "preview.size=9",
		"scatter=[{name: oak}, {name: grass}, {name: fern, list: false}, {name: reed, spacing: 9, list: true}]")
	got := testbed.FileNames(fixture.Must(pipeline.Build(t.Context(), p, t.TempDir(), pipeline.BuildOptions{})).Files)
	for name, listed := range map[string]bool{"oak": true, "grass": false, "fern": false, "reed": true} {
		if !strings.Contains(got, "density_"+name) || strings.Contains(got, "scatter_"+name) != listed {
			t.Errorf("%s: got %s", name, got)
		}
	}
}
