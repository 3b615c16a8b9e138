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
// folder that holds tiles or another program's manifest.json, which a build would overwrite.
func earlierBuild(dir string) ([]export.File, error) {
	claims, _ := export.TileClaims(dir)
	if len(claims) > 0 {
		return nil, fmt.Errorf("%s holds tiles, or an unfinished run of them in %s; write to another folder",
			dir, export.TilesState)
	}
	var m struct{ Files []export.File }
	err := export.ReadManifest(filepath.Join(dir, export.ManifestName), export.BuildKind, &m)
	_, unreadable := errors.AsType[*fs.PathError](err)
	if err != nil && !unreadable { // if the folder itself is at fault, writing to it reports that
		return nil, fmt.Errorf("%w; write to another folder", err)
	}
	return m.Files, nil
}

// CheckFolder refuses a dir in which the target would replace a game's own scripts or scenes.
// A subfolder is terrain's to replace if the earlier build wrote in it.
func (t Profile) CheckFolder(dir string, earlier []export.File) error {
	for _, pattern := range t.replaces {
		subfolder, _, _ := strings.Cut(pattern, "/")
		if slices.ContainsFunc(earlier, func(f export.File) bool { return strings.HasPrefix(f.Name, subfolder+"/") }) {
			continue
		}
		found, _ := fs.Glob(os.DirFS(filepath.Clean(dir)), pattern) // the pattern is valid
		if len(found) > 0 {
			return fmt.Errorf("%s is in the way, and no earlier build there lists it; write to another folder",
				filepath.Join(dir, found[0]))
		}
	}
	return nil
}

// noteLeftovers names the files of an earlier build that this one has not replaced.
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
