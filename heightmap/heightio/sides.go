package heightio

import (
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/terrain/terrain/internal/base/crs"
)

const headerExtension, systemExtension, auxiliaryExtension = ".hdr", ".prj", ".aux.xml"

// Files returns every file that [Read] may open for a name: first the file on disk that
// holds it, and then its possible side files. Most of them will not exist.
func Files(name string) []string {
	files := []string{name}
	if outer, member := splitArchive(name); member != "" { // a.zip may also be a plain folder
		files = []string{outer, name}
	}
	switch extensionOf(name) {
	case zipExtension:
		return files
	case gzipExtension:
		name = stem(name)
	}
	beside := besideNames(name, slices.Concat(worldExtensions(name), []string{headerExtension, systemExtension})...)
	return slices.Concat(files, beside, []string{name + auxiliaryExtension})
}

// besideNames returns name with each extension in place of its own, in both letter cases.
func besideNames(name string, extensions ...string) (names []string) {
	for _, e := range extensions {
		names = append(names, stem(name)+e, stem(name)+strings.ToUpper(e))
	}
	return names
}

// worldExtensions returns the extensions that name's world file may have: for .tif, they are .tfw, .tifw and .wld.
func worldExtensions(name string) []string {
	e := extensionOf(name)
	if len(e) < len(".xy") {
		return []string{".wld"}
	}
	return []string{e[:2] + e[len(e)-1:] + "w", e + "w", ".wld"}
}

// maxSideFile leaves room for the histograms in an .aux.xml.
const maxSideFile = 16 << 20

// sideText returns the first of the named files that exists, and its text. The name is empty if none does.
func (s *source) sideText(names ...string) (name, text string, err error) {
	for _, name := range names {
		side, err := s.beside(name)
		if errors.Is(err, fs.ErrNotExist) {
			continue
		} else if err != nil {
			return "", "", err
		}
		defer side.release()
		if side.Size() > maxSideFile {
			return "", "", fmt.Errorf("%s is too large to be what its name says; move it away", filepath.Base(name))
		}
		data, err := io.ReadAll(textOf(side.fromStart()))
		return filepath.Base(name), tidy.Replace(string(data)), err
	}
	return "", "", nil
}

// readSideFiles adds what the files beside a sheet say. As in GDAL, an .aux.xml
// overrules the file itself, and the file overrules a world file and a .prj.
func (s *sheet) readSideFiles() error {
	if s.cell != [2]float64{} && s.format != HGT { // this package recorded its scale
		return nil
	}
	if s.lattice == nil {
		name, text, err := s.file.sideText(besideNames(s.file.name, worldExtensions(s.file.name)...)...)
		if err == nil && name != "" {
			s.lattice, err = parseWorldFile(text)
		}
		if err != nil {
			return within(name, err)
		}
	}
	name, text, err := s.file.sideText(s.file.name + auxiliaryExtension)
	if err != nil {
		return err
	}
	if name != "" {
		s.readAuxiliary(name, text)
	}
	if s.lattice == nil || s.system != nil && s.system.Unit != 0 {
		return nil
	}
	name, text, err = s.file.sideText(besideNames(s.file.name, systemExtension)...)
	if err == nil && name != "" {
		s.setSystem(name, text)
	}
	return err
}

// within puts the name of a side file before an error in it.
func within(name string, err error) error {
	if name == "" {
		return err
	}
	return fmt.Errorf("%s: %w", name, err)
}

// setSystem takes the coordinate system that a side file states.
func (s *sheet) setSystem(name, text string) {
	system, err := crs.Parse(text)
	if err != nil {
		s.notef("%s was not understood (%v), so the map's unit had to be guessed; "+
			"gdalsrsinfo -o wkt_esri writes a form that can be read", name, err)
		return
	}
	if system.Up == 0 && s.system != nil {
		system.Up = s.system.Up
	}
	s.system, s.keys = system, nil
}

// parseWorldFile reads the steps of a column and of a row, and the middle of the first pixel.
func parseWorldFile(text string) (*lattice, error) {
	var v []float64
	words := newWordReader(strings.NewReader(text))
	for words.next() {
		number, err := words.number(64)
		if err == nil && !isFinite(number) {
			err = words.errorf("%.40q is not a number", words.Text())
		}
		if err != nil {
			return nil, err
		}
		v = append(v, number)
	}
	if err := words.check(); err != nil {
		return nil, err
	}
	if len(v) != 6 {
		return nil, fmt.Errorf("it has %d numbers, and a world file has six, one a line, with no spaces in them",
			len(v))
	}
	l := &lattice{[2]float64{v[4], v[5]}, [2]float64{v[0], v[1]}, [2]float64{v[2], v[3]}}
	if l.area() == 0 {
		return nil, errors.New("its pixels have no size; their width is the first number, and their height the fourth")
	}
	return l, nil
}

// readAuxiliary reads an .aux.xml, in which GDAL stores what a file's own format cannot hold.
func (s *sheet) readAuxiliary(name, text string) {
	var aux struct {
		SRS, GeoTransform string
		Bands             []struct {
			Band                  int `xml:"band,attr"`
			NoDataValue, UnitType string
			Scale, Offset         *float64
		} `xml:"PAMRasterBand"`
	}
	// The values that count are ASCII, so the encoding of the rest does not matter.
	decoder := xml.NewDecoder(strings.NewReader(strings.ToValidUTF8(text, "?")))
	decoder.CharsetReader = func(_ string, r io.Reader) (io.Reader, error) { return r, nil }
	if err := decoder.Decode(&aux); err != nil { // GDAL too goes on without it
		s.notef("%s was ignored, with any place, scale or unit in it, because it cannot be read (%v); "+
			"download it again, or delete it", name, err)
		return
	}
	if strings.TrimSpace(aux.SRS) != "" {
		s.setSystem("its "+auxiliaryExtension, aux.SRS)
	}
	var t []float64
	for word := range strings.SplitSeq(aux.GeoTransform, ",") {
		if v, err := strconv.ParseFloat(strings.TrimSpace(word), 64); err == nil {
			t = append(t, v)
		}
	}
	if len(t) == 6 {
		s.lattice = lattice{[2]float64{t[0], t[3]}, [2]float64{t[1], t[4]}, [2]float64{t[2], t[5]}}.fromCorner()
	} else if strings.TrimSpace(aux.GeoTransform) != "" {
		s.notef("the GeoTransform in %s was ignored, because it is not six numbers with commas between them", name)
	}
	for _, band := range aux.Bands {
		if band.Band != 1 {
			continue
		}
		s.setNodata(band.NoDataValue)
		s.setUnit(band.UnitType)
		if band.Scale != nil {
			s.scale = *band.Scale
		}
		if band.Offset != nil {
			s.offset = *band.Offset
		}
	}
}
