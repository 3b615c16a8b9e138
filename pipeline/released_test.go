package pipeline_test

// This file is frozen: it is what a user of the release may have written. It stands beside apidiff,
// which does not look at JSON names, nor inside a type that has moved to another package.

import (
	"context"
	"encoding/json"
	"image"
	"io/fs"
	"reflect"
	"slices"
	"testing"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/internal/base/fixture"
	"github.com/terrain/terrain/mesh"
	"github.com/terrain/terrain/pipeline"
	"github.com/terrain/terrain/presets"
)

// releasedAs compiles only if the fields have exactly the type T, where a literal would take any assignable one.
func releasedAs[T any](...*T) {}

func _(f pipeline.File, h pipeline.Header, s pipeline.Setting, i pipeline.Info, l pipeline.Layout) {
	releasedAs[string](&f.Name, &f.About, &f.SHA256, &h.Kind, &h.Generator, &s.Name, &s.Value)
	releasedAs[int](&f.Triangles, &f.LOD, &h.Version, &l.TileSize, &l.LODs)
	releasedAs[int64](&f.Bytes)
	releasedAs[*float64](&f.Error)
	releasedAs[float64](&i.Cell, &i.MeanHeight, &i.MedianSlope, &i.SteepSlope, &i.MaxSlope)
	releasedAs[float64](&i.Sea, &i.FreshWater, &i.Undrained, &i.Concavity, &i.Straight)
	releasedAs[[2]int](&i.Size, &l.Grid)
	releasedAs[[2]float64](&i.Extent)
	releasedAs[[2]float32](&i.HeightRange)
	releasedAs[pipeline.Target](&l.Target)
	releasedAs[[]string](&l.Formats)
	releasedAs[[]pipeline.MapKind](&l.Maps)
}

func _(m pipeline.Manifest, w pipeline.World, t pipeline.Tile, f pipeline.TileFault, r pipeline.TileReport) {
	releasedAs[pipeline.Header](&m.Header, &w.Header)
	releasedAs[pipeline.Layout](&w.Layout)
	releasedAs[pipeline.Target](&m.Target, &w.Target)
	releasedAs[string](&m.Kind, &m.Generator, &w.Kind, &w.Generator, &w.Fingerprint, &w.Inputs, &f.File, &f.Problem)
	releasedAs[int](&m.Version, &w.Version, &w.TileSize, &w.LODs, &t.X, &t.Y, &f.X, &f.Y, &r.Made, &r.Kept)
	releasedAs[bool](&r.Reused)
	releasedAs[[2]int](&m.Size, &w.Size, &w.Grid)
	releasedAs[[2]float64](&m.Extent, &w.Extent, &t.Position, &t.Extent)
	releasedAs[[2]float32](&m.HeightRange, &w.HeightRange, &t.HeightRange)
	releasedAs[[]string](&w.Formats)
	releasedAs[[]pipeline.MapKind](&w.Maps)
	releasedAs[[]pipeline.File](&m.Files, &t.Files)
	releasedAs[[]pipeline.Setting](&m.Import, &w.Import)
	releasedAs[[]pipeline.Tile](&w.Tiles)
	releasedAs[*presets.Preset](&m.Preset, &w.Preset)
	releasedAs[*pipeline.World](&r.World)
}

func _(o pipeline.Options, b pipeline.BuildOptions, x pipeline.TextureOptions, t pipeline.TileOptions) {
	releasedAs[pipeline.Options](&b.Options, &x.Options, &t.Options)
	releasedAs[fs.FS](&o.Files, &b.Files, &x.Files, &t.Files)
	releasedAs[func(string, float64)](&o.Progress, &b.Progress, &x.Progress, &t.Progress)
	releasedAs[func(string)](&o.Note, &b.Note, &x.Note, &t.Note)
	releasedAs[int](&o.MaxSide, &b.MaxSide, &x.MaxSide, &t.MaxSide, &t.Shard, &t.Shards, &t.TileSize, &t.LODs)
	releasedAs[bool](&b.ExactSize, &t.Prepare)
	releasedAs[string](&x.Over, &x.Distort)
	releasedAs[[2]int](&t.Grid)
	releasedAs[[]string](&t.Formats)
	releasedAs[pipeline.Layout](&t.Layout)
	releasedAs[pipeline.Target](&b.Target, &t.Target)
	releasedAs[[]pipeline.MapKind](&b.Maps, &t.Maps)
}

