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
	"github.com/terrain/terrain/internal/ordered"
)

// ascBatchSize is about how many heights a worker formats at a time.
const ascBatchSize = 16 << 10

func encodeASC(w io.Writer, g *heightmap.Grid, o EncodeOptions) error {
	_, depth := g.Extent()
	h := ascHeader{size: g.Rect.Size(), dx: g.Cell, dy: g.Cell, west: o.Origin[0], south: o.Origin[1] - depth}
	cell := decimal(g.Cell)
	if h.inDegrees() {
		cell = "+" + cell
	}
	nodata := float32(-9999)
	for lo, _ := g.Range(); nodata >= lo; {
		nodata = float32(nodata*10) - 9
	}
	_, err := fmt.Fprintf(w, "ncols %d\nnrows %d\nxllcenter %s\nyllcenter %s\ncellsize %s\nNODATA_value %s\n",
		h.size.X, h.size.Y, decimal(h.west), decimal(h.south), cell, decimal(float64(nodata)))
	if err != nil {
		return err
	}
	rows := max(ascBatchSize/h.size.X, 1)
	return ordered.Write(w, (h.size.Y+rows-1)/rows, func() ordered.Encoder {
		var text []byte
		return func(batch int) []byte {
			text = text[:0]
			for y := batch * rows; y < min((batch+1)*rows, h.size.Y); y++ {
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
	// signed is set by a plus before the cell size. The format has no word for
	// units, so that is how Encode marks tiny cells as metres.
	signed bool
}

// inDegrees reports whether the grid looks like longitude and latitude: tiny
// cells, on the globe, and not at the origin as a local survey would be.
func (h ascHeader) inDegrees() bool {
	north := h.south + float64(h.dy*float64(h.size.Y-1))
	atOrigin := math.Abs(h.west) <= h.dx && math.Abs(h.south) <= h.dy
	onGlobe := h.west > -181 && h.west < 360 && h.south > -91 && north < 91
	return !h.signed && max(h.dx, h.dy) < 0.1 && !atOrigin && onGlobe
}

var ascKeys = []string{
	"ncols", "nrows", "xllcorner", "xllcenter", "yllcorner", "yllcenter", "cellsize", "dx", "dy", "nodata_value",
}

// readASCHeader leaves words at the first height.
func readASCHeader(words *wordReader) (ascHeader, error) {
	var h ascHeader
	values := map[string]float64{}
	for words.next() {
		key := strings.Replace(strings.ToLower(strings.TrimRight(words.Text(), ":=")), "centre", "center", 1)
		if key == "nodata" {
			key = "nodata_value"
		}
		if !slices.Contains(ascKeys, key) {
			_, err := words.number(64)
			if err == nil || len(values) > 0 && (key == "" || key[0] < 'a' || key[0] > 'z') {
				break
			}
			return h, words.errorf("%.40q is not a key of an Esri ASCII grid; those are %s",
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
		h.signed = h.signed || key == "cellsize" && words.Text()[0] == '+'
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
	for _, key := range []string{
		"ncols", "nrows", "dx", "dy"} {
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
	return checkSize(width, height)
}

func decodeASC(r *io.SectionReader, _ DecodeOptions) (*raster, error) {
	words := newWordReader(r)
	h, err := readASCHeader(words)
	if err != nil {
		return nil, err
	}
	if count := int64(h.size.X * h.size.Y); r.Size() < 2*count {
		return nil, fmt.Errorf("the file is cut off: %d bytes cannot hold %d×%d heights", r.Size(), h.size.X, h.size.Y)
	}
	m := newRaster(h.size, Info{Metres: true})
	for i := range m.Data {
		if words.ended {
			short := fmt.Errorf("the file is cut off: it has %d of the %d×%d heights that its header promises",
				i, h.size.X, h.size.Y)
			return nil, errors.Join(words.Err(), short)
		}
		v, err := words.number(32)
		if err != nil {
			return nil, err
		}
		m.Data[i] = float32(v)
		if h.hasNodata && m.Data[i] == float32(h.nodata) {
			m.Data[i] = void
		}
		words.next()
	}
	if !words.ended {
		return nil, words.errorf("there are more than the %d×%d heights that the header promises", h.size.X, h.size.Y)
	}
	if err := words.check(); err != nil {
		return nil, err
	}

	if !h.hasNodata {
		m.voidUndeclaredMarker()
	}
	m.setCell(h.dx, h.dy)
	if h.inDegrees() {
		latitude := h.south + float64(h.dy*float64(h.size.Y-1)/2)
		m.setCell(wgs84.cell(h.dx, h.dy, latitude))
		m.notef("the cell size of %g was taken as degrees, at latitude %.2f", h.dy, latitude)
	}
	return m, nil
}
