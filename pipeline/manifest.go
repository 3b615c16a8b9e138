package pipeline

import (
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"strings"

	"github.com/terrain/terrain/internal/version"
	"github.com/terrain/terrain/presets"
)

const (
	manifestName    = "manifest.json"
	manifestVersion = 1
	generatorPrefix = "terrain "
	buildKind       = "build"
	tilesKind       = "tiles"
)

// A Header begins every manifest.json.
type Header struct {
	// Kind is "build" for a [Manifest], and "tiles" for a [World].
	Kind string `json:"kind"`
	// Version is that of the manifest's format, and Generator that of terrain.
	Version   int    `json:"version"`
	Generator string `json:"generator"`
}

func newHeader(kind string) Header {
	return Header{kind, manifestVersion, generatorPrefix + version.String()}
}

// A Manifest describes a build. It is written as manifest.json.
type Manifest struct {
	Header
	Target Target `json:"target,omitempty"`
	// Size is in samples and Extent in metres, west to east and north to south.
	Size   [2]int     `json:"size"`
	Extent [2]float64 `json:"extent"`
	// HeightRange is the lowest and the highest point in metres: black and white
	// in a 16-bit heightmap.
	HeightRange [2]float32 `json:"height_range"`
	Files       []File     `json:"files"`
	// Import is what to enter in the target's import dialog.
	Import []Setting `json:"import,omitempty"`
	// Preset has every default spelled out. With its Path set to lie beside any
	// files that it imports, it builds the same terrain again.
	Preset *presets.Preset `json:"preset"`
}

// A Setting is one field of an import dialog.
type Setting struct {
	Name  string `json:"name"`
	Value string `json:"value"`
}

var errDamaged = errors.New("is damaged, or another program's")

// readManifest fills v from a manifest of the given kind.
func readManifest(path, kind string, v any) error {
	data, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	var h Header
	switch err := json.Unmarshal(data, &h); {
	case err != nil || !strings.HasPrefix(h.Generator, generatorPrefix):
		return fmt.Errorf("%s %w", path, errDamaged)
	case h.Version > manifestVersion:
		return fmt.Errorf("%s was written by a newer terrain; upgrade to read it", path)
	case h.Kind != buildKind && h.Kind != tilesKind:
		return fmt.Errorf("%s %w", path, errDamaged)
	case h.Kind != kind:
		return fmt.Errorf("%s is the manifest of `terrain %s`, not of `terrain %s`", path, h.Kind, kind)
	}
	if err := json.Unmarshal(data, v); err != nil {
		return fmt.Errorf("%s %w: %w", path, errDamaged, err)
	}
	return nil
}
