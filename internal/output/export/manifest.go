package export

import (
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"strings"

	"github.com/terrain/terrain/internal/base/version"
)

// ManifestName is the file that describes a folder.
const ManifestName = "manifest.json"

// The kinds of manifest.
const (
	BuildKind = "build"
	TilesKind = "tiles"
)

const (
	manifestVersion = 1
	generatorPrefix = "terrain "
)

// TilesState is the folder in which a run of tiles keeps its state.
const TilesState = ".tiles"

// TileClaims lists the state folders in dir: one for each world that has begun there.
func TileClaims(dir string) ([]string, error) { return fs.Glob(os.DirFS(dir), TilesState+"/[0-9a-f]*") }

// A Header begins every manifest.json.
type Header struct {
	// Kind is "build" for a Manifest, and "tiles" for a World.
	Kind string `json:"kind"`
	// Version is the version of the manifest's format. Generator names the release of terrain that wrote it.
	Version   int    `json:"version"`
	Generator string `json:"generator"`
}

// NewHeader returns the header that this release writes.
func NewHeader(kind string) Header {
	return Header{kind, manifestVersion, generatorPrefix + version.String()}
}

// ErrDamaged is wrapped by the errors of a manifest that cannot be understood.
var ErrDamaged = errors.New("is damaged, or another program's")

// ReadManifest fills v from a manifest of the given kind.
func ReadManifest(path, kind string, v any) error {
	data, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	var h Header
	err = json.Unmarshal(data, &h)
	switch {
	case err != nil || !strings.HasPrefix(h.Generator, generatorPrefix):
		return fmt.Errorf("%s %w", path, ErrDamaged)
	case h.Version > manifestVersion:
		return fmt.Errorf("%s was written by a newer terrain; upgrade to read it", path)
	case h.Kind != BuildKind && h.Kind != TilesKind:
		return fmt.Errorf("%s %w", path, ErrDamaged)
	case h.Kind != kind:
		return fmt.Errorf("%s is the manifest of `terrain %s`, not of `terrain %s`", path, h.Kind, kind)
	}
	if err := json.Unmarshal(data, v); err != nil {
		return fmt.Errorf("%s %w: %w", path, ErrDamaged, err)
	}
	return nil
}
