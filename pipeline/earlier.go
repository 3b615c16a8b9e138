package pipeline

import (
	"encoding/json"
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
	var m struct {
		Generator, Fingerprint string
		Files                  []File
	}
	data, err := os.ReadFile(filepath.Join(dir, manifestName))
	if err == nil {
		err = json.Unmarshal(data, &m)
	}
	switch claims, _ := claimsOf(dir); {
	case m.Fingerprint != "" || len(claims) > 0:
		return nil, fmt.Errorf("%s holds tiles; write to another folder", dir)
	case errors.Is(err, fs.ErrNotExist) || len(data) == 0: // writing will meet any other fault
		return nil, nil
	case !strings.HasPrefix(m.Generator, "terrain "):
		return nil, fmt.Errorf("%s has a %s that terrain did not write; write to another folder", dir, manifestName)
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
