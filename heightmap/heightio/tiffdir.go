package heightio

import (
	"encoding/binary"
	"errors"
	"io"
	"math"
	"strings"
)

// Tags of TIFF 6.0, GeoTIFF 1.1 and GDAL.
const (
	tagSubfileType     = 254
	tagWidth           = 256
	tagHeight          = 257
	tagBits            = 258
	tagCompression     = 259
	tagPhotometric     = 262
	tagStripOffsets    = 273
	tagOrientation     = 274
	tagBands           = 277
	tagRowsPerStrip    = 278
	tagStripLengths    = 279
	tagPlanar          = 284
	tagPredictor       = 317
	tagTileWidth       = 322
	tagTileHeight      = 323
	tagTileOffsets     = 324
	tagTileLengths     = 325
	tagExtraBands      = 338
	tagSampleFormat    = 339
	tagPixelScale      = 33550
	tagTiePoint        = 33922
	tagTransformation  = 34264
	tagGeoKeys         = 34735
	tagGeoDoubles      = 34736
	tagGeoText         = 34737
	tagGDALMetadata    = 42112
	tagGDALNodataValue = 42113
)

// Types of value. Fields of any other type are of no use here.
const (
	typeByte   = 1
	typeText   = 2
	typeShort  = 3
	typeLong   = 4
	typeDouble = 12
	typeLong8  = 16
)

var typeSizes = map[uint16]uint64{typeByte: 1, typeText: 1, typeShort: 2, typeLong: 4, typeDouble: 8, typeLong8: 8}

// A directory describes one image in a TIFF. Its getters read values only when
// asked, give the fallback for a tag that is absent, and keep any failure in err.
type directory struct {
	r      *io.SectionReader
	order  binary.ByteOrder
	fields map[uint16]field
	err    error
}

type field struct {
	kind          uint16
	count, offset uint64
}

// maxDirectories is more than any image's overviews and masks. It also ends a cycle of directories.
const maxDirectories = 64

// readDirectories returns at least one directory of a TIFF or BigTIFF.
func readDirectories(r *io.SectionReader) ([]*directory, error) {
	if identify(r).format != TIFF {
		return nil, errors.New("not a TIFF file")
	}
	head, err := readAt(r, 0, 4)
	if err != nil {
		return nil, err
	}
	var order binary.ByteOrder = binary.LittleEndian
	if head[0] == 'M' {
		order = binary.BigEndian
	}
	word, countSize := uint64(4), uint64(2)
	if big := order.Uint16(head[2:]) == 43; big {
		word, countSize = 8, 8
	}
	uintAt := func(offset, size uint64) (v uint64) {
		var data []byte
		if err == nil {
			data, err = readAt(r, offset, size)
		}
		return unsigned(order, data)
	}

	var dirs []*directory
	for at := uintAt(word, word); at != 0 && len(dirs) < maxDirectories; at = uintAt(at, word) {
		count, entrySize := uintAt(at, countSize), 4+2*word
		if count > math.MaxUint16 {
			return nil, damaged("an image has %d tags", count)
		}
		if err != nil {
			break
		}
		at += countSize
		entries, err := readAt(r, at, count*entrySize)
		if err != nil {
			return nil, err
		}
		d := &directory{r: r, order: order, fields: map[uint16]field{}}
		for ; len(entries) > 0; entries, at = entries[entrySize:], at+entrySize {
			f := field{order.Uint16(entries[2:]), unsigned(order, entries[4:4+word]), at + 4 + word}
			if size := typeSizes[f.kind]; size > 0 && f.count > 0 {
				if f.count > word/size { // too long to lie in the entry itself
					f.offset = unsigned(order, entries[4+word:entrySize])
				}
				d.fields[order.Uint16(entries)] = f
			}
		}
		dirs = append(dirs, d)
	}
	if err == nil && len(dirs) == 0 {
		err = damaged("it holds no image")
	}
	return dirs, err
}

// unsigned returns the integer that all of b stands for.
func unsigned(order binary.ByteOrder, b []byte) uint64 {
	switch len(b) {
	case 1:
		return uint64(b[0])
	case 2:
		return uint64(order.Uint16(b))
	case 4:
		return uint64(order.Uint32(b))
	case 8:
		return order.Uint64(b)
	}
	return 0
}

// maxValues bounds the values read from one tag, except for the lists of strips and tiles.
const maxValues = 1 << 20

// bytes returns the first values of a tag, at most limit of them.
func (d *directory) bytes(tag uint16, limit uint64) (data []byte, valueSize int) {
	f, ok := d.fields[tag]
	if ok && d.err == nil {
		data, d.err = readAt(d.r, f.offset, min(f.count, limit)*typeSizes[f.kind])
	}
	return data, max(int(typeSizes[f.kind]), 1)
}

func (d *directory) numbers(tag uint16, limit uint64) []uint64 {
	data, size := d.bytes(tag, limit)
	values := make([]uint64, len(data)/size)
	for i := range values {
		values[i] = unsigned(d.order, data[i*size:][:size])
	}
	return values
}

func (d *directory) number(tag uint16, fallback uint64) uint64 {
	if values := d.numbers(tag, 1); len(values) > 0 {
		return values[0]
	}
	return fallback
}

func (d *directory) doubles(tag uint16) (values []float64) {
	if d.fields[tag].kind == typeDouble {
		for _, bits := range d.numbers(tag, maxValues) {
			values = append(values, math.Float64frombits(bits))
		}
	}
	return values
}

func (d *directory) text(tag uint16) string {
	data, _ := d.bytes(tag, maxValues)
	return strings.TrimRight(string(data), "\x00")
}
