// Package testbed builds terrains for tests, measures them and checks the results. It imports pipeline, so only
// external test packages (package NAME_test) can use it.
package testbed

import (
	"context"
	"fmt"
	"image"
	"slices"
	"strings"
	"testing"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/internal/base/fixture"
	"github.com/terrain/terrain/pipeline"
	"github.com/terrain/terrain/presets"
)

// Build builds a target with a tiny preview and small materials, and returns its manifest and folder.
func Build(t *testing.T, target pipeline.Target, input string, overrides ...string) (*pipeline.Manifest, string) {
	t.Helper()
	dir := t.TempDir()
	m, err := pipeline.Build(t.Context(), Load(t, input, append(overrides, "preview.size=64x32", "material_size=256")...), dir, pipeline.BuildOptions{Target: target})
	fixture.OK(t, err)
	return m, dir
}

// Setting returns the value of an import setting.
func Setting(m *pipeline.Manifest, name string) string {
	return m.Import[slices.IndexFunc(m.Import, func(s pipeline.Setting) bool { return s.Name == name })].Value
}

// Load takes YAML, or else whatever presets.Load does.
func Load(t fixture.T, input string, overrides ...string) (p *presets.Preset) {
	t.Helper()
	var err error
	if strings.Contains(input, ": ") {
		p, err = presets.Parse([]byte(input), "test.yaml", overrides...)
	} else {
		p, err = presets.Load(input, overrides...)
	}
	fixture.OK(t, err)
	return p
}

// Caching returns options under which terrains share their work. A smaller cache would refuse erosion's models.
func Caching() pipeline.Options { return pipeline.Options{Cache: pipeline.NewCache(512 << 20)} }

// Open plans a terrain from YAML, a file or the name of a built-in preset.
func Open(t fixture.T, input string, overrides ...string) *pipeline.Terrain {
	t.Helper()
	return OpenWith(t, pipeline.Options{}, input, overrides...)
}

// OpenWith is Open with options.
func OpenWith(t fixture.T, o pipeline.Options, input string, overrides ...string) *pipeline.Terrain {
	t.Helper()
	land, err := pipeline.New(context.Background(), Load(t, input, overrides...), o)
	fixture.OK(t, err)
	return land
}

// Window returns the heights of a rectangle of samples.
func Window(land *pipeline.Terrain, r image.Rectangle) *heightmap.Grid {
	return fixture.Must(land.Heights(context.Background(), r))
}

// Heights returns all heights of a preset given as for Open.
func Heights(t fixture.T, input string, overrides ...string) *heightmap.Grid {
	t.Helper()
	land := Open(t, input, overrides...)
	return Window(land, land.Bounds())
}

// PlainPiece returns all of the plain preset, with the given changes.
func PlainPiece(t fixture.T, overrides ...string) *pipeline.Piece {
	t.Helper()
	return Entire(Open(t, Plain, overrides...))
}

// Entire returns the whole terrain as one piece.
func Entire(land *pipeline.Terrain) *pipeline.Piece {
	return fixture.Must(land.Piece(context.Background(), land.Bounds()))
}

// Noting returns options that gather notes, a line each.
func Noting() (pipeline.Options, *strings.Builder) {
	notes := new(strings.Builder)
	return pipeline.Options{Note: func(text string) { fmt.Fprintln(notes, text) }}, notes
}

// ErodesInParallel marks a slow test: it runs in parallel, and not at all with -short.
func ErodesInParallel(t *testing.T) {
	t.Helper()
	if testing.Short() {
		t.Skip("erodes several terrains")
	}
	t.Parallel()
}

// SteppedPiece returns the whole terrain after one step, which replaces the preset's own steps.
func SteppedPiece(t *testing.T, input, step string, overrides ...string) *pipeline.Piece {
	t.Helper()
	return PieceOf(t, input, append(overrides, "steps=[{"+step+"}]")...)
}

// PieceOf returns the whole of a preset given as for Open.
func PieceOf(t *testing.T, input string, overrides ...string) *pipeline.Piece {
	t.Helper()
	land := Open(t, input, overrides...)
	return fixture.Must(land.Piece(t.Context(), land.Bounds()))
}

// ValuesOf returns a map as numbers.
func ValuesOf(t *testing.T, p *pipeline.Piece, kind pipeline.MapKind) *heightmap.Grid {
	t.Helper()
	return fixture.Must(p.Values(t.Context(), kind))
}

// PictureOf returns a colour map.
func PictureOf(t *testing.T, p *pipeline.Piece, kind pipeline.MapKind) *image.NRGBA {
	t.Helper()
	return fixture.Must(p.Map(t.Context(), kind)).(*image.NRGBA)
}

// PreviewOf is 100 pixels a side, so that a pixel of a kilometre's map is 10 m, unless the overrides say otherwise.
func PreviewOf(t *testing.T, input, keys string, overrides ...string) *image.NRGBA {
	t.Helper()
	settings := []string{"preview={" + keys + "}", "preview.size=100", "preview.antialias=1"}
	return fixture.Must(PieceOf(t, input, append(settings, overrides...)...).Preview(t.Context()))
}

// TileFolder writes a terrain as grid × grid tiles of side × side samples, and returns their folder.
func TileFolder(t *testing.T, grid, side int, maps []pipeline.MapKind, input string, overrides ...string) string {
	t.Helper()
	dir := t.TempDir()
	layout := pipeline.Layout{Grid: [2]int{grid, grid}, TileSize: side, Formats: []string{"r32"}, Maps: maps}
	WriteTiles(t, Load(t, input, overrides...), dir, pipeline.TileOptions{Layout: layout})
	return dir
}

// Stepped returns the heights after one step.
func Stepped(t *testing.T, input, step string, overrides ...string) *heightmap.Grid {
	t.Helper()
	return Heights(t, input, append(overrides, "steps=[{"+step+"}]")...)
}

// NotesOn returns the notes that planning a preset gives.
func NotesOn(t *testing.T, input string, overrides ...string) fmt.Stringer {
	t.Helper()
	o, notes := Noting()
	fixture.Must(pipeline.New(t.Context(), Load(t, input, overrides...), o))
	return notes
}

// HeightsOf returns all heights of a loaded preset.
func HeightsOf(t *testing.T, p *presets.Preset) *heightmap.Grid {
	t.Helper()
	land := fixture.Must(pipeline.New(t.Context(), p, pipeline.Options{}))
	return Window(land, land.Bounds())
}

// WriteTiles writes a folder of tiles.
func WriteTiles(t *testing.T, p *presets.Preset, dir string, o pipeline.TileOptions) pipeline.TileReport {
	t.Helper()
	report, err := pipeline.WriteTiles(t.Context(), p, dir, o)
	fixture.OK(t, err)
	return report
}

// ThreeByTwo returns the options of a small grid of tiles, three wide and two high.
func ThreeByTwo(formats ...string) pipeline.TileOptions {
	return pipeline.TileOptions{Layout: pipeline.Layout{Grid: [2]int{3, 2}, TileSize: 33, Formats: formats}}
}
