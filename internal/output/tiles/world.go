package tiles

import (
	"cmp"
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"image"
	"path/filepath"

	"github.com/terrain/terrain/internal/base/version"
	"github.com/terrain/terrain/internal/output/export"
	"github.com/terrain/terrain/internal/output/targets"
	"github.com/terrain/terrain/internal/plan"
	"github.com/terrain/terrain/presets"
)

// A World describes a folder of tiles. It is written as manifest.json once they
// are all there.
type World struct {
	export.Header
	// Fingerprint stands for all that decides the tiles' bytes, the version of
	// terrain included. Inputs stands for the heights of any imported files,
	// and for the keys of a Go program's own sources and steps.
	Fingerprint string `json:"fingerprint"`
	Inputs      string `json:"inputs,omitempty"`
	Layout
	// Size is in samples and Extent in metres, west to east and north to south.
	Size   [2]int     `json:"size"`
	Extent [2]float64 `json:"extent"`
	// HeightRange holds every sample, and is black and white in 16-bit tiles.
	HeightRange [2]float32 `json:"height_range"`
	// Import is what to enter in the target's import dialog.
	Import []targets.Setting `json:"import,omitempty"`
	Preset *presets.Preset   `json:"preset"`
	// Files are those of the whole world.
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

// newJob takes the size of a world that exists, or else zero.
func newJob(preset *presets.Preset, layout Layout, size presets.Size, o plan.Options) (j *job, err error) {
	j, o.Draft = &job{}, false
	layout, j.target, err = layout.settled()
	if err != nil {
		return nil, err
	}
	j.Plan, err = plan.NewAt(preset, func(file image.Point) presets.Size {
		if size != (presets.Size{}) {
			return size
		}
		return layout.fitted(preset, file)
	}, o)
	if err != nil {
		return nil, err
	}
	if layout.Target == targets.Print { // each tile fills the bed
		cells := TileBounds(*j.Preset.Size, layout.Grid, 0, 0).Max.Sub(image.Pt(1, 1))
		width := float64(targets.PrintSide*layout.Grid[0]) * min(1, float64(cells.X)/float64(cells.Y))
		j.Preset.Mesh.Width = cmp.Or(j.Preset.Mesh.Width, &width)
	}
	j.target.Prepare(j.Preset)
	j.world = &World{
		Header: export.NewHeader(export.TilesKind), Inputs: j.InputsChecksum(), Layout: layout,
		Size: *j.Preset.Size, Extent: j.Frame().Extent, Preset: j.Preset,
	}
	recipe, err := j.world.recipe()
	j.world.Fingerprint = fmt.Sprintf("%.16x", sha256.Sum256([]byte(version.Identity()+recipe)))
	return j, err
}

// recipe spells out what the world is made from. It is not stored, because a
// later release may spell out more keys.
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

// readWorld reads a manifest of tiles, or the part of one that comes before them.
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

// tile returns the place of the i-th tile.
func (w *World) tile(i int) Tile {
	t := Tile{X: i % w.Grid[0], Y: i / w.Grid[0]}
	for axis, n := range [2]int{t.X, t.Y} {
		t.Extent[axis] = w.Extent[axis] / float64(w.Grid[axis])
		t.Position[axis] = float64(n) * t.Extent[axis]
	}
	if w.profile().Fit != nil { // the last tiles are a cell short
		r, cell := w.Bounds(t.X, t.Y), w.Extent[0]/float64(w.Size[0]-1)
		t.Position = [2]float64{float64(r.Min.X) * cell, float64(r.Min.Y) * cell}
		t.Extent = [2]float64{float64(r.Dx()-1) * cell, float64(r.Dy()-1) * cell}
	}
	return t
}
