package targets_test

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/terrain/terrain/internal/base/fixture"
	"github.com/terrain/terrain/internal/testbed"
	"github.com/terrain/terrain/pipeline"
)

func TestOnlyABuildsManifestIsReplaced(t *testing.T) {
	t.Parallel()
	p, world := testbed.Load(t, testbed.Plain, "size=9"), t.TempDir()
	testbed.WriteTiles(t, p, world, testbed.ThreeByTwo("r32"))
	_, err := pipeline.Build(t.Context(), p, world, pipeline.BuildOptions{})
	testbed.WantError(t, err, "holds tiles")
	for manifest, want := range map[string]string{
		"// a web app's":                "another program's",
		`{"name": "app", "version": 3}`: "another program's",
		`{"kind": "build", "version": 2, "generator": "terrain v9"}`: "newer terrain",
	} {
		dir := t.TempDir()
		fixture.OK(t, os.WriteFile(filepath.Join(dir, "manifest.json"), []byte(manifest), 0o666))
		_, err := pipeline.Build(t.Context(), p, dir, pipeline.BuildOptions{})
		testbed.WantError(t, err, want)
		_, err = pipeline.WriteTiles(t.Context(), p, dir, testbed.ThreeByTwo("r32"))
		testbed.WantError(t, err, want)
	}
}
