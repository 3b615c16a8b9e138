package heightio

import (
	"encoding/binary"
	"errors"
	"fmt"
	"image"
	"io"
	"math"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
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

func decodeR32(r *io.SectionReader, o DecodeOptions) (*raster, error) {
	m, err := readRaw(r, o.Size, Info{Metres: true, Bits: 32}, func(row []float32, line []byte) {
		for x := range row {
			row[x] = math.Float32frombits(binary.LittleEndian.Uint32(line[4*x:]))
		}
	})
	if err == nil && !slices.ContainsFunc(m.Data, func(v float32) bool { return v < 0 || v > 1 }) {
		m.notef("all heights lie between 0 and 1 m; if the file is not in metres, give it an elevation")
	}
	return m, err
}

func decodeR16(r *io.SectionReader, o DecodeOptions) (*raster, error) {
	var steps, swappedSteps int64 // between neighbours, in either byte order
	m, err := readRaw(r, o.Size, Info{Bits: 16}, func(row []float32, line []byte) {
		for x := range row {
			row[x] = float32(binary.LittleEndian.Uint16(line[2*x:])) / math.MaxUint16
		}
		for i := 2; i < len(line); i += 2 {
			low, high := int64(line[i])-int64(line[i-2]), int64(line[i+1])-int64(line[i-1])
			step, swapped := high<<8+low, low<<8+high
			steps, swappedSteps = steps+max(step, -step), swappedSteps+max(swapped, -swapped)
		}
	})
	// Noise averages a third of the full range a step.
	if err == nil && steps > 4*swappedSteps && steps > int64(len(m.Data))*math.MaxUint16/10 {
		m.notef("the heights look like noise, and would be smooth in big-endian (Mac) byte order; " +
			"export the file again as little-endian (Windows)")
	}
	return m, err
}

// readRaw reads a headerless file of the given size, or a square one if that is zero.
func readRaw(
	r *io.SectionReader, size image.Point, info Info, convert func(row []float32, line []byte),
) (*raster, error) {
	sampleSize := int64(info.Bits / 8)
	if size == (image.Point{}) {
		side := int64(math.Sqrt(float64(r.Size() / sampleSize)))
		if side*side*sampleSize != r.Size() {
			return nil, fmt.Errorf("%d bytes are not a square of %d-bit samples: the file is cut off, or %w",
				r.Size(), info.Bits, ErrNeedsSize)
		}
		size = image.Pt(int(side), int(side))
	}
	if err := checkSize(size.X, size.Y); err != nil {
		return nil, err
	}
	if want := int64(size.X*size.Y) * sampleSize; want != r.Size() {
		cause := "that size is wrong"
		if want > r.Size() {
			cause = "it is cut off, or that size is wrong"
		}
		return nil, fmt.Errorf("the file has %d bytes, but %d×%d %d-bit samples take %d: %s",
			r.Size(), size.X, size.Y, info.Bits, want, cause)
	}
	m := newRaster(size, info)
	line := make([]byte, size.X*int(sampleSize))
	for y := range size.Y {
		if _, err := io.ReadFull(r, line); err != nil {
			return nil, err
		}
		convert(m.Row(y), line)
	}
	return m, nil
}

// An SRTM tile spans one degree, and is named after its south-west corner.
var (
	hgtName  = regexp.MustCompile(`([NS])([0-8]\d|90)_?[EW]\d{3}`)
	hgtSizes = []image.Point{{1201, 1201}, {3601, 3601}, {1801, 3601}, {601, 1201}}
)

func decodeHGT(r *io.SectionReader, o DecodeOptions) (*raster, error) {
	size := o.Size
	if size == (image.Point{}) {
		if i := slices.IndexFunc(hgtSizes, func(s image.Point) bool { return int64(2*s.X*s.Y) == r.Size() }); i >= 0 {
			size = hgtSizes[i]
		}
	}
	m, err := readRaw(r, size, Info{Metres: true, Bits: 16}, func(row []float32, line []byte) {
		for x := range row {
			row[x] = float32(int16(binary.BigEndian.Uint16(line[2*x:])))
			if row[x] == math.MinInt16 {
				row[x] = void
			}
		}
	})
	if err != nil {
		return nil, err
	}
	latitude := 0.0
	if name := hgtName.FindStringSubmatch(strings.ToUpper(filepath.Base(o.Name))); name != nil {
		latitude, _ = strconv.ParseFloat(name[2], 64)
		if name[1] == "S" {
			latitude = -latitude
		}
		latitude = min(latitude, 89) + 0.5
	} else {
		m.notef("the name does not give the tile's place, as N47E020.hgt does, " +
			"so its width is that of a tile on the equator")
	}
	m.setCell(wgs84.cell(1/float64(m.Rect.Dx()-1), 1/float64(m.Rect.Dy()-1), latitude))
	return m, nil
}
