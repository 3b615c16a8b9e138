package heightio

import (
	"cmp"
	"errors"
	"image"
	"math"
	"slices"
	"strings"

	"github.com/terrain/terrain/internal/base/crs"
)

// A sheet is one height file whose header has been read. Its size, lattice and windows
// refer to the samples in their stored order, which may not be north up.
type sheet struct {
	file *source
	// label names it in errors.
	label       string
	format      Format
	size        image.Point
	orientation uint64
	georeference
	// cell is the cell size in metres of a file that has a scale but no georeference. Otherwise it is zero.
	cell [2]float64
	// read returns a window of the samples. Measured heights are converted to metres.
	read func(window image.Rectangle) (*raster, error)
	remarks
}

// A georeference is what a file and its side files say about its position and its vertical scale.
type georeference struct {
	lattice *lattice    // nil if it has no place on a map
	system  *crs.System // nil if it states none
	keys    geoKeys     // the system as a GeoTIFF gave it
	// A height is (scale × stored number + offset) × unit metres. unit is 0 if the file does not state it.
	scale, offset, unit float64
	nodata              float64 // NaN if there is none
	declaresNodata      bool
}

var noGeoreference = georeference{scale: 1, nodata: math.NaN()}

func newSheet(size image.Point) *sheet {
	return &sheet{size: size, orientation: 1, georeference: noGeoreference}
}

// wholeSheet is the sheet of a format that cannot be read in part.
func wholeSheet(m *raster) *sheet {
	s := newSheet(m.Rect.Size())
	s.read = func(window image.Rectangle) (*raster, error) {
		if window != m.Rect {
			m.Grid = m.Crop(window)
		}
		return m, nil
	}
	return s
}

func openSheet(file *source, o DecodeOptions) (*sheet, error) {
	if file.Size() == 0 {
		return nil, errors.New("the file is empty")
	}
	format, err := formatOfFile(file, o)
	if err != nil {
		return nil, err
	}
	guessed := o.Format == "" && extensionOf(file.name) == ".raw" && (format == R8 || format == R32)
	o.Format = format
	c, _ := codecOf(format) // it has been checked
	s, err := c.open(file, o)
	if err != nil {
		return nil, explain(err, file, format)
	}
	s.file, s.format = file, format
	if guessed && o.Size == (image.Point{}) {
		s.notef("it was read as %d×%d samples of %s bits; if that is wrong, set samples: WxH",
			s.size.X, s.size.Y, format[1:])
	}
	if err := s.readSideFiles(); err != nil {
		return nil, err
	}
	up := cmp.Or(s.system, localPlane(0)).Up
	s.unit = math.Copysign(cmp.Or(o.Unit, s.unit, up), up)
	if !isFinite(s.scale) || !isFinite(s.offset) || s.scale == 0 {
		return nil, damaged("its heights have a scale of %g and an offset of %g", s.scale, s.offset)
	}
	return s, s.orient()
}

// isSurveyed reports whether anything shows that the numbers are measured heights.
func (g *georeference) isSurveyed() bool {
	return g.lattice != nil || g.unit != 0 || g.scale != 1 || g.offset != 0
}

// heights returns a function that turns a stored number into metres, or into void for nodata.
func (g *georeference) heights() func(number float64) float32 {
	unit := cmp.Or(g.unit, 1)
	scale, offset := g.scale*unit, float64(g.offset*unit)
	nodata, rounded := g.nodata, float64(float32(g.nodata))
	return func(v float64) float32 {
		if v == nodata || v == rounded || isVoid(float32(v)) {
			return void
		}
		return float32(float64(v*scale) + offset)
	}
}

// orient picks the orientation that brings north nearest to the top, unmirrored.
func (s *sheet) orient() error {
	if s.lattice == nil {
		return nil
	}
	l := s.lattice
	if !isLength(math.Abs(l.area())) || !isFinite(l.first[0]) || !isFinite(l.first[1]) {
		return damaged("its cells are %g by %g, at (%g, %g)", l.column[0], -l.row[1], l.first[0], l.first[1])
	}
	east, south, turned := l.column[0], -l.row[1], uint64(0)
	if math.Abs(l.column[1]) > math.Abs(l.column[0]) {
		east, south, turned = l.row[0], -l.column[1], transposed
	}
	switch {
	case east < 0 && south < 0:
		s.orientation = turned + southEastFirst
	case east < 0:
		s.orientation = turned + eastFirst
	case south < 0:
		s.orientation = turned + southFirst
	default:
		s.orientation = turned + 1
	}
	return nil
}

