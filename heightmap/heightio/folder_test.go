package heightio

import (
	"archive/zip"
	"compress/gzip"
	"fmt"
	"image"
	"io"
	"io/fs"
	"maps"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/internal/base/fixture"
)

// A folder holds files by their names.
type folder map[string]string

func (f folder) open(name string) (fs.File, error) {
	content, ok := f[name]
	if !ok {
		return nil, &fs.PathError{Op: "open", Path: name, Err: fs.ErrNotExist}
	}
	return fstest.MapFS{"file": {Data: []byte(content)}}.Open("file")
}

func (f folder) tryRead(o DecodeOptions, names ...string) (*heightmap.Grid, Info, error) {
	return Read(f.open, names, o)
}

func (f folder) read(t testing.TB, o DecodeOptions, names ...string) (*heightmap.Grid, Info) {
	t.Helper()
	g, info, err := f.tryRead(o, names...)
	fixture.OK(t, err)
	return g, info
}

func (f folder) wantRefusal(t testing.TB, part string, names ...string) {
	t.Helper()
	_, _, err := f.tryRead(DecodeOptions{}, names...)
	wantError(t, err, part)
}

func zipped(t testing.TB, files folder) string {
	var out strings.Builder
	w := zip.NewWriter(&out)
	for _, name := range slices.Sorted(maps.Keys(files)) {
		fixture.Must(io.WriteString(fixture.Must(w.Create(name)), files[name]))
	}
	fixture.OK(t, w.Close())
	return out.String()
}

func gzipped(t testing.TB, content string) string {
	var out strings.Builder
	w := gzip.NewWriter(&out)
	fixture.Must(io.WriteString(w, content))
	fixture.OK(t, w.Close())
	return out.String()
}

// plane is the height of the one ground that every tile of these tests is cut from.
func plane(east, north float64) float64 { return 500 + (east-500000)/10 + (north-4000000)/5 }

// gridText returns an Esri ASCII grid, given its south-west sample and the height at each column and row.
func gridText(west, south, cell float64, size image.Point, at func(x, y int) float64) string {
	text := fmt.Sprintf("ncols %d\nnrows %d\nxllcenter %v\nyllcenter %v\ncellsize %v\n", size.X, size.Y, west, south, cell)
	for i := range size.X * size.Y {
		text += fmt.Sprintln(at(i%size.X, i/size.X))
	}
	return text
}

func tileAt(west, south, cell float64, columns, rows int) string {
	return gridText(west, south, cell, image.Pt(columns, rows), func(x, y int) float64 {
		return plane(west+cell*float64(x), south+cell*float64(rows-1-y))
	})
}

// wantPlane checks that a grid of 30 m cells has those bounds, and shows the plane within them.
func wantPlane(t testing.TB, g *heightmap.Grid, info Info, bounds [4]float64) {
	t.Helper()
	const cell = 30
	wantBounds(t, info, bounds, 1e-6)
	size := image.Pt(int((bounds[2]-bounds[0])/cell)+1, int((bounds[3]-bounds[1])/cell)+1)
	wantHeights(t, g, fixture.Grid(size.X, size.Y, cell, func(east, south float64) float64 {
		return plane(bounds[0]+east, bounds[3]-south)
	}), 1e-3)
	wantNear(t, "the cell", g.Cell, cell, 1e-9)
}

func wantBounds(t testing.TB, info Info, want [4]float64, tolerance float64) {
	t.Helper()
	for i, side := range []string{"west", "south", "east", "north"} {
		wantNear(t, "the "+side, info.Place.Bounds()[i], want[i], tolerance)
	}
}
