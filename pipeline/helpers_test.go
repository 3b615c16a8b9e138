package pipeline_test

import (
	"context"
	"image"
	"image/png"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/heightmap/heightio"
	"github.com/terrain/terrain/internal/fixture"
	"github.com/terrain/terrain/pipeline"
	"github.com/terrain/terrain/presets"
)

func TestMain(m *testing.M) { fixture.Main(m) }

const plain = "layers: [{noise: perlin}]"

// load takes YAML, or else whatever presets.Load does.
func load(t fixture.T, input string, overrides ...string) (p *presets.Preset) {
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

func open(t fixture.T, input string, overrides ...string) *pipeline.Terrain {
	t.Helper()
	land, err := pipeline.New(context.Background(), load(t, input, overrides...), pipeline.Options{})
	fixture.OK(t, err)
	return land
}

func window(land *pipeline.Terrain, r image.Rectangle) *heightmap.Grid {
	return fixture.Must(land.Heights(context.Background(), r))
}

func heights(t fixture.T, input string, overrides ...string) *heightmap.Grid {
	t.Helper()
	land := open(t, input, overrides...)
	return window(land, land.Bounds())
}

func whole(t fixture.T, input string, overrides ...string) *pipeline.Piece {
	t.Helper()
	land := open(t, input, overrides...)
	return fixture.Must(land.Piece(context.Background(), land.Bounds()))
}

func same(a, b *heightmap.Grid) bool { return fixture.Hash(a.Data) == fixture.Hash(b.Data) }

// difference returns the root mean square of a − b.
func difference(a, b *heightmap.Grid) float64 {
	var sum float64
	for i, z := range a.Data {
		sum += float64(z-b.Data[i]) * float64(z-b.Data[i])
	}
	return math.Sqrt(sum / float64(len(a.Data)))
}

func writeHeights(t fixture.T, path string, g *heightmap.Grid) string {
	t.Helper()
	file := fixture.Must(os.Create(path))
	format, _ := heightio.FormatOf(path)
	fixture.OK(t, heightio.Encode(file, g, format, heightio.EncodeOptions{}))
	fixture.OK(t, file.Close())
	return path
}

func readHeights(t fixture.T, path string, size image.Point) *heightmap.Grid {
	t.Helper()
	data := string(fixture.Must(os.ReadFile(path)))
	g, _, err := heightio.Decode(strings.NewReader(data), int64(len(data)), heightio.DecodeOptions{Name: path, Size: size})
	fixture.OK(t, err)
	return g
}

func readPicture(path string) image.Image {
	return fixture.Must(png.Decode(strings.NewReader(string(fixture.Must(os.ReadFile(path))))))
}

// samePixels compares all of part with the pixels of whole from the given corner.
func samePixels(part, whole image.Image, corner image.Point) bool {
	r := part.Bounds()
	for y := range r.Dy() {
		for x := range r.Dx() {
			if part.At(r.Min.X+x, r.Min.Y+y) != whole.At(corner.X+x, corner.Y+y) {
				return false
			}
		}
	}
	return true
}

// contents returns every file under dir.
func contents(t fixture.T, dir string) map[string]string {
	t.Helper()
	files := map[string]string{}
	fixture.OK(t, fs.WalkDir(os.DirFS(dir), ".", func(path string, d fs.DirEntry, err error) error {
		if err == nil && !d.IsDir() {
			files[path] = string(fixture.Must(os.ReadFile(filepath.Join(dir, path))))
		}
		return err
	}))
	return files
}

func names(files []pipeline.File) string {
	var all []string
	for _, f := range files {
		all = append(all, f.Name)
	}
	slices.Sort(all)
	return strings.Join(all, " ")
}

func wantError(t *testing.T, err error, part string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), part) {
		t.Errorf("got the error %v, want one with %q", err, part)
	}
}
