package export

import (
	"context"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/terrain/terrain/internal/base/choices"
	"github.com/terrain/terrain/internal/cover"
	"github.com/terrain/terrain/internal/cover/scatter"
)

// Axes are the columns in which a program takes instances.
type Axes struct {
	// Header names the five columns, with commas between.
	Header string
	// Row gives their values.
	Row func(scatter.Instance) [5]float64
	// Append writes one value as text.
	Append func([]byte, float64) []byte
}

// PresetAxes are a preset's own: metres from the north-west corner of the whole terrain.
var PresetAxes = Axes{"east,south,height,yaw,size", func(in scatter.Instance) [5]float64 {
	return [5]float64{in.East, in.South, in.Height, in.Yaw, in.Size}
}, appendMetres}

// appendFixed always writes four decimals. Blender would read a column as integers if its first value had none.
func appendFixed(b []byte, v float64) []byte {
	const decimals = 4
	return strconv.AppendFloat(b, v, 'f', decimals, 64)
}

// ScatterStems returns the NAME that each entry of the scatter has in its files.
func ScatterStems(t *cover.Terrain) []string {
	return fileStems(choices.Names(t.Entries(), func(e scatter.Entry) string { return e.Name }))
}

// AddScatter stages density_NAME.png for each entry of the scatter, and scatter_NAME.csv if it is listed.
func (s AssetSet) AddScatter(ctx context.Context, axes Axes) error {
	entries := s.terrain.Entries()
	for i, name := range ScatterStems(s.terrain) {
		if entries[i].Listed {
			if err := s.addInstances(ctx, i, name, axes); err != nil {
				return err
			}
		}
		if err := s.addDensity(ctx, i, name); err != nil {
			return err
		}
	}
	return nil
}

func (s AssetSet) addDensity(ctx context.Context, i int, name string) error {
	density, err := s.terrain.Density(ctx, i, s.Maps.heights.Rect)
	if err != nil {
		return err
	}
	about := fmt.Sprintf("density of %s, %s, white at %g m apart", name, Dimensions(s.Size), s.terrain.Entries()[i].Spacing)
	return s.Out.addPicture(ctx, s.name("density_"+name+".png"), about, stretchGray(density, s.Size))
}

func (s AssetSet) addInstances(ctx context.Context, i int, name string, axes Axes) error {
	entry := s.terrain.Entries()[i]
	count := 0
	err := s.Out.Add(ctx, s.name("scatter_"+name+".csv"), "", func(w io.Writer) (err error) {
		count, err = s.writeRows(ctx, w, i, axes.Header, func(row []byte, in scatter.Instance) []byte {
			for _, v := range axes.Row(in) {
				row = append(axes.Append(row, v), ',')
			}
			return row[:len(row)-1]
		})
		return err
	})
	if err != nil {
		return err
	}
	s.Out.Files[len(s.Out.Files)-1].About = fmt.Sprintf("instances (%d) of %s, a %s", count, name, entry.Form)
	if count == 0 && s.isWhole() {
		s.terrain.Notef("scatter.%d: no place suits %q; widen its limits. It keeps out of water, roads and pads "+
			"unless `water` or `feature` asks for them", i, entry.Name)
	}
	return nil
}

// writeRows writes a CSV file with a row for each of an entry's instances, and returns their number.
func (p *Piece) writeRows(
	ctx context.Context, w io.Writer, entry int, header string, appendRow func([]byte, scatter.Instance) []byte,
) (count int, err error) {
	if _, err := fmt.Fprintln(w, header); err != nil {
		return 0, err
	}
	var rows []byte
	err = p.terrain.Scatter(ctx, entry, p.terrain.Box(p.heights.Rect), p.heights, func(some []scatter.Instance) error {
		rows, count = rows[:0], count+len(some)
		for _, in := range some {
			rows = append(appendRow(rows, in), '\n')
		}
		_, err := w.Write(rows)
		return err
	})
	return count, err
}

// fileStems turns a user's names into parts of file names. They are safe in a path, and stay
// distinct even where the file system ignores case.
func fileStems(given []string) (stems []string) {
	const mostRunes = 48 // of up to four bytes, in a name of at most 255
	for _, name := range given {
		runes := []rune(strings.ToLower(strings.ReplaceAll(safeName(name), ".", "_")))
		plain := string(runes[:min(len(runes), mostRunes)])
		stem := plain
		for n := 2; stem == "" || slices.Contains(stems, stem); n++ {
			stem = fmt.Sprint(plain, "_", n)
		}
		stems = append(stems, stem)
	}
	return stems
}
