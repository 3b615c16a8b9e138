package heightio

import (
	"encoding/binary"
	"image"
	"io"
	"math"
)

// The kinds of number, with the values of TIFF's tagSampleFormat.
const (
	sampleUnsigned = 1
	sampleSigned   = 2
	sampleFloat    = 3
)

// A sampleType is how a binary file stores one number.
type sampleType struct {
	kind uint64
	bits int
}

func (t sampleType) fullScale() uint64 { return math.MaxUint64 >> (64 - t.bits) }

// value returns the number that a sample's bits stand for.
func (t sampleType) value(sample uint64) float64 {
	switch {
	case t.kind == sampleUnsigned:
		return float64(sample)
	case t.kind == sampleSigned:
		return float64(int64(sample<<(64-t.bits)) >> (64 - t.bits))
	case t.bits == 16:
		return float64(halfFloat(uint16(sample)))
	case t.bits == 32:
		return float64(math.Float32frombits(uint32(sample)))
	}
	return math.Float64frombits(sample)
}

// newRaster returns a raster for samples of this type, and a function from a stored number to its height.
func (t sampleType) newRaster(window image.Rectangle, g georeference, inverted bool) (*raster, func(float64) float32) {
	if g.isSurveyed() || t.kind != sampleUnsigned {
		return newSurvey(window, t.bits), g.heights()
	}
	// Unsigned numbers with no georeference come from an image or terrain editor, and are scaled to run from 0 to 1.
	m := newRaster(window, Info{Bits: t.bits})
	m.white = float64(t.fullScale())
	g.scale = 1 / m.white
	if inverted {
		g.scale, g.offset = -g.scale, 1
	}
	return m, g.heights()
}

// A layout is where the samples of an uncompressed file lie. Its distances are in bytes.
type layout struct {
	sampleType
	order                 binary.ByteOrder
	start, column, perRow int64
}

// packed returns the layout of a file that is nothing but rows of samples.
func packed(t sampleType, order binary.ByteOrder, width int) layout {
	size := int64(t.bits / 8)
	return layout{t, order, 0, size, size * int64(width)}
}

// eachRow passes the bytes of each row of a window to take, from its first sample to its last.
func (l layout) eachRow(r io.ReaderAt, window image.Rectangle, take func(y int, line []byte)) error {
	line := make([]byte, int64(window.Dx()-1)*l.column+int64(l.bits/8))
	for y := window.Min.Y; y < window.Max.Y; y++ {
		if n, err := r.ReadAt(line, l.start+int64(y)*l.perRow+int64(window.Min.X)*l.column); n < len(line) {
			return err
		}
		take(y, line)
	}
	return nil
}

// read returns a window of samples, scaled by the georeference.
func (l layout) read(r io.ReaderAt, window image.Rectangle, g *georeference) (*raster, error) {
	m, height := l.newRaster(window, *g, false)
	size, column := l.bits/8, int(l.column)
	return m, l.eachRow(r, window, func(y int, line []byte) {
		row := m.Row(y)
		for x := range row {
			row[x] = height(l.value(unsigned(l.order, line[x*column:][:size])))
		}
	})
}