// uprightSize returns the samples from west to east and from north to south.
func (s *sheet) uprightSize() image.Point {
	if s.orientation > transposed {
		return image.Pt(s.size.Y, s.size.X)
	}
	return s.size
}

// stored converts a position in the north-up grid to its position in the file.
func (s *sheet) stored(p image.Point) image.Point {
	last, flip := s.uprightSize().Sub(image.Pt(1, 1)), (s.orientation-1)%transposed+1
	if flip == eastFirst || flip == southEastFirst {
		p.X = last.X - p.X
	}
	if flip == southFirst || flip == southEastFirst {
		p.Y = last.Y - p.Y
	}
	if s.orientation > transposed {
		return image.Pt(p.Y, p.X)
	}
	return p
}

// place returns where the upright samples lie. Its lattice may be nil.
func (s *sheet) place() *Place {
	p := &Place{size: s.uprightSize(), system: s.system, keys: s.keys}
	if s.lattice != nil {
		first := s.stored(image.Point{})
		step := func(to image.Point) [2]float64 {
			d := s.stored(to).Sub(first)
			return s.lattice.step(float64(d.X), float64(d.Y))
		}
		corner := s.lattice.at(float64(first.X), float64(first.Y))
		p.lattice = &lattice{corner, step(image.Pt(1, 0)), step(image.Pt(0, 1))}
	}
	return p
}

// readUpright returns a window of the upright samples, void where they have no data.
func (s *sheet) readUpright(window image.Rectangle, o DecodeOptions) (*raster, error) {
	defer s.file.release()
	// Reading a byte unpacks an archive's member, which verifies the size that its header claimed.
	if _, err := s.file.ReadAt(make([]byte, 1), 0); err != nil && !isEOF(err) {
		return nil, withFileName(s.label, err)
	}
	one := image.Pt(1, 1)
	stored := image.Rectangle{s.stored(window.Min), s.stored(window.Max.Sub(one))}.Canon()
	m, err := s.read(image.Rectangle{stored.Min, stored.Max.Add(one)})
	if err != nil {
		return nil, withFileName(s.label, explain(err, s.file, s.format))
	}
	m.Rect = m.Rect.Sub(m.Rect.Min)
	m.reorient(s.orientation)
	m.Rect = window
	m.Format, m.Notes = cmp.Or(m.Format, s.format), slices.Concat(m.Notes, s.remarks)
	if s.cell != [2]float64{} {
		m.setCell(s.cell[0], s.cell[1])
	}
	m.voidUndeclared(&s.georeference, o.NoData)
	if m.measured {
		s.noteUnit(m, o)
	} else if o.Unit != 0 {
		m.notef("the file's numbers are not heights in a unit, so the unit that was given has no effect")
	}
	return m, nil
}

func (s *sheet) noteUnit(m *raster, o DecodeOptions) {
	const sameUnit = 0.001
	across := 1.0
	if s.system != nil && !s.system.Geographic {
		across = cmp.Or(s.system.Unit, 1)
	}
	switch {
	case s.unit < 0:
		m.notef("the file holds depths in units of %.4g m, which were turned into heights in metres", -s.unit)
	case o.Unit != 0:
	case s.unit != 0 && s.unit != 1:
		m.notef("the heights were in units of %.4g m, and were converted to metres", s.unit)
	case s.unit == 0 && math.Abs(across-1) > sameUnit:
		m.notef("the map is in units of %.4g m and does not say what its heights are in, "+
			"so they were taken as metres; if they are feet, set unit: ft", across)
	}
}

// metresPerNamedUnit covers what GDAL and its users call the unit of a band.
var metresPerNamedUnit = map[string]float64{
	"m": 1, "metre": 1, "metres": 1, "meter": 1, "meters": 1, "km": 1000, "dm": 0.1, "cm": 0.01, "mm": 0.001,
	"ft": crs.Foot, "foot": crs.Foot, "feet": crs.Foot,
	"us survey foot": crs.SurveyFoot, "ftus": crs.SurveyFoot, "us-ft": crs.SurveyFoot, "foot_us": crs.SurveyFoot,
}

// setUnit takes the unit of the heights by its name, which may be empty.
func (s *sheet) setUnit(name string) {
	name = strings.TrimSpace(name)
	if unit := metresPerNamedUnit[strings.ToLower(name)]; unit != 0 {
		s.unit = unit
	} else if name != "" && s.unit == 0 && (s.system == nil || s.system.Up == 0) {
		s.notef("the heights are in %.40q, which was taken as metres", name)
	}
}
