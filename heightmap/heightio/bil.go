package heightio

import (
	"encoding/binary"
	"fmt"
	"image"
	"path/filepath"
	"strings"
)

// openBIL reads the first band of binary samples, as the header beside them lays them out.
func openBIL(file *source, _ DecodeOptions) (*sheet, error) {
	name, text, err := file.sideText(besideNames(file.name, headerExtension)...)
	if err != nil {
		return nil, err
	}
	if name == "" {
		return nil, fmt.Errorf("its header, %s, is not beside it; the file cannot be read without it",
			filepath.Base(stem(file.name))+headerExtension)
	}
	parse := parseEsriHeader
	if strings.HasPrefix(strings.TrimSpace(text), enviMagic) {
		parse = parseENVIHeader
	}
	s, b, err := parse(text, file)
	if err != nil {
		return nil, within(name, err)
	}
	l, needed := b.layout(s.size)
	switch {
	case needed > file.Size():
		return nil, fmt.Errorf("the file is cut off, or %s is wrong: it has %d bytes, and %d×%d %d-bit samples take %d",
			name, file.Size(), s.size.X, s.size.Y, b.bits, needed)
	case file.Size()-needed >= l.perRow:
		s.notef("the file has %d bytes, and %s describes only %d; check its size and its bits",
			file.Size(), name, needed)
	}
	if b.count > 1 {
		s.notef("the file has %d bands, and the first was read", b.count)
	}
	s.read = func(window image.Rectangle) (*raster, error) { return l.read(file, window, &s.georeference) }
	return s, nil
}

// bands is how a header says the samples are laid out in the file.
type bands struct {
	sampleType
	order      binary.ByteOrder
	interleave string // "bil", "bip" or "bsq"
	count      int64
	// skip is the number of bytes before the samples. rowBytes is the row stride, or 0 if rows are not padded.
	skip, rowBytes int64
}

// layout returns where the first band lies, and how many bytes all bands need.
func (b bands) layout(size image.Point) (l layout, needed int64) {
	l = packed(b.sampleType, b.order, size.X)
	l.start = b.skip
	planes := int64(1)
	switch b.interleave {
	case "bsq":
		planes = b.count
	case "bip":
		l.column *= b.count
		fallthrough
	default:
		l.perRow *= b.count
	}
	lastRow := l.perRow
	l.perRow = max(l.perRow, b.rowBytes)
	return l, l.start + (planes*int64(size.Y)-1)*l.perRow + lastRow
}
