package pipeline_test

import (
	"context"
	"encoding/binary"
	"image"
	"image/png"
	"math"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/heightmap/heightio"
	"github.com/terrain/terrain/internal/base/fixture"
	"github.com/terrain/terrain/pipeline"
	"github.com/terrain/terrain/presets"
)

func TestMain(m *testing.M) { fixture.Main(m) }

const plain = "layers: [{noise: perlin}]"

// smallHills has a river, and smallIsland several. Both are quick to erode.
var (
	smallHills  = []string{"extent=1024", "elevation=[188, 307]"}
	smallIsland = []string{"extent=4000", "elevation=[-60, 300]", "layers.0.scale=1500", "steps.1.erode.rivers=1"}
)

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

// caching returns options under which terrains share their work. A smaller cache would refuse erosion's models.
func caching() pipeline.Options { return pipeline.Options{Cache: pipeline.NewCache(512 << 20)} }

func open(t fixture.T, input string, overrides ...string) *pipeline.Terrain {
	t.Helper()
	return openWith(t, pipeline.Options{}, input, overrides...)
}

func openWith(t fixture.T, o pipeline.Options, input string, overrides ...string) *pipeline.Terrain {
	t.Helper()
	land, err := pipeline.New(context.Background(), load(t, input, overrides...), o)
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

// whole returns all of the plain preset, with the given changes.
func whole(t fixture.T, overrides ...string) *pipeline.Piece {
	t.Helper()
	return entire(open(t, plain, overrides...))
}

func entire(land *pipeline.Terrain) *pipeline.Piece {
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

func writePicture(t fixture.T, path string, m image.Image) {
	t.Helper()
	file := fixture.Must(os.Create(path))
	fixture.OK(t, png.Encode(file, m))
	fixture.OK(t, file.Close())
}

// readSTL returns the corners of a binary STL's triangles.
func readSTL(path string) (corners [][3]float32) {
	for data := fixture.Must(os.ReadFile(path))[84:]; len(data) > 0; data = data[50:] {
		var triangle [3][3]float32
		fixture.Must(binary.Decode(data[12:], binary.LittleEndian, &triangle))
		corners = append(corners, triangle[:]...)
	}
	return corners
}
