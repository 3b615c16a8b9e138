// Package godot writes a level as a Godot 4 project that needs no add-on and no import.
//
// The folder level holds the scripts and shaders that are embedded here, two scenes, and binary data.
// Scripts and shaders are the same for every level, so no text from a preset can become code.
// Data is in metres from the north-west corner, with x east, y up and z south.
package godot

import (
	"context"
	"embed"
	"image"
	"io/fs"
	"path"
	"strings"

	"github.com/terrain/terrain/internal/base/plane"
	"github.com/terrain/terrain/internal/cover"
	"github.com/terrain/terrain/internal/output/export"
)

// Folder holds all that the level needs. Its paths are relative, so it can be moved into any project.
const Folder = "level"

//go:embed level
var sources embed.FS

// Files returns patterns for all that a project writes in Folder.
func Files() []string {
	scripts, _ := fs.Glob(sources, Folder+"/*") // the pattern is valid
	return append(scripts, Folder+"/level.tscn", Folder+"/sky.tscn", Folder+"/data/*.res")
}

// mostTileCells bounds a tile's side, and so the memory and the pause that loading one takes.
const mostTileCells = 1024

// A Project writes one level. It is safe for use by many goroutines.
type Project struct {
	level *export.Level
	land  *cover.Terrain
	// tile is the cells of each of the tiles that Godot loads. The last column and row may have fewer.
	tile image.Point
}

// New returns the project of a level that is made in a grid of pieces, which is 1x1 for a build.
// It makes the level pass its materials and models on to the project as it writes them.
func New(level *export.Level, grid image.Point) *Project {
	cells := level.Terrain.Frame.Cells
	p := &Project{level, level.Terrain, image.Pt(tileSide(cells.X, grid.X), tileSide(cells.Y, grid.Y))}
	level.OnMaterial, level.OnModels = p.addMaterial, p.addModels
	return p
}

// tileSide returns the cells of a tile along an axis. No tile may lie in two pieces.
func tileSide(cells, pieces int) int {
	if pieces == 1 {
		return min(cells, mostTileCells)
	}
	side := cells / pieces
	for side > mostTileCells && side%2 == 0 {
		side /= 2
	}
	return side
}

// grid returns the columns and rows of tiles.
func (p *Project) grid() image.Point {
	cells := p.land.Frame.Cells
	return image.Pt((cells.X+p.tile.X-1)/p.tile.X, (cells.Y+p.tile.Y-1)/p.tile.Y)
}

// WorldAsset adds all that is written once, however many pieces there are. It uses only the set's Out.
func (p *Project) WorldAsset(ctx context.Context, s export.AssetSet) error {
	if err := p.addSurroundings(ctx, s.Out); err != nil {
		return err
	}
	start, err := p.start(ctx)
	if err != nil {
		return err
	}
	if err := p.addBridges(ctx, s.Out); err != nil {
		return err
	}
	if err := addData(ctx, s.Out, "level", "the level's size, light and water", p.levelData(start)); err != nil {
		return err
	}
	assets := []export.Asset{
		export.TextAsset(Folder+"/level.tscn", "the level, to instance in a scene", p.levelScene(start)),
		export.TextAsset(Folder+"/sky.tscn", "its sun, sky and haze", p.skyScene()),
		sourceAssets,
	}
	if err := s.Add(ctx, assets); err != nil {
		return err
	}
	if err := s.Out.AddIfAbsent(ctx, "play.tscn", "the level with a walker; yours to edit", playScene); err != nil {
		return err
	}
	return s.Out.AddIfAbsent(ctx, "project.godot", "a project that plays the level; yours to edit", projectFile(p.land.Preset.Name))
}

func sourceAssets(ctx context.Context, s export.AssetSet) error {
	return fs.WalkDir(sources, Folder, func(name string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		text, err := sources.ReadFile(name)
		if err != nil {
			return err
		}
		about := "a shader"
		if path.Ext(name) == ".gd" {
			about = "a script"
		}
		return export.TextAsset(name, about, text)(ctx, s)
	})
}

// KeepCSV tells the editor to leave alone the CSV files that have been added. It would import them as translations.
func KeepCSV(ctx context.Context, s export.AssetSet) error {
	for _, f := range s.Out.Files {
		if !strings.HasSuffix(f.Name, ".csv") {
			continue
		}
		err := s.Out.AddIfAbsent(ctx, f.Name+".import", "keeps Godot from importing it", []byte("[remap]\n\nimporter=\"keep\"\n"))
		if err != nil {
			return err
		}
	}
	return nil
}

func (p *Project) levelData(start viewpoint) dict {
	frame := p.land.Frame
	uniforms := p.skyUniforms()
	p.setMaterialUniforms(uniforms)
	p.setWaterUniforms(uniforms)
	uniforms["extent"], uniforms["crown_height"] = vec2Of(frame.Extent), p.crownHeight()
	return dict{
		"corner": vec3Of(p.level.Space.Place(0, 0, 0)), "extent": vec2Of(frame.Extent),
		"grid": p.grid(), "tile_extent": vec2Of(placeOf(p.tile, frame.Cell())),
		"start":     vec3Of([3]float64{start.at[0], start.height, start.at[1]}),
		"materials": len(p.land.Materials()), "uniforms": uniforms,
	}
}

// placeOf returns the metres east and south of a sample.
func placeOf(sample image.Point, cell [2]float64) plane.Point {
	return plane.Point{float64(float64(sample.X) * cell[0]), float64(float64(sample.Y) * cell[1])}
}

// span returns the metres of the level's longer side.
func (p *Project) span() float64 { return max(p.land.Frame.Extent[0], p.land.Frame.Extent[1]) }
