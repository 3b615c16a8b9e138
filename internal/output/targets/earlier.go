package targets

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/terrain/terrain/internal/output/export"
	"github.com/terrain/terrain/internal/plan"
)

// earlierBuild returns the files of the build that dir holds, if any. It refuses a
// folder whose manifest is not a build's, and so not a build's to replace.
func earlierBuild(dir string) ([]export.File, error) {
	claims, _ := export.TileClaims(dir)
	if len(claims) > 0 {
		return nil, fmt.Errorf("%s holds tiles, or a start on them in %s; write to another folder",
			dir, export.TilesState)
	}
	var m struct{ Files []export.File }
	err := export.ReadManifest(filepath.Join(dir, export.ManifestName), export.BuildKind, &m)
	_, unread := errors.AsType[*fs.PathError](err)
	if err != nil && !unread { // writing will meet any fault of the folder
		return nil, fmt.Errorf("%w; write to another folder", err)
	}
	return m.Files, nil
}

// noteLeftovers tells of earlier files that a build has not replaced.
func noteLeftovers(o plan.Options, dir string, earlier, written []export.File) {
	var left []string
	for _, f := range earlier {
		_, err := os.Stat(filepath.Join(dir, f.Name))
		if err == nil && !slices.ContainsFunc(written, func(w export.File) bool { return w.Name == f.Name }) {
			left = append(left, f.Name)
		}
	}
	if len(left) > 0 {
		o.Notef("%s still holds files from an earlier build: %s", dir, strings.Join(left, ", "))
	}
}
