package pipeline

import (
	"image"

	"github.com/terrain/terrain/internal/output/export"
	"github.com/terrain/terrain/internal/output/targets"
	"github.com/terrain/terrain/internal/output/tiles"
	"github.com/terrain/terrain/presets"
)

// A Layout says how a world is cut, and what is written for each tile.
type Layout struct {
	// Grid is the number of columns and rows of tiles.
	Grid [2]int `json:"grid"`
	// TileSize is the samples along a tile's side. The default is 513, or the
	// nearest that the target imports.
	TileSize int `json:"tile_size"`
	// Target chooses the files and their names, in place of Formats.
	Target Target `json:"target,omitempty"`
	// Formats are extensions of height and mesh files, as [TileFormats] lists
	// them. The default is PNG heights, with colours and normals.
	Formats []string `json:"formats,omitempty"`
	// Maps are written as well, as PNG.
	Maps []MapKind `json:"maps,omitempty"`
	// LODs is the number of coarser copies of each mesh. Each has three times the
	// error of the one before, and the same border. Without a mesh format they are GLB.
	LODs int `json:"lods"`
}

// Bounds returns the samples of the tile in column x and row y, with the borders
// that it shares. Rows count from the north. It needs TileSize, but not Grid.
func (l Layout) Bounds(x, y int) image.Rectangle { return l.internal().Bounds(x, y) }

func (l Layout) internal() tiles.Layout {
	return tiles.Layout{
		Grid: l.Grid, TileSize: l.TileSize, Target: targets.Target(l.Target),
		Formats: l.Formats, Maps: retyped[export.MapKind](l.Maps), LODs: l.LODs,
	}
}

func layoutOf(l tiles.Layout) Layout {
	return Layout{
		Grid: l.Grid, TileSize: l.TileSize, Target: Target(l.Target),
		Formats: l.Formats, Maps: retyped[MapKind](l.Maps), LODs: l.LODs,
	}
}

// A World describes a folder of tiles. It is written as manifest.json once they
// are all there.
type World struct {
	Header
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
	Import []Setting       `json:"import,omitempty"`
	Preset *presets.Preset `json:"preset"`
	// Files lists what belongs to no single tile, such as features.json.
	Files []File `json:"files,omitempty"`
	// Tiles run from west to east, and then from north to south.
	Tiles []Tile `json:"tiles,omitempty"`
}

func worldOf(w *tiles.World) *World {
	if w == nil {
		return nil
	}
	return &World{
		Header: Header(w.Header), Fingerprint: w.Fingerprint, Inputs: w.Inputs, Layout: layoutOf(w.Layout),
		Size: w.Size, Extent: w.Extent, HeightRange: w.HeightRange,
		Import: each(w.Import, settingOf), Preset: w.Preset, Tiles: each(w.Tiles, tileOf),
		Files: each(w.Files, fileOf),
	}
}

// A Tile is one part of a [World].
type Tile struct {
	// X is its column from the west, and Y its row from the north.
	X int `json:"x"`
	Y int `json:"y"`
	// Position is its north-west corner, and Extent its size, in metres east and
	// south of the world's north-west corner.
	Position    [2]float64 `json:"position"`
	Extent      [2]float64 `json:"extent"`
	HeightRange [2]float32 `json:"height_range"`
	Files       []File     `json:"files"`
}

func tileOf(t tiles.Tile) Tile {
	return Tile{
		X: t.X, Y: t.Y, Position: t.Position, Extent: t.Extent, HeightRange: t.HeightRange,
		Files: each(t.Files, fileOf),
	}
}

// Bounds is like [Layout.Bounds], and is also right for oblong tiles, which keep the proportions of an imported file.
func (w World) Bounds(x, y int) image.Rectangle {
	if w.Size == [2]int{} {
		return w.Layout.Bounds(x, y)
	}
	return tiles.TileBounds(w.Size, w.Grid, x, y)
}