// A field that moves into an embedded struct can still be selected, but no longer be a literal's key.
var (
	_ = pipeline.Options{Files: nil, MaxSide: 0, Progress: nil, Note: nil}
	_ = pipeline.BuildOptions{Options: pipeline.Options{}, Target: "", ExactSize: false, Maps: nil}
	_ = pipeline.TextureOptions{Options: pipeline.Options{}, Over: "", Distort: ""}
	_ = pipeline.TileOptions{Options: pipeline.Options{}, Layout: pipeline.Layout{}, Shard: 0, Shards: 0, Prepare: false}
	_ = pipeline.TileFault{X: 0, Y: 0, File: "", Problem: ""}
	_ = pipeline.TileReport{Made: 0, Kept: 0, Reused: false, World: nil}
)

// These can be compared.
var (
	_ map[pipeline.File]bool
	_ map[pipeline.Header]bool
	_ map[pipeline.Info]bool
	_ map[pipeline.Setting]bool
	_ map[pipeline.TileFault]bool
	_ map[pipeline.TileReport]bool
)

func _(t *pipeline.Terrain, p *pipeline.Piece) {
	type (
		ctx     = context.Context
		preset  = *presets.Preset
		options = pipeline.Options
		files   = []pipeline.File
		grid    = *heightmap.Grid
	)
	releasedAs[func(ctx, preset, options) (*pipeline.Terrain, error)](new(pipeline.New))
	releasedAs[func(ctx, preset, options) error](new(pipeline.Check))
	releasedAs[func(ctx, preset, string, pipeline.BuildOptions) (*pipeline.Manifest, error)](new(pipeline.Build))
	releasedAs[func(ctx, preset, string, []presets.Seed, options) (files, error)](new(pipeline.WriteContactSheet))
	releasedAs[func(ctx, preset, string, pipeline.TextureOptions) (files, error)](new(pipeline.WriteTexture))
	releasedAs[func(ctx, preset, string, pipeline.TileOptions) (pipeline.TileReport, error)](new(pipeline.WriteTiles))
	releasedAs[func(ctx, preset, string, options) (*pipeline.World, []pipeline.TileFault, error)](
		new(pipeline.VerifyTiles))
	releasedAs[func() []string](new(pipeline.TileFormats))
	releasedAs[func() []pipeline.MapKind](new(pipeline.MapKinds))
	releasedAs[func() []pipeline.Target](new(pipeline.Targets))

	releasedAs[func(int, int) image.Rectangle](
		new(pipeline.Layout{}.Bounds), new(pipeline.World{}.Bounds), new(pipeline.TileOptions{}.Bounds))

	releasedAs[func() image.Rectangle](new(t.Bounds))
	releasedAs[func() preset](new(t.Preset))
	releasedAs[func(ctx, image.Rectangle) (grid, error)](new(t.Heights))
	releasedAs[func(ctx, image.Rectangle) (*pipeline.Piece, error)](new(t.Piece))
	releasedAs[func(ctx) (pipeline.Info, error)](new(t.Info))
	releasedAs[func(ctx, string, pipeline.MapKind) (files, error)](new(t.WriteMap))
	releasedAs[func(ctx, string) (files, error)](new(t.WriteMesh), new(t.WritePreview))

	releasedAs[func() grid](new(p.Heights))
	releasedAs[func(ctx, pipeline.MapKind) (image.Image, error)](new(p.Map))
	releasedAs[func(ctx, pipeline.MapKind) (grid, error)](new(p.Values))
	releasedAs[func(ctx) (*mesh.Mesh, float64, error)](new(p.Mesh))
	releasedAs[func(ctx) (*image.NRGBA, error)](new(p.Preview))
}

func TestReleasedConstants(t *testing.T) {
	t.Parallel()
	const (
		_ = pipeline.Height + pipeline.TerrainRGB + pipeline.Color + pipeline.Normal + pipeline.Splat + pipeline.Slope
		_ = pipeline.Hillshade + pipeline.Occlusion + pipeline.Flow + pipeline.Water + pipeline.Curvature
		_ = pipeline.Sediment
		_ = pipeline.Unity + pipeline.Unreal + pipeline.Godot + pipeline.Blender + pipeline.Print
	)
	// As values of type any, they are equal only if their types are too.
	for want, got := range map[pipeline.MapKind]any{
		"height": pipeline.Height, "terrain-rgb": pipeline.TerrainRGB, "color": pipeline.Color,
		"normal": pipeline.Normal, "splat": pipeline.Splat, "slope": pipeline.Slope,
		"hillshade": pipeline.Hillshade, "ao": pipeline.Occlusion, "flow": pipeline.Flow,
		"water": pipeline.Water, "curvature": pipeline.Curvature, "sediment": pipeline.Sediment,
	} {
		if got != want || !slices.Contains(pipeline.MapKinds(), want) {
			t.Errorf("the map %s is now %T(%q), among %v", want, got, got, pipeline.MapKinds())
		}
	}
	for want, got := range map[pipeline.Target]any{
		"unity": pipeline.Unity, "unreal": pipeline.Unreal, "godot": pipeline.Godot,
		"blender": pipeline.Blender, "print": pipeline.Print,
	} {
		if got != want || !slices.Contains(pipeline.Targets(), want) {
			t.Errorf("the target %s is now %T(%q), among %v", want, got, got, pipeline.Targets())
		}
	}
}

