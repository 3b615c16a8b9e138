// Package exif finds which way up a JPEG is.
package exif

import (
	"bytes"
	"encoding/binary"
	"image"
)

// An Orientation is the value of the Exif tag of that name: 1 is upright, 2 to 4
// are mirrored or half turned, and 5 to 8 are 1 to 4 with the axes swapped.
type Orientation uint16

// Size returns the upright size of a picture that is stored with the given one.
func (o Orientation) Size(stored image.Point) image.Point {
	if o > 4 {
		return image.Pt(stored.Y, stored.X)
	}
	return stored
}

// Place returns where a stored pixel lies in the upright picture.
func (o Orientation) Place(p, stored image.Point) image.Point {
	p, size := o.Size(p), o.Size(stored)
	if o%4 >= 2 {
		p.X = size.X - 1 - p.X
	}
	if o%4 == 3 || o%4 == 0 {
		p.Y = size.Y - 1 - p.Y
	}
	return p
}

// Scan walks the headers of a JPEG, and returns its orientation and the compressed data
// after them. A file that is not a JPEG counts as upright.
func Scan(data []byte) (o Orientation, scan []byte) {
	const startOfScan, app1 = 0xda, 0xe1
	data, isJPEG := bytes.CutPrefix(data, []byte("\xff\xd8"))
	for o = 1; isJPEG && len(data) >= 4 && data[0] == 0xff && data[1] != startOfScan; {
		if data[1] == 0xff { // padding
			data = data[1:]
			continue
		}
		end := min(max(2+int(binary.BigEndian.Uint16(data[2:])), 4), len(data))
		if tiff, ok := bytes.CutPrefix(data[4:end], []byte("Exif\x00\x00")); ok && data[1] == app1 {
			o = orientation(tiff)
		}
		data = data[end:]
	}
	return o, data
}

// orientation reads the first directory of a TIFF structure.
func orientation(tiff []byte) Orientation {
	const tag, entrySize = 274, 12
	var order binary.ByteOrder = binary.LittleEndian
	if bytes.HasPrefix(tiff, []byte("MM")) {
		order = binary.BigEndian
	}
	if len(tiff) < 8 || order.Uint32(tiff[4:]) > uint32(len(tiff)-2) {
		return 1
	}
	directory := tiff[order.Uint32(tiff[4:]):]
	entries := directory[2:]
	for n := order.Uint16(directory); n > 0 && len(entries) >= entrySize; n, entries = n-1, entries[entrySize:] {
		if value := order.Uint16(entries[8:]); order.Uint16(entries) == tag && value >= 1 && value <= 8 {
			return Orientation(value)
		}
	}
	return 1
}
