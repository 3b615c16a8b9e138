// Package heightio reads and writes height files: 16-bit PNG, raw samples,
// OpenEXR, GeoTIFF, Esri grids, SRTM tiles, XYZ and heights packed in colours.
//
// Whatever the file holds, [Decode] returns a grid with north first, square
// cells and no holes. [Read] also reads side files, such as a .prj, and joins
// neighbouring tiles. In a format that can record a scale, what [Encode] writes
// reads back with the same metres and extent.
package heightio

import (
	"errors"
	"fmt"
	"io"
	"math"
	"path/filepath"
	"slices"
	"strings"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/internal/base/choices"
)

// A Format is a way to store heights in a file.
type Format string

// The formats. HGT, JPEG, Terrarium, R8, BIL, XYZ and BMP can be read but not written.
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
	R8         Format = "r8"          // headerless bytes
	BIL        Format = "bil"         // binary samples, with an Esri or ENVI header beside them
	XYZ        Format = "xyz"         // text: the points of a grid, one a line
	BMP        Format = "bmp"         // grey
)

type codec struct {
	format     Format
	extensions []string
	open       func(*source, DecodeOptions) (*sheet, error)
	encode     func(io.Writer, *heightmap.Grid, EncodeOptions) error
}

var codecs = []codec{
	{PNG, []string{".png"}, openPNG, encodePNG},
	{R32, []string{".r32"}, openR32, encodeR32},
	{R16, []string{".r16", ".raw"}, openR16, encodeR16},
	{EXR, []string{".exr"}, openEXRSheet, encodeEXR},
	{TIFF, []string{".tif", ".tiff"}, openTIFF, encodeTIFF},
	{ASC, []string{".asc"}, openASC, encodeASC},
	{HGT, []string{".hgt"}, openHGT, nil},
	{JPEG, []string{".jpg", ".jpeg"}, openJPEG, nil},
	{TerrainRGB, nil, openPacked, encodeTerrainRGB},
	{Terrarium, nil, openPacked, nil},
	{R8, []string{".r8"}, openR8, nil},
	{BIL, []string{".bil", ".flt", ".bip", ".bsq"}, openBIL, nil},
	{XYZ, []string{".xyz"}, openXYZ, nil},
	{BMP, []string{".bmp"}, openBMP, nil},
}

// Formats returns every format that can be read.
func Formats() []Format { return choices.Names(codecs, func(c codec) Format { return c.format }) }

func codecOf(f Format) (codec, error) {
	for _, c := range codecs {
		if c.format == f {
			return c, nil
		}
	}
	return codec{}, fmt.Errorf("unknown height format %q; the formats are %s",
		f, strings.Join(choices.Strings(Formats()), ", "))
}

// FormatOf returns the format that a file name's extension stands for, in any
// letter case.
func FormatOf(name string) (Format, bool) {
	extension := extensionOf(name)
	for _, c := range codecs {
		if slices.Contains(c.extensions, extension) {
			return c.format, true
		}
	}
	return "", false
}

func extensionOf(name string) string { return strings.ToLower(filepath.Ext(name)) }

func stem(name string) string { return strings.TrimSuffix(name, filepath.Ext(name)) }

// Extensions returns the file extensions, each with its dot, that can be read,
// and the extensions that can be written.
func Extensions() (read, write []string) {
	for _, c := range codecs {
		read = append(read, c.extensions...)
		if c.encode != nil {
			write = append(write, c.extensions...)
		}
	}
	return read, write
}

// EncodeOptions are the choices in writing a file. Each format ignores the options
// that do not apply to it.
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
	// Place, unless nil, is where on a map the grid's corners lie, in TIFF and ASC.
	// It replaces Origin and the grid's cell.
	Place *Place
	// Unit, unless nil, names the unit of samples that are not metres, in TIFF.
	// It is empty for plain numbers.
	Unit *string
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
