package heightio

import (
	"cmp"
	"encoding/binary"
	"fmt"
	"html"
	"io"
	"math"
	"slices"

	"github.com/terrain/terrain/heightmap"
)

// An entry is a tag and its values: a string, []uint16, []uint32 or []float64.
type entry struct {
	tag    uint16
	values any
}

// encodeTIFF writes the directory first and then uncompressed strips, so that it
// needs neither a buffer nor a seekable writer.
func encodeTIFF(w io.Writer, g *heightmap.Grid, o EncodeOptions) error {
	width, height := g.Rect.Dx(), g.Rect.Dy()
	if 4*int64(len(g.Data)) > math.MaxUint32-1<<20 {
		return fmt.Errorf("%d×%d samples do not fit into the 4 GiB of a TIFF", width, height)
	}
	rowsPerStrip := max(64<<10/(4*width), 1)
	offsets := make([]uint32, ceilDiv(height, rowsPerStrip))
	lengths := make([]uint32, len(offsets))
	entries := []entry{
		{tagWidth, []uint32{uint32(width)}},
		{tagHeight, []uint32{uint32(height)}},
		{tagBits, []uint16{32}},
		{tagCompression, []uint16{1}},
		{tagPhotometric, []uint16{photometricGrey}},
		{tagStripOffsets, offsets},
		{tagBands, []uint16{1}},
		{tagRowsPerStrip, []uint32{uint32(rowsPerStrip)}},
		{tagStripLengths, lengths},
		{tagPlanar, []uint16{1}},
		{tagSampleFormat, []uint16{sampleFloat}},
	}
	place := o.placeOf(g.Rect.Size(), g.Cell)
	entries = slices.Concat(entries, place.entries(), place.geoKeys().entries())
	if unit := *cmp.Or(o.Unit, new("m")); unit != "" {
		const item = `<GDALMetadata><Item name="UNITTYPE" sample="0" role="unittype">%s</Item></GDALMetadata>`
		entries = append(entries, entry{tagGDALMetadata, fmt.Sprintf(item, html.EscapeString(unit))})
	}
	entries = append(entries, entry{tagGDALNodataValue, "nan"}) // keeps readers from guessing that some height means no data
	start := len(tiffHeader(entries))
	for i := range offsets {
		offsets[i] = uint32(start + 4*width*rowsPerStrip*i)
		lengths[i] = uint32(4 * width * min(rowsPerStrip, height-rowsPerStrip*i))
	}
	if _, err := w.Write(tiffHeader(entries)); err != nil {
		return err
	}
	return writeFloats(w, g.Data)
}

// entries returns the tags that tie an image to the lattice.
func (l *lattice) entries() []entry {
	corner := l.at(-0.5, -0.5) // each sample lies in the middle of its pixel
	if l.isTurned() {
		return []entry{{tagTransformation, []float64{
			0: l.column[0], 1: l.row[0], 3: corner[0], 4: l.column[1], 5: l.row[1], 7: corner[1], 15: 1,
		}}}
	}
	return []entry{
		{tagPixelScale, []float64{l.column[0], -l.row[1], 0}},
		{tagTiePoint, []float64{0, 0, 0, corner[0], corner[1], 0}},
	}
}

// tiffHeader returns the start of a little-endian TIFF with one directory.
func tiffHeader(entries []entry) []byte {
	head := appendLittle([]byte("II*\x00"), uint32(8), uint16(len(entries)))
	var long []byte // the values that do not fit into their entries
	longStart := len(head) + 12*len(entries) + 4
	for _, e := range entries {
		var kind uint16
		switch values := e.values.(type) {
		case string:
			kind, e.values = typeText, values+"\x00"
		case []uint16:
			kind = typeShort
		case []uint32:
			kind = typeLong
		case []float64:
			kind = typeDouble
		}
		data := appendLittle(nil, e.values)
		head = appendLittle(head, e.tag, kind, uint32(uint64(len(data))/typeSizes[kind]))
		if len(data) <= 4 {
			head = append(head, append(data, 0, 0, 0)[:4]...)
		} else {
			head = appendLittle(head, uint32(longStart+len(long)))
			long = append(append(long, data...), make([]byte, len(data)%2)...)
		}
	}
	return append(appendLittle(head, uint32(0)), long...)
}

// appendLittle appends strings, and fixed-size values in little-endian order.
func appendLittle(dst []byte, values ...any) []byte {
	for _, v := range values {
		var err error
		if text, ok := v.(string); ok {
			dst = append(dst, text...)
			continue
		}
		dst, err = binary.Append(dst, binary.LittleEndian, v)
		if err != nil {
			panic(err) // a type of no fixed size
		}
	}
	return dst
}
