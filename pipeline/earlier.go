package pipeline

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// earlierBuild returns the files of the build that dir holds, if any. It refuses a
// folder whose manifest is not a build's, and so not a build's to replace.
func earlierBuild(dir string) ([]File, error) {
	if claims, _ := claimsOf(dir); len(claims) > 0 {
		return nil, fmt.Errorf("%s holds tiles, or a start on them in %s; write to another folder", dir, stateName)
	}
	var m struct{ Files []File }
	err := readManifest(filepath.Join(dir, manifestName), buildKind, &m)
	if _, unread := errors.AsType[*fs.PathError](err); err != nil && !unread { // writing will meet any fault of the folder
		return nil, fmt.Errorf("%w; write to another folder", err)
	}
	return m.Files, nil
}

// noteLeftovers tells of earlier files that a build has not replaced.
func (o Options) noteLeftovers(dir string, earlier, written []File) {
	var left []string
	for _, f := range earlier {
		_, err := os.Stat(filepath.Join(dir, f.Name))
		if err == nil && !slices.ContainsFunc(written, func(w File) bool { return w.Name == f.Name }) {
			left = append(left, f.Name)
		}
	}
	if len(left) > 0 {
		o.notef("%s still holds files from an earlier build: %s", dir, strings.Join(left, ", "))
	}
}
