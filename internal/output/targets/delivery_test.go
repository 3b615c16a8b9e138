package targets_test

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/terrain/terrain/internal/base/fixture"
	"github.com/terrain/terrain/internal/testbed"
	"github.com/terrain/terrain/pipeline"
)

// A delivery is a folder of files, what was printed with them, and the terrain that they show.
type delivery struct {
	*testing.T
	dir      string
	settings []pipeline.Setting
	notes    string
	isTiled  bool
	land     *pipeline.Terrain
	extent   [2]float64
}

// sharedCache lets builds share their materials and models, which take most of a small build's time.
var sharedCache = testbed.Caching().Cache

func deliver(t *testing.T, target pipeline.Target, input string, overrides ...string) delivery {
	t.Helper()
	return deliverTo(t, t.TempDir(), target, input, overrides...)
}

func deliverTo(t *testing.T, dir string, target pipeline.Target, input string, overrides ...string) delivery {
	t.Helper()
	o, notes := testbed.Noting()
	o.Cache = sharedCache
	p := testbed.Load(t, input, append(overrides, "preview.size=9", "material_size=256")...)
	p.Name = hostileName // as a preset's file may be called
	m, err := pipeline.Build(t.Context(), p, dir, pipeline.BuildOptions{Options: o, Target: target})
	fixture.OK(t, err)
	return delivery{t, dir, m.Import, notes.String(), false, fixture.Must(pipeline.New(t.Context(), m.Preset, o)), m.Extent}
}

func deliverTiles(t *testing.T, layout pipeline.Layout, input string, overrides ...string) delivery {
	t.Helper()
	o, notes := testbed.Noting()
	o.Cache = sharedCache
	p, dir := testbed.Load(t, input, append(overrides, "material_size=256")...), t.TempDir()
	w := testbed.WriteTiles(t, p, dir, pipeline.TileOptions{Options: o, Layout: layout}).World
	return delivery{t, dir, w.Import, notes.String(), true, fixture.Must(pipeline.New(t.Context(), w.Preset, o)), w.Extent}
}

func (d delivery) numbers(name string) (values []float64) {
	d.Helper()
	i := slices.IndexFunc(d.settings, func(s pipeline.Setting) bool { return s.Name == name })
	if i < 0 {
		d.Fatalf("%q is not among %v", name, d.settings)
	}
	for _, text := range regexp.MustCompile(`-?[\d.]+`).FindAllString(d.settings[i].Value, -1) {
		values = append(values, fixture.Must(strconv.ParseFloat(text, 64)))
	}
	return values
}

// files returns the paths that match, sorted as text.
func (d delivery) files(pattern string) []string {
	d.Helper()
	found := fixture.Must(filepath.Glob(filepath.Join(d.dir, pattern)))
	if len(found) == 0 {
		d.Fatalf("there is no %s", pattern)
	}
	return found
}

// readRows returns the numbers in a CSV file, below its header.
func readRows(path string) (rows [][]float64) {
	for _, line := range strings.Fields(string(fixture.Must(os.ReadFile(path))))[1:] {
		var row []float64
		for text := range strings.SplitSeq(line, ",") {
			row = append(row, fixture.Must(strconv.ParseFloat(text, 64)))
		}
		rows = append(rows, row)
	}
	return rows
}

// A name that would end a string, a line, a list or a folder in most languages: in YAML, as text, and in file names.
const (
	hostileYAML = `"=a\",b'''\n../c $(d)]}\\"`
	hostileName = "=a\",b'''\n../c $(d)]}\\"
	hostileStem = "_a__b_______c___d____"
)
