package heightio

import (
	"errors"
	"fmt"
	"image"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/internal/base/work"
)

// ascBatchSize is about how many heights a worker formats at a time.
const ascBatchSize = 16 << 10

func encodeASC(w io.Writer, g *heightmap.Grid, o EncodeOptions) error {
	size := g.Rect.Size()
	place := o.placeOf(size, g.Cell)
	if place.isTurned() {
		return errors.New("an Esri ASCII grid cannot be turned from north, as its input is; write a .tif")
	}
	dx, dy, bounds := place.column[0], -place.row[1], place.Bounds()
	cell := "cellsize " + decimal(dx)
	if math.Abs(dy/dx-1) > 1e-12 {
		cell = "dx " + decimal(dx) + "\ndy " + decimal(dy)
	}
	reader := raster{Grid: g, Info: Info{Metres: true}}
	reader.guessSystem(place)
	if doubted := len(reader.Notes) > 0; doubted && place.PRJ() == "" && !place.system.Geographic {
		cell = strings.ReplaceAll(cell, " ", " +")
	}
	nodata := float32(-9999)
	for lo, _ := g.Range(); nodata >= lo; {
		nodata = float32(nodata*10) - 9
	}
	_, err := fmt.Fprintf(w, "ncols %d\nnrows %d\nxllcenter %s\nyllcenter %s\n%s\nNODATA_value %s\n",
		size.X, size.Y, decimal(bounds[0]), decimal(bounds[1]), cell, decimal(float64(nodata)))
	if err != nil {
		return err
	}
	rows := max(ascBatchSize/size.X, 1)
	return work.WriteInOrder(w, (size.Y+rows-1)/rows, func() work.Encoder {
		var text []byte
		return func(batch int) []byte {
			text = text[:0]
			for y := batch * rows; y < min((batch+1)*rows, size.Y); y++ {
				for _, v := range g.Row(g.Rect.Min.Y + y) {
					text = append(strconv.AppendFloat(text, float64(v), 'f', -1, 32), ' ')
				}
				text[len(text)-1] = '\n'
			}
			return text
		}
	})
}

func decimal(v float64) string { return strconv.FormatFloat(v, 'f', -1, 64) }

type ascHeader struct {
	size        image.Point
	dx, dy      float64
	west, south float64 // of the south-west sample
	nodata      float64
	hasNodata   bool
	// signed is set by a plus sign before the cell size. The format has no key for units, so
	// Encode writes that sign to mean metres, where a reader would otherwise guess degrees.
	signed bool
}

var ascKeys = []string{
	"ncols", "nrows", "xllcorner", "xllcenter", "yllcorner", "yllcenter", "cellsize", "dx", "dy", "nodata_value",
}

// ascKey returns a key as ascKeys spells it.
func ascKey(word string) string {
	key := strings.Replace(strings.ToLower(strings.TrimRight(word, ":=")), "centre", "center", 1)
	if key == "nodata" {
		return "nodata_value"
	}
	return key
}

// readASCHeader reads the header, and leaves words at the first height.
func readASCHeader(words *wordReader) (ascHeader, error) {
	var h ascHeader
	values := map[string]float64{}
	for words.next() {
		key := ascKey(words.Text())
		if !slices.Contains(ascKeys, key) {
			_, err := words.number(64)
			if err == nil || len(values) > 0 && (key == "" || key[0] < 'a' || key[0] > 'z') {
				break
			}
			return h, words.errorf("%.40q is not a key of an Esri ASCII grid; the keys are %s",
				words.Text(), strings.Join(ascKeys, ", "))
		}
		if _, repeated := values[key]; repeated {
			return h, words.errorf("%s is given twice", key)
		}
		if !words.next() {
			break
		}
		v, err := words.number(64)
		if err != nil || !isFinite(v) && key != "nodata_value" {
			return h, words.errorf("%s is %.40q, which is not a number", key, words.Text())
		}
		values[key] = v
		h.signed = h.signed || (key == "cellsize" || key == "dx") && words.Text()[0] == '+'
	}
	if err := words.Err(); err != nil {
		return h, err
	}
	if words.ended {
		return h, errCutOff
	}
	return h, h.set(values)
}

func (h *ascHeader) set(values map[string]float64) error {
	if cell, ok := values["cellsize"]; ok {
		values["dx"], values["dy"] = cell, cell
	}
	for _, key := range []string{"ncols", "nrows", "dx", "dy"} {
		v, ok := values[key]
		count := key[0] == 'n'
		if !count {
			key = "cellsize"
		}
		switch {
		case !ok:
			return fmt.Errorf("the header of an Esri ASCII grid needs %s, and this has none", key)
		case v <= 0:
			return fmt.Errorf("%s is %g; it must be above 0", key, v)
		case count && v != math.Trunc(v):
			return fmt.Errorf("%s is %g; it must be a whole number, with no separator for thousands", key, v)
		}
	}
	width, height := int64(min(values["ncols"], 1e18)), int64(min(values["nrows"], 1e18))
	h.size, h.dx, h.dy = image.Pt(int(width), int(height)), values["dx"], values["dy"]
	centre := func(axis string, cell float64) float64 {
		if v, ok := values[axis+"llcenter"]; ok {
			return v
		}
		return values[axis+"llcorner"] + float64(cell/2)
	}
	h.west, h.south = centre("x", h.dx), centre("y", h.dy)
	h.nodata, h.hasNodata = values["nodata_value"]
	return checkStoredSize(width, height)
}

func openASC(file *source, _ DecodeOptions) (*sheet, error) {
	h, err := readASCHeader(newWordReader(textOf(file.fromStart())))
	if err != nil {
		return nil, err
	}
	s := newSheet(h.size)
	s.lattice = northUp(h.west, h.south+float64(h.dy*float64(h.size.Y-1)), h.dx, h.dy)
	if h.hasNodata {
		s.nodata, s.declaresNodata = h.nodata, true
	}
	if h.signed {
		s.system = localPlane(1)
	}
	s.read = func(window image.Rectangle) (*raster, error) { return readASC(file, window, s.heights()) }
	return s, nil
}

// readASC reads a window. It counts the heights outside the window too, because one
// too many or too few would shift all that follow.
func readASC(file *source, window image.Rectangle, height func(float64) float32) (*raster, error) {
	words := newWordReader(textOf(file.fromStart()))
	h, err := readASCHeader(words)
	if err != nil {
		return nil, err
	}
	if count := int64(h.size.X) * int64(h.size.Y); file.Size() < 2*count {
		return nil, fmt.Errorf("the file is cut off: %d bytes cannot hold %d×%d heights",
			file.Size(), h.size.X, h.size.Y)
	}
	m := newSurvey(window, 0)
	for y := range h.size.Y {
		for x := range h.size.X {
			if words.ended {
				short := fmt.Errorf("the file is cut off: it has %d of the %d×%d heights that its header promises",
					y*h.size.X+x, h.size.X, h.size.Y)
				return nil, errors.Join(words.Err(), short)
			}
			if image.Pt(x, y).In(window) {
				v, err := words.number(32)
				if err != nil {
					return nil, err
				}
				m.Set(x, y, height(v))
			}
			words.next()
		}
	}
	if !words.ended {
		return nil, words.errorf("there are more than the %d×%d heights that the header promises", h.size.X, h.size.Y)
	}
	return m, words.check()
}
