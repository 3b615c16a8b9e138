// Package heightio reads and writes height files: 16-bit PNG, raw samples,
// OpenEXR, GeoTIFF, Esri ASCII grids, SRTM tiles and heights packed in colours.
//
// Whatever the file holds, [Decode] returns a grid with north first, square
// cells and no holes. What [Encode] writes in a format with room for its scale
// reads back with the same metres and extent.
package heightio

import (
	"errors"
	"fmt"
	"image"
	"io"
	"math"
	"path/filepath"
	"slices"
	"strings"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/internal/names"
)

// A Format is a way to store heights in a file.
type Format string

// The formats. HGT, JPEG and Terrarium can only be read.
const (
	PNG        Format = "png"         // grey; written with 16 bits
	R32        Format = "r32"         // headerless little-endian float32 metres
	R16        Format = "r16"         // headerless little-endian uint16
	EXR        Format = "exr"         // OpenEXR
	TIFF       Format = "tif"         // GeoTIFF or plain TIFF
	ASC        Format = "asc"         // Esri ASCII grid
	HGT        Format = "hgt"         // SRTM tile
	JPEG       Format = "jpeg"        // grey
	TerrainRGB Format = "terrain-rgb" // PNG: -10000 + (65536R + 256G + B) / 10 metres
	Terrarium  Format = "terrarium"   // PNG: 256R + G + B/256 - 32768 metres
)

type codec struct {
	format     Format
	extensions []string
	decode     func(*io.SectionReader, DecodeOptions) (*raster, error)
	encode     func(io.Writer, *heightmap.Grid, EncodeOptions) error
}

var codecs = []codec{
	{PNG, []string{".png"}, decodePNG, encodePNG},
	{R32, []string{".r32"}, decodeR32, encodeR32},
	{R16, []string{".r16", ".raw"}, decodeR16, encodeR16},
	{EXR, []string{".exr"}, decodeEXR, encodeEXR},
	{TIFF, []string{".tif", ".tiff"}, decodeTIFF, encodeTIFF},
	{ASC, []string{".asc"}, decodeASC, encodeASC},
	{HGT, []string{".hgt"}, decodeHGT, nil},
	{JPEG, []string{".jpg", ".jpeg"}, decodeJPEG, nil},
	{TerrainRGB, nil, decodePacked, encodeTerrainRGB},
	{Terrarium, nil, decodePacked, nil},
}

// Formats returns every format that can be read.
func Formats() []Format { return names.Of(codecs, func(c codec) Format { return c.format }) }

func codecOf(f Format) (codec, error) {
	for _, c := range codecs {
		if c.format == f {
			return c, nil
		}
	}
	return codec{}, fmt.Errorf("unknown height format %q; the formats are %s",
		f, strings.Join(names.Strings(Formats()), ", "))
}

// FormatOf returns the format that a file name's extension stands for, in any
// letter case.
func FormatOf(name string) (Format, bool) {
	extension := strings.ToLower(filepath.Ext(name))
	for _, c := range codecs {
		if slices.Contains(c.extensions, extension) {
			return c.format, true
		}
	}
	return "", false
}

// Extensions returns the file extensions, each with its dot, that can be read
// and those that can be written.
func Extensions() (read, write []string) {
	for _, c := range codecs {
		read = append(read, c.extensions...)
		if c.encode != nil {
			write = append(write, c.extensions...)
		}
	}
	return read, write
}

// EncodeOptions are the choices in writing a file. Each format uses those that
// apply to it.
type EncodeOptions struct {
	// Range is the metres at 0 and at 65535 in PNG and R16. Zero means the
	// grid's own lowest and highest. A sample outside it is an error.
	Range [2]float32
	// SouthFirst reverses the rows. TIFF and ASC, which say where north is,
	// ignore it.
	SouthFirst bool
	// Origin is how many metres east and north the north-west sample lies, in
	// TIFF and ASC.
	Origin [2]float64
	// RowSpacing, unless 0, is the metres between the rows of a grid that was
	// stretched to suit an importer. PNG and OpenEXR record it, so that the grid
	// reads back with its true extent.
	RowSpacing float64
}

