package heightio

import (
	"errors"
	"fmt"
	"image"
	"io"
	"io/fs"
	"math"

	"github.com/terrain/terrain/heightmap"
)

// DecodeOptions supply what a file does not record, and choose the part to read.
type DecodeOptions struct {
	// Name is the file's name. It picks the format, and gives an HGT tile its
	// place. Read ignores it.
	Name string
	// Format overrides Name. TerrainRGB and Terrarium look like any colour
	// picture and need it, unless this package wrote the file.
	Format Format
	// Size is the width and height of a headerless file. Zero means a square.
	Size image.Point
	// Crop, unless nil, is the part to read: west, south, east and north, in the
	// file's own coordinates. For a file with no georeference, the coordinates are
	// columns and rows of pixels from its top left corner.
	Crop *[4]float64
	// NoData, unless nil, is a stored number that means no data, besides any
	// that the file declares.
	NoData *float64
	// SeaLevel, unless nil, turns areas with no data into a sea at that level. Holes
	// in high ground are still filled as land.
	SeaLevel *float64
	// Unit, unless 0, is the metres in a unit of height, whatever the file says.
	// A picture has no such unit.
	Unit float64
}

func (o DecodeOptions) check() error {
	finite := func(v *float64) bool { return v == nil || math.Abs(*v) <= math.MaxFloat32 }
	switch c := o.Crop; {
	case c != nil && !(c[0] < c[2] && math.Abs(c[3]-c[1]) > 0):
		return fmt.Errorf("the crop %s holds no ground; give [west, south, east, north]", boxText(*c))
	case !finite(o.SeaLevel) || !finite(&o.Unit) || o.Unit < 0:
		return errors.New("the sea level must be finite, and the unit a length")
	case o.Format != "":
		_, err := codecOf(o.Format)
		return err
	}
	return nil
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
	// Place is nil if the file does not say where on a map it lies.
	Place *Place
	// Bits is the size of a stored height, or 0 for text. With 8 or fewer,
	// slopes show terraces.
	Bits int
	// Filled is the number of samples that had no data, and were filled from
	// their surroundings.
	Filled int
	// Notes are remarks for the user, besides what Bits and Filled tell.
	Notes []string
}

// Decode reads the height file of the given size in r, which may be a ZIP or gzip
// archive. The grid starts at (0, 0) and has from 2 to [heightmap.MaxSide] samples
// a side. To have the files beside it read too, use [Read].
func Decode(r io.ReaderAt, size int64, o DecodeOptions) (*heightmap.Grid, Info, error) {
	if err := o.check(); err != nil {
		return nil, Info{}, err
	}
	if r == nil {
		return nil, Info{}, errors.New("there is no reader")
	}
	file := &source{
		name: o.Name, SectionReader: io.NewSectionReader(r, 0, max(size, 0)), release: func() {},
		beside: func(string) (*source, error) { return nil, fs.ErrNotExist },
	}
	sheets, err := file.sheets(o, "")
	if err != nil {
		return nil, Info{}, err
	}
	return assemble(sheets, o)
}

// Read is like [Decode] for named files and the [Files] beside them. Several are joined by
// their georeference; where they overlap, a later one wins. A name may continue into
// a ZIP archive, as in "download.zip/dem.tif". Errors begin with a file's name.
//
// Every file is opened by calling open, whose result must also be an [io.ReaderAt].
func Read(open func(name string) (fs.File, error), names []string, o DecodeOptions) (*heightmap.Grid, Info, error) {
	if open == nil || len(names) == 0 {
		return nil, Info{}, errors.New("there is no file to read")
	}
	if err := o.check(); err != nil {
		return nil, Info{}, err
	}
	var all []*sheet
	for _, name := range names {
		file, err := openSource(open, name)
		outer, member := name, ""
		if archiveName, inside := splitArchive(name); err != nil && inside != "" {
			outer, member = archiveName, inside
			file, err = openSource(open, outer)
		}
		if err != nil {
			return nil, Info{}, err
		}
		defer file.release()
		sheets, err := file.sheets(o, member)
		if err != nil {
			return nil, Info{}, withFileName(name, err)
		}
		for _, s := range sheets {
			s.label = name
			if len(sheets) > 1 {
				s.label = outer + "/" + s.file.name
			}
			if len(names) > 1 { // or thousands of files would be open at once
				s.file.release()
			}
		}
		all = append(all, sheets...)
	}
	g, info, err := assemble(all, o)
	return g, info, withFileName(names[0], err)
}

// A fileError is an error whose message already names its file.
type fileError struct{ error }

func (e fileError) Unwrap() error { return e.error }

// withFileName prefixes err with a file's name, unless err already names a file.
func withFileName(name string, err error) error {
	if _, named := errors.AsType[fileError](err); named || err == nil || name == "" {
		return err
	}
	return fileError{fmt.Errorf("%s: %w", name, err)}
}

// assemble joins and crops the sheets into the one finished grid that Decode returns.
func assemble(sheets []*sheet, o DecodeOptions) (*heightmap.Grid, Info, error) {
	whole, err := newMosaic(sheets)
	if err != nil {
		return nil, Info{}, err
	}
	window, remark, err := whole.window(o.Crop)
	if err != nil {
		return nil, Info{}, err
	}
	m, err := whole.read(window, o)
	if err != nil {
		return nil, Info{}, err
	}
	if remark != "" {
		m.notef("%s", remark)
	}
	if whole.lattice != nil {
		if err := m.locate(whole.Place, window); err != nil {
			return nil, Info{}, err
		}
	}
	if err := m.finish(o.SeaLevel); err != nil {
		return nil, Info{}, err
	}
	return m.Grid, m.Info, nil
}
