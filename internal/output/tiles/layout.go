package tiles

import (
	"cmp"
	"errors"
	"fmt"
	"image"
	"slices"
	"strings"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/heightmap/heightio"
	"github.com/terrain/terrain/internal/base/choices"
	"github.com/terrain/terrain/internal/output/export"
	"github.com/terrain/terrain/internal/output/targets"
	"github.com/terrain/terrain/mesh/meshio"
)

// A Layout says how a world is cut, and what is written for each tile.
type Layout struct {
	// Grid is the number of columns and rows of tiles.
	Grid [2]int `json:"grid"`
	// TileSize is the samples along a tile's side. The default is 513, or the
	// nearest that the target imports.
	TileSize int `json:"tile_size"`
	// Target chooses the files and their names, in place of Formats.
	Target targets.Target `json:"target,omitempty"`
	// Formats are extensions of height and mesh files, as [TileFormats] lists
	// them. The default is PNG heights, with colours and normals.
	Formats []string `json:"formats,omitempty"`
	// Maps are written as well, as PNG.
	Maps []export.MapKind `json:"maps,omitempty"`
	// LODs is the number of coarser copies of each mesh. Each has three times the
	// error of the one before, and the same border. Without a mesh format they are GLB.
	LODs int `json:"lods"`
}

const (
	defaultTileSize = 513
	maxTiles        = 1 << 20
	maxLODs         = 10
	maxWorldSide    = 1<<24 + 1
)

// TileFormats lists the formats of height and mesh tiles.
func TileFormats() []string {
	_, extensions := heightio.Extensions()
	var formats []string
	for _, e := range extensions {
		formats = append(formats, strings.TrimPrefix(e, "."))
	}
	for _, f := range meshio.Formats() {
		formats = append(formats, string(f))
	}
	return formats
}

func isMesh(format string) bool { return slices.Contains(meshio.Formats(), meshio.Format(format)) }

// settled checks a layout and fills in its defaults. It also returns the profile that lists each tile's files.
func (l Layout) settled() (Layout, targets.Profile, error) {
	target, err := targets.ProfileOf(l.Target)
	if err != nil {
		return l, target, err
	}
	l.TileSize = cmp.Or(l.TileSize, target.Nearest(defaultTileSize))
	if l.Target == "" && len(l.Formats) == 0 {
		l.Formats, l.Maps = []string{"png"}, append([]export.MapKind{export.Color, export.Normal}, l.Maps...)
	}
	if l.Target == "" && l.LODs > 0 && !slices.ContainsFunc(l.Formats, isMesh) {
		l.Formats = append(slices.Clip(l.Formats), string(meshio.GLB))
	}
	// Sorted, so that the order of the flags does not change the world's fingerprint.
	l.Formats = slices.Compact(slices.Sorted(slices.Values(l.Formats)))
	l.Maps = slices.Compact(slices.Sorted(slices.Values(l.Maps)))
	if l.Target == "" {
		var assets []export.Asset
		for _, format := range l.Formats {
			if isMesh(format) {
				assets = append(assets, export.MeshAsset("terrain."+format, nil))
			} else {
				assets = append(assets, export.MapAsset("height."+format, export.Height))
			}
		}
		target = targets.Plain(assets)
	}
	if target.JoinsTiles() { // only the size of the whole world matters, which CheckWorld checks
		return l, target, l.check(target)
	}
	return l, target, cmp.Or(l.check(target), target.CheckSize([2]int{l.TileSize, l.TileSize}))
}

func (l Layout) check(target targets.Profile) error {
	for _, format := range l.Formats {
		if !slices.Contains(TileFormats(), format) {
			return fmt.Errorf("unknown tile format %q; %s", format, choices.Suggest(format, TileFormats()))
		}
	}
	if err := export.CheckMapKinds(l.Maps); err != nil {
		return err
	}
	long := max(l.Grid[0], l.Grid[1])
	switch {
	case l.TileSize < 2 || l.TileSize > heightmap.MaxSide:
		return fmt.Errorf("a tile has from 2 to %d samples a side, not %d", heightmap.MaxSide, l.TileSize)
	case min(l.Grid[0], l.Grid[1]) < 1 || long > maxTiles || int64(l.Grid[0])*int64(l.Grid[1]) > maxTiles:
		return fmt.Errorf("a world has from 1 to %d tiles, not %dx%d", maxTiles, l.Grid[0], l.Grid[1])
	case int64(long)*int64(l.side()-1) >= maxWorldSide:
		return fmt.Errorf("%d tiles of %d are too long; a world has at most %d samples a side",
			long, l.TileSize, maxWorldSide)
	case l.LODs < 0 || l.LODs > maxLODs:
		return fmt.Errorf("there can be from 0 to %d coarser levels of detail, not %d", maxLODs, l.LODs)
	case l.Target != "" && len(l.Formats) > 0:
		return errors.New("a target chooses its own formats; give a target or formats, not both")
	case l.Target != "" && l.LODs > 0 && !target.HasMesh:
		return fmt.Errorf("%s takes no meshes, and makes its own levels of detail", l.Target)
	case slices.Contains(l.Maps, export.Occlusion):
		return errors.New("an ao map depends on distant ground, so its tiles would show seams")
	}
	return nil
}

func (l Layout) profile() targets.Profile {
	target, _ := targets.ProfileOf(l.Target) // checked when the layout was settled or read
	return target
}

// side returns the samples along a tile's side, with the borders that it shares.
func (l Layout) side() int {
	if target := l.profile(); target.NoSharedBorder && !target.JoinsTiles() {
		return l.TileSize + 1
	}
	return l.TileSize
}

// Bounds returns the samples of the tile in column x and row y, with the borders
// that it shares. Rows count from the north. It needs TileSize, but not Grid.
func (l Layout) Bounds(x, y int) image.Rectangle {
	return image.Rect(0, 0, l.side(), l.side()).Add(image.Pt(x, y).Mul(l.side() - 1))
}

func (l Layout) count() int { return l.Grid[0] * l.Grid[1] }

// position returns the column and row of the i-th tile.
func (l Layout) position(i int) image.Point { return image.Pt(i%l.Grid[0], i/l.Grid[0]) }

// suffix returns what the i-th tile's file names have before their extension.
func (l Layout) suffix(i int) string {
	return l.profile().Suffix(l.position(i), l.grid())
}

func (l Layout) grid() image.Point { return image.Pt(l.Grid[0], l.Grid[1]) }

// quantizes reports whether heights are stored in 16 bits.
func (l Layout) quantizes() bool {
	if l.profile().Quantizes || slices.Contains(l.Maps, export.Height) {
		return true
	}
	return slices.ContainsFunc(l.Formats, func(name string) bool {
		format, isHeight := heightio.FormatOf("." + name)
		return isHeight && !export.HoldsFloats(format)
	})
}

// needsChannels reports whether any file needs more than heights, such as flow or water for its colours.
func (l Layout) needsChannels() bool {
	return l.Target != "" || len(l.Maps) > 0 || slices.ContainsFunc(l.Formats, func(name string) bool {
		return meshio.Format(name).Features() != meshio.Features{}
	})
}
