package tiles

import (
	"encoding/json"
	"fmt"
	"path/filepath"

	"github.com/terrain/terrain/internal/output/export"
	"github.com/terrain/terrain/internal/output/targets"
	"github.com/terrain/terrain/presets"
)

// A World describes a folder of tiles. It is written as manifest.json once they
// are all there.
type World struct {
	export.Header
	// Fingerprint is a checksum of all that decides the tiles' bytes, including the
	// version of terrain. Inputs is a checksum of the heights of any imported
	// files, and of the keys of a Go program's own sources and steps.
	Fingerprint string `json:"fingerprint"`
	Inputs      string `json:"inputs,omitempty"`
	Layout
	// Size is in samples and Extent in metres, west to east and north to south.
	Size   [2]int     `json:"size"`
	Extent [2]float64 `json:"extent"`
	// HeightRange bounds every sample. Its ends are black and white in 16-bit tiles.
	HeightRange [2]float32 `json:"height_range"`
	// Import is what to enter in the target's import dialog.
	Import []targets.Setting `json:"import,omitempty"`
	Preset *presets.Preset   `json:"preset"`
	// Files lists what belongs to no single tile, such as features.json.
	Files []export.File `json:"files,omitempty"`
	// Tiles run from west to east, and then from north to south.
	Tiles []Tile `json:"tiles,omitempty"`
}

// A Tile is one part of a [World].
type Tile struct {
	// X is its column from the west, and Y its row from the north.
	X int `json:"x"`
	Y int `json:"y"`
	// Position is its north-west corner, and Extent its size, in metres east and
	// south of the world's north-west corner.
	Position    [2]float64    `json:"position"`
	Extent      [2]float64    `json:"extent"`
	HeightRange [2]float32    `json:"height_range"`
	Files       []export.File `json:"files"`
}

// recipe returns, as JSON, all that the world is made from. It is worked out afresh and never
// stored, because a later release's JSON may have more keys.
func (w *World) recipe() (string, error) {
	// These keys do not show in tiles.
	preset := *w.Preset
	preset.Description, preset.Preview, preset.Texture = "", presets.Preview{}, presets.Texture{}
	text, err := json.Marshal([]any{w.Layout, preset, w.Inputs})
	return string(text), err
}

func (w *World) sameRecipe(other *World) bool {
	a, errA := w.recipe()
	b, errB := other.recipe()
	return a == b && errA == nil && errB == nil
}

// readWorld reads a manifest.json, or the state folder's world.json, which lacks the list of tiles.
func readWorld(path string) (*World, error) {
	w := new(World)
	if err := export.ReadManifest(path, export.TilesKind, w); err != nil {
		return nil, err
	}
	_, _, err := w.settled()
	lacksTiles := filepath.Base(path) == export.ManifestName && len(w.Tiles) != w.count()
	if err != nil || w.Preset == nil || w.Fingerprint == "" || lacksTiles {
		return nil, fmt.Errorf("%s %w", path, export.ErrDamaged)
	}
	return w, nil
}

// tile returns the i-th tile's column, row, position and extent.
func (w *World) tile(i int) Tile {
	at := w.position(i)
	t := Tile{X: at.X, Y: at.Y}
	for axis, n := range [2]int{t.X, t.Y} {
		t.Extent[axis] = w.Extent[axis] / float64(w.Grid[axis])
		t.Position[axis] = float64(n) * t.Extent[axis]
	}
	if w.profile().JoinsTiles() { // the last column and row are a cell short
		r, cell := w.Bounds(t.X, t.Y), w.Extent[0]/float64(w.Size[0]-1)
		t.Position = [2]float64{float64(r.Min.X) * cell, float64(r.Min.Y) * cell}
		t.Extent = [2]float64{float64(r.Dx()-1) * cell, float64(r.Dy()-1) * cell}
	}
	return t
}