// Encode writes g to w. It refuses a grid with a sample that is NaN, infinite or
// out of range before it writes anything.
func Encode(w io.Writer, g *heightmap.Grid, f Format, o EncodeOptions) error {
	c, err := codecOf(f)
	if err != nil {
		return err
	}
	switch {
	case c.encode == nil:
		_, write := Extensions()
		return fmt.Errorf("%s can be read but not written; write one of %s", f, strings.Join(write, ", "))
	case w == nil:
		return errors.New("there is no writer")
	case g.Check() != nil:
		return g.Check()
	case o.RowSpacing != 0 && !isLength(o.RowSpacing):
		return fmt.Errorf("the row spacing is %g m; it must be above 0", o.RowSpacing)
	case !isFinite(o.Origin[0]) || !isFinite(o.Origin[1]):
		return errors.New("the origin is not a finite position")
	}
	if i := firstVoid(g.Data); i >= 0 {
		return fmt.Errorf("%s is %g, which is not a height", sampleName(g, i), g.Data[i])
	}
	return c.encode(w, g, o)
}

// row returns the row of g that comes at position y in the file.
func (o EncodeOptions) row(g *heightmap.Grid, y int) []float32 {
	if o.SouthFirst {
		return g.Row(g.Rect.Max.Y - 1 - y)
	}
	return g.Row(g.Rect.Min.Y + y)
}

func sampleName(g *heightmap.Grid, i int) string {
	return fmt.Sprintf("the sample at column %d, row %d", g.Rect.Min.X+i%g.Rect.Dx(), g.Rect.Min.Y+i/g.Rect.Dx())
}

func isFinite(v float64) bool { return math.Abs(v) <= math.MaxFloat64 }

func isLength(v float64) bool { return v > 0 && isFinite(v) }

// DecodeOptions say what a file cannot say itself.
type DecodeOptions struct {
	// Name is the file's name. It picks the format, and gives an HGT tile its
	// latitude.
	Name string
	// Format overrides Name. TerrainRGB and Terrarium look like any colour
	// picture and need it, unless this package wrote the file.
	Format Format
	// Size is the width and height of a headerless file. Zero means a square.
	Size image.Point
}

// Info describes a file that was read.
type Info struct {
	Format Format
	// Metres is false if the file has no vertical scale. Samples then run from
	// 0 to 1 over the full range of its numbers.
	Metres bool
	// HasCell is false if the file has no horizontal scale. The grid's Cell is
	// then 1.
	HasCell bool
	// Bits is the size of a stored height, or 0 for text. With 8 or fewer,
	// slopes show terraces.
	Bits int
	// Filled is the number of samples that had no data, and were filled from
	// their surroundings.
	Filled int
	// Notes are remarks for the user, besides what Bits and Filled tell.
	Notes []string
}

// Decode reads the height file of the given size in r. The grid starts at
// (0, 0) and has from 2 to [heightmap.MaxSide] samples a side.
func Decode(r io.ReaderAt, size int64, o DecodeOptions) (*heightmap.Grid, Info, error) {
	if o.Format == "" {
		var ok bool
		o.Format, ok = FormatOf(o.Name)
		if !ok {
			read, _ := Extensions()
			return nil, Info{}, fmt.Errorf("the extension %q is not that of a height file; use one of %s",
				filepath.Ext(o.Name), strings.Join(read, ", "))
		}
	}
	c, err := codecOf(o.Format)
	if err != nil {
		return nil, Info{}, err
	}
	if r == nil {
		return nil, Info{}, errors.New("there is no reader")
	}
	if size <= 0 {
		return nil, Info{}, errors.New("the file is empty")
	}
	file := io.NewSectionReader(r, 0, size)
	m, err := c.decode(file, o)
	if err != nil {
		return nil, Info{}, explain(err, file, o.Format)
	}
	if err := m.finish(); err != nil {
		return nil, Info{}, err
	}
	if m.Format == "" {
		m.Format = o.Format
	}
	return m.Grid, m.Info, nil
}
