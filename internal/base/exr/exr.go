// Package exr writes OpenEXR files of one float channel, in uncompressed scan lines.
// The layout follows "OpenEXR File Layout", at openexr.com. Package heightio reads them.
package exr

import (
	"encoding/binary"
	"image"
	"io"
	"math"
)

// Magic starts every OpenEXR file.
const Magic = "\x76\x2f\x31\x01"

// A Text is a string attribute of the header.
type Text struct{ Name, Value string }

// Write writes a picture of the given size. It calls writeRow for each row from the top, which
// must write size.X little-endian floats to w. The channel is named R, which every version of Godot reads.
func Write(w io.Writer, size image.Point, writeRow func(y int) error, texts ...Text) error {
	const offsetBytes, rowHeaderBytes, sampleBytes = 8, 8, 4
	b := header(size, texts)
	firstRow, rowBytes := uint64(len(b)+offsetBytes*size.Y), uint64(rowHeaderBytes+sampleBytes*size.X)
	for y := range uint64(size.Y) {
		b = binary.LittleEndian.AppendUint64(b, firstRow+y*rowBytes)
	}
	_, err := w.Write(b)
	for y := 0; y < size.Y && err == nil; y++ {
		if _, err = io.WriteString(w, words(uint32(y), uint32(sampleBytes*size.X))); err == nil {
			err = writeRow(y)
		}
	}
	return err
}

func header(size image.Point, texts []Text) []byte {
	const (
		version, floatChannel     = 2, 2
		uncompressed, increasingY = "\x00", "\x00"
	)
	b := []byte(Magic + words(version))
	attribute := func(name, kind, value string) {
		b = append(b, name+"\x00"+kind+"\x00"+words(uint32(len(value)))+value...)
	}
	window, one := words(0, 0, uint32(size.X-1), uint32(size.Y-1)), words(math.Float32bits(1))
	attribute("channels", "chlist", "R\x00"+words(floatChannel, 0, 1, 1)+"\x00") // not subsampled
	attribute("compression", "compression", uncompressed)
	attribute("dataWindow", "box2i", window)
	attribute("displayWindow", "box2i", window)
	attribute("lineOrder", "lineOrder", increasingY)
	attribute("pixelAspectRatio", "float", one)
	attribute("screenWindowCenter", "v2f", words(0, 0))
	attribute("screenWindowWidth", "float", one)
	for _, text := range texts {
		attribute(text.Name, "string", text.Value)
	}
	return append(b, 0)
}

// words returns the little-endian bytes of the values.
func words(values ...uint32) string {
	var b []byte
	for _, v := range values {
		b = binary.LittleEndian.AppendUint32(b, v)
	}
	return string(b)
}
