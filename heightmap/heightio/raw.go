package heightio

import (
	"encoding/binary"
	"errors"
	"fmt"
	"image"
	"io"
	"math"
	"slices"
	"unsafe"

	"github.com/terrain/terrain/heightmap"
)

// ErrNeedsSize is wrapped by the error for a headerless file that is not square,
// when no size was given.
var ErrNeedsSize = errors.New("its width and height must be given")

var littleEndianHost = binary.NativeEndian.Uint16([]byte{1, 0}) == 1

// memoryOf returns the bytes that samples occupy, without copying them.
func memoryOf(samples []float32) []byte {
	return unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(samples))), 4*len(samples))
}

// writeFloats writes samples little-endian, on most machines straight from memory.
func writeFloats(w io.Writer, samples []float32) error {
	if !littleEndianHost {
		return binary.Write(w, binary.LittleEndian, samples)
	}
	_, err := w.Write(memoryOf(samples))
	return err
}

func encodeR32(w io.Writer, g *heightmap.Grid, o EncodeOptions) error {
	if !o.SouthFirst {
		return writeFloats(w, g.Data)
	}
	for y := range g.Rect.Dy() {
		if err := writeFloats(w, o.row(g, y)); err != nil {
			return err
		}
	}
	return nil
}

func encodeR16(w io.Writer, g *heightmap.Grid, o EncodeOptions) error {
	q, err := newQuantizer(g, o.Range)
	line := make([]byte, 2*g.Rect.Dx())
	for y := 0; y < g.Rect.Dy() && err == nil; y++ {
		for x, v := range o.row(g, y) {
			binary.LittleEndian.PutUint16(line[2*x:], q.level(v))
		}
		_, err = w.Write(line)
	}
	return err
}

func openR32(file *source, o DecodeOptions) (*sheet, error) {
	t, guessed := sampleType{sampleFloat, 32}, extensionOf(file.name) == ".raw"
	if guessed && holdsIntegers(file) {
		t.kind = sampleUnsigned
	}
	s, l, err := openRaw(file, o.Size, t, binary.LittleEndian)
	if err != nil {
		return nil, err
	}
	s.declaresNodata = true // any finite float may be a height, so markers are not guessed
	s.read = func(window image.Rectangle) (*raster, error) {
		m, err := l.read(file, window, &s.georeference)
		switch {
		case guessed && m.Metres:
			m.guessNormalised()
		case m.Metres && !slices.ContainsFunc(m.Data, func(v float32) bool { return v < 0 || v > 1 }):
			m.notef("all heights lie between 0 and 1 m; if the file is not in metres, give it an elevation")
		}
		return m, err
	}
	return s, nil
}

func openR8(file *source, o DecodeOptions) (*sheet, error) {
	s, l, err := openRaw(file, o.Size, sampleType{sampleUnsigned, 8}, binary.LittleEndian)
	if err == nil {
		s.read = func(window image.Rectangle) (*raster, error) { return l.read(file, window, new(noGeoreference)) }
	}
	return s, err
}

func openR16(file *source, o DecodeOptions) (*sheet, error) {
	s, l, err := openRaw(file, o.Size, sampleType{sampleUnsigned, 16}, binary.LittleEndian)
	if err == nil {
		s.read = func(window image.Rectangle) (*raster, error) { return readR16(file, l, window) }
	}
	return s, err
}

func readR16(file *source, l layout, window image.Rectangle) (*raster, error) {
	m := newRaster(window, Info{Bits: 16})
	m.white = math.MaxUint16
	var steps, swappedSteps int64 // between neighbours, in either byte order
	err := l.eachRow(file, window, func(y int, line []byte) {
		row := m.Row(y)
		for x := range row {
			row[x] = float32(binary.LittleEndian.Uint16(line[2*x:])) / math.MaxUint16
		}
		for i := 2; i < len(line); i += 2 {
			low, high := int64(line[i])-int64(line[i-2]), int64(line[i+1])-int64(line[i-1])
			step, swapped := high<<8+low, low<<8+high
			steps, swappedSteps = steps+max(step, -step), swappedSteps+max(swapped, -swapped)
		}
	})
	// Random 16-bit samples differ by a third of the full range on average, so a tenth is already too rough for land.
	if steps > 4*swappedSteps && steps > int64(len(m.Data))*math.MaxUint16/10 {
		m.notef("the heights look like noise, and would be smooth in big-endian (Mac) byte order; " +
			"export the file again as little-endian (Windows)")
	}
	return m, err
}

// openRaw returns the sheet and layout of a headerless file. A zero size means a square.
// The caller must set the sheet's read function.
func openRaw(file *source, size image.Point, t sampleType, order binary.ByteOrder) (*sheet, layout, error) {
	sampleSize := int64(t.bits / 8)
	if size == (image.Point{}) {
		side, isSquare := squareSide(file.Size(), sampleSize)
		if !isSquare {
			return nil, layout{}, fmt.Errorf("%d bytes are not a square of %d-bit samples: the file is cut off, or %w",
				file.Size(), t.bits, ErrNeedsSize)
		}
		size = image.Pt(side, side)
	}
	if err := checkStoredSize(size.X, size.Y); err != nil {
		return nil, layout{}, err
	}
	if want := int64(size.X) * int64(size.Y) * sampleSize; want != file.Size() {
		cause := "that size is wrong"
		if want > file.Size() {
			cause = "it is cut off, or that size is wrong"
		}
		return nil, layout{}, fmt.Errorf("the file has %d bytes, but %d×%d %d-bit samples take %d: %s",
			file.Size(), size.X, size.Y, t.bits, want, cause)
	}
	return newSheet(size), packed(t, order, size.X), nil
}
