package testbed

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"image"
	"image/gif"
	"image/png"
	"os"
	"slices"
	"strings"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/heightmap/heightio"
	"github.com/terrain/terrain/internal/base/fixture"
	"github.com/terrain/terrain/pipeline"
)

// WriteHeights writes a grid in the format that the extension names, and returns the path.
func WriteHeights(t fixture.T, path string, g *heightmap.Grid) string {
	t.Helper()
	file := fixture.Must(os.Create(path))
	format, _ := heightio.FormatOf(path)
	fixture.OK(t, heightio.Encode(file, g, format, heightio.EncodeOptions{}))
	fixture.OK(t, file.Close())
	return path
}

// ReadHeights reads a height file. Only raw files need the size.
func ReadHeights(t fixture.T, path string, size image.Point) *heightmap.Grid {
	t.Helper()
	data := string(fixture.Must(os.ReadFile(path)))
	g, _, err := heightio.Decode(strings.NewReader(data), int64(len(data)), heightio.DecodeOptions{Name: path, Size: size})
	fixture.OK(t, err)
	return g
}

// ReadPicture reads a PNG.
func ReadPicture(path string) image.Image {
	return fixture.Must(png.Decode(strings.NewReader(string(fixture.Must(os.ReadFile(path))))))
}

// FileNames returns the names, sorted and separated by spaces.
func FileNames(files []pipeline.File) string {
	var all []string
	for _, f := range files {
		all = append(all, f.Name)
	}
	slices.Sort(all)
	return strings.Join(all, " ")
}

// WritePicture writes a PNG.
func WritePicture(t fixture.T, path string, m image.Image) {
	t.Helper()
	file := fixture.Must(os.Create(path))
	fixture.OK(t, png.Encode(file, m))
	fixture.OK(t, file.Close())
}

// ReadSTL returns the corners of a binary STL's triangles.
func ReadSTL(path string) (corners [][3]float32) {
	for data := fixture.Must(os.ReadFile(path))[84:]; len(data) > 0; data = data[50:] {
		var triangle [3][3]float32
		fixture.Must(binary.Decode(data[12:], binary.LittleEndian, &triangle))
		corners = append(corners, triangle[:]...)
	}
	return corners
}

// ReadOBJ returns the numbers of the lines that begin with a keyword.
func ReadOBJ(path, keyword string) (all [][3]float64) {
	for line := range strings.Lines(string(fixture.Must(os.ReadFile(path)))) {
		if rest, found := strings.CutPrefix(line, keyword+" "); found {
			var v [3]float64
			_, _ = fmt.Sscan(rest, &v[0], &v[1], &v[2]) // a UV has two
			all = append(all, v)
		}
	}
	return all
}

// ReadGIF reads all frames of a GIF.
func ReadGIF(path string) *gif.GIF {
	return fixture.Must(gif.DecodeAll(bytes.NewReader(fixture.Must(os.ReadFile(path)))))
}
