package pipeline

import (
	"github.com/terrain/terrain/internal/output/export"
	"github.com/terrain/terrain/internal/output/targets"
	"github.com/terrain/terrain/presets"
)

// A File describes a file that was written.
type File struct {
	// Name is the file's name in its folder.
	Name  string `json:"name"`
	Bytes int64  `json:"bytes"`
	// About says in a few words what it holds.
	About string `json:"about"`
	// SHA256 is set for tiles.
	SHA256 string `json:"sha256,omitempty"`
	// Triangles and Error are set for meshes. Error is the largest vertical error in
	// metres. LOD is the level of detail, and 0 is the finest.
	Triangles int      `json:"triangles,omitempty"`
	Error     *float64 `json:"error,omitempty"`
	LOD       int      `json:"lod,omitempty"`
}

// A Header begins every manifest.json.
type Header struct {
	// Kind is "build" for a [Manifest], and "tiles" for a [World].
	Kind string `json:"kind"`
	// Version numbers the manifest's format. Generator names the release of terrain that wrote it.
	Version   int    `json:"version"`
	Generator string `json:"generator"`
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
	// Preset has every default spelled out. It builds the same terrain again, once
	// its Path is set so that any files that it imports can be found.
	Preset *presets.Preset `json:"preset"`
}

// A Setting is one field of an import dialog.
type Setting struct {
	Name  string `json:"name"`
	Value string `json:"value"`
}

func manifestOf(m *targets.Manifest) *Manifest {
	if m == nil {
		return nil
	}
	return &Manifest{
		Header: Header(m.Header), Target: Target(m.Target), Size: m.Size, Extent: m.Extent, HeightRange: m.HeightRange,
		Files: each(m.Files, fileOf), Import: each(m.Import, settingOf), Preset: m.Preset,
	}
}

func fileOf(f export.File) File { return File(f) }

func settingOf(s targets.Setting) Setting { return Setting(s) }

// written converts the results of a function that writes files.
func written(files []export.File, err error) ([]File, error) { return each(files, fileOf), err }