func TestReleasedJSONNames(t *testing.T) {
	t.Parallel()
	header := pipeline.Header{Kind: "k", Version: 1, Generator: "g"}
	layout := pipeline.Layout{
		Grid: [2]int{2, 3}, TileSize: 9, Target: "t", Formats: []string{"f"}, Maps: []pipeline.MapKind{"m"}, LODs: 4,
	}
	files := []pipeline.File{{Name: "n", Bytes: 1, About: "a", SHA256: "s", Triangles: 2, Error: new(0.5), LOD: 3}}
	settings := []pipeline.Setting{{Name: "n", Value: "v"}}
	size, extent, heights := [2]int{1, 2}, [2]float64{3, 4}, [2]float32{5, 6}
	const (
		headerJSON = `"kind": "k", "version": 1, "generator": "g"`
		layoutJSON = `"grid": [2, 3], "tile_size": 9, "target": "t", "formats": ["f"], "maps": ["m"], "lods": 4`
		importJSON = `"import": [{"name": "n", "value": "v"}]`
		scaleJSON  = `"extent": [3, 4], "height_range": [5, 6]`
		filesJSON  = `"files": [
			{"name": "n", "bytes": 1, "about": "a", "sha256": "s", "triangles": 2, "error": 0.5, "lod": 3}]`
	)
	for _, c := range []struct {
		value any
		json  string
	}{
		{
			pipeline.Manifest{
				Header: header, Target: "t", Size: size, Extent: extent, HeightRange: heights,
				Files: files, Import: settings, Preset: nil,
			},
			`{` + headerJSON + `, "target": "t", "size": [1, 2], ` + scaleJSON + `, ` + filesJSON + `, ` +
				importJSON + `, "preset": null}`,
		},
		{
			pipeline.World{
				Header: header, Fingerprint: "p", Inputs: "i", Layout: layout, Size: size, Extent: extent,
				HeightRange: heights, Import: settings, Preset: nil,
				Tiles: []pipeline.Tile{
					{X: 1, Y: 2, Position: [2]float64{7, 8}, Extent: extent, HeightRange: heights, Files: files},
				},
			},
			`{` + headerJSON + `, "fingerprint": "p", "inputs": "i", ` + layoutJSON + `, "size": [1, 2], ` +
				scaleJSON + `, ` + importJSON + `, "preset": null,
				"tiles": [{"x": 1, "y": 2, "position": [7, 8], ` + scaleJSON + `, ` + filesJSON + `}]}`,
		},
		{
			pipeline.Info{
				Size: size, Extent: extent, Cell: 7, HeightRange: heights, MeanHeight: 8, MedianSlope: 9,
				SteepSlope: 10, MaxSlope: 11, Sea: 12, FreshWater: 13, Undrained: 14, Concavity: 15, Straight: 16,
			},
			`{"size": [1, 2], ` + scaleJSON + `, "cell": 7, "mean_height": 8, "median_slope": 9, "steep_slope": 10,
				"max_slope": 11, "sea": 12, "fresh_water": 13, "undrained": 14, "concavity": 15, "straight": 16}`,
		},
		{pipeline.TileFault{X: 1, Y: 2, File: "f", Problem: "p"}, `{"X": 1, "Y": 2, "File": "f", "Problem": "p"}`},
		{pipeline.TileReport{Made: 1, Kept: 2, Reused: true}, `{"Made": 1, "Kept": 2, "Reused": true, "World": null}`},
	} {
		written := fixture.Must(json.Marshal(c.value))
		missing := fixture.MissingJSON(t, written, c.json)
		if len(missing) > 0 {
			t.Errorf("%T no longer writes %v: %s", c.value, missing, written)
		}
		read := reflect.New(reflect.TypeOf(c.value))
		fixture.OK(t, json.Unmarshal([]byte(c.json), read.Interface()))
		if !reflect.DeepEqual(read.Elem().Interface(), c.value) {
			t.Errorf("read %+v, want %+v", read.Elem(), c.value)
		}
	}
}
