package heightio

import (
	"context"
	"encoding/binary"
	"fmt"
	"image"
	"io"
	"math"
	"slices"

	"github.com/terrain/terrain/internal/base/work"
)

type tiffCompression struct {
	name string
	// open is nil for a compression that cannot be read.
	open func(*unpacker, io.Reader) (io.Reader, error)
	// maxRatio is the highest compression ratio that it can reach. It bounds allocation for a damaged file.
	maxRatio  uint64
	predicted bool
}

var tiffCompressions = map[uint64]tiffCompression{
	1:     {"no", (*unpacker).openStored, 1, false},
	5:     {"LZW", (*unpacker).openLZW, 4096, true},
	8:     {"Deflate", (*unpacker).openZlib, maxDeflateRatio, true},
	32946: {"Deflate", (*unpacker).openZlib, maxDeflateRatio, true},
	32773: {"PackBits", (*unpacker).openPackBits, 64, false},
	50000: {"Zstandard", (*unpacker).openZstd, 1 << 15, true},
	2:     {name: "CCITT"}, 3: {name: "CCITT"}, 4: {name: "CCITT"},
	6: {name: "JPEG"}, 7: {name: "JPEG"},
	34712: {name: "JPEG 2000"}, 34887: {name: "LERC"}, 34925: {name: "LZMA"},
	50001: {name: "WebP"}, 50002: {name: "JPEG XL"},
}

func errTIFFKind(format string, args ...any) error {
	return fmt.Errorf("a TIFF with %s cannot be read; convert it with: "+
		"gdal_translate -b 1 -ot Float32 -co COMPRESS=DEFLATE IN.tif OUT.tif", fmt.Sprintf(format, args...))
}

// Values of tagPredictor.
const (
	predictIntegers = 2
	predictFloats   = 3
)

// Limits that keep a row of a block small.
const (
	maxBands       = 256
	maxLineSamples = 1 << 24
)

// A tiffImage is the pixels of one directory. A strip is treated as a tile of the image's full width.
type tiffImage struct {
	*directory
	size, block image.Point
	sampleType
	bands            int
	predictor        uint64
	planar           bool // each band has blocks of its own
	compression      tiffCompression
	offsets, lengths []uint64
}

// openImage checks all that can be checked without reading pixels.
func (d *directory) openImage() (*tiffImage, error) {
	width, height := d.number(tagWidth, 0), d.number(tagHeight, 0)
	bits, bands, code := d.number(tagBits, 1), d.number(tagBands, 1), d.number(tagCompression, 1)
	t := &tiffImage{
		directory: d, size: image.Pt(int(width), int(height)), bands: int(bands),
		sampleType: sampleType{d.number(tagSampleFormat, sampleUnsigned), int(bits)},
		planar:     d.number(tagPlanar, 1) == 2, compression: tiffCompressions[code], predictor: 1,
	}
	if t.compression.predicted {
		t.predictor = d.number(tagPredictor, 1)
	}
	if d.err != nil {
		return nil, d.err
	}
	if err := checkStoredSize(width, height); err != nil {
		return nil, err
	}
	whole := slices.Contains([]uint64{8, 16, 32, 64}, bits)
	switch {
	case t.compression.name == "":
		return nil, errTIFFKind("compression %d", code)
	case t.compression.open == nil:
		return nil, errTIFFKind("%s compression", t.compression.name)
	case t.kind < sampleUnsigned || t.kind > sampleFloat:
		return nil, errTIFFKind("complex or untyped samples")
	case bits == 0, !whole && (t.kind != sampleUnsigned || bits > 32 || bits == 24),
		t.kind == sampleFloat && bits == 8:
		return nil, errTIFFKind("%d-bit samples of this type", bits)
	case bands == 0 || bands > maxBands:
		return nil, errTIFFKind("%d bands", bands)
	case t.predictor != 1 && (!whole || t.predictor != predictIntegers && t.predictor != predictFloats):
		return nil, errTIFFKind("predictor %d on %d-bit samples", t.predictor, bits)
	}
	return t, t.findBlocks()
}

func (t *tiffImage) findBlocks() error {
	width, height := uint64(t.size.X), min(t.number(tagRowsPerStrip, math.MaxUint32), uint64(t.size.Y))
	offsets, lengths := uint16(tagStripOffsets), uint16(tagStripLengths)
	if _, tiled := t.fields[tagTileWidth]; tiled {
		width, height = t.number(tagTileWidth, 0), t.number(tagTileHeight, 0)
		offsets, lengths = tagTileOffsets, tagTileLengths
	}
	if min(width, height) == 0 || max(width, height) > maxStoredSide || width*uint64(t.stride()) > maxLineSamples {
		return damaged("its strips or tiles are %d×%d samples", width, height)
	}
	t.block = image.Pt(int(width), int(height))
	count := uint64(t.blocksPerPlane())
	if t.planar {
		count *= uint64(t.bands)
	}
	t.offsets, t.lengths = t.numbers(offsets, count), t.numbers(lengths, count)
	if t.err != nil {
		return t.err
	}
	if listed := uint64(min(len(t.offsets), len(t.lengths))); listed < count {
		return damaged("it lists %d of the %d strips or tiles that %d×%d samples need",
			listed, count, t.size.X, t.size.Y)
	}
	for i, length := range t.lengths {
		if !holds(t.r, t.offsets[i], length) {
			return errCutOff
		}
		if r := t.rect(i); length > 0 && length*t.compression.maxRatio < uint64(t.lineSize())*uint64(r.Dy()) {
			return damaged("%d bytes of data cannot hold %d×%d samples", length, r.Dx(), r.Dy())
		}
	}
	return nil
}

func ceilDiv(a, b int) int { return (a + b - 1) / b }

// tileRect returns the part of an image that tile i covers, counting along rows.
func tileRect(size, tile image.Point, i int) image.Rectangle {
	across := ceilDiv(size.X, tile.X)
	corner := image.Pt(i%across*tile.X, i/across*tile.Y)
	return image.Rectangle{corner, corner.Add(tile)}.Intersect(image.Rectangle{Max: size})
}

func tileCount(size, tile image.Point) int { return ceilDiv(size.X, tile.X) * ceilDiv(size.Y, tile.Y) }

func (t *tiffImage) blocksPerPlane() int { return tileCount(t.size, t.block) }

func (t *tiffImage) rect(i int) image.Rectangle {
	return tileRect(t.size, t.block, i%t.blocksPerPlane())
}

// stride is the number of samples in each pixel of a block.
func (t *tiffImage) stride() int {
	if t.planar {
		return 1
	}
	return t.bands
}

func (t *tiffImage) lineSize() int { return ceilDiv(t.block.X*t.stride()*t.bits, 8) }

// read decodes one band within a window. It calls put, from many goroutines, for each row of each
// block. The samples are raw bits, or nil if the file omits that block.
func (t *tiffImage) read(band int, window image.Rectangle, put func(y, from, to int, samples []uint64)) error {
	first, stride := 0, t.stride()
	if t.planar {
		first, band = band*t.blocksPerPlane(), 0
	}
	var blocks []int
	for y := window.Min.Y / t.block.Y; y*t.block.Y < window.Max.Y; y++ {
		for x := window.Min.X / t.block.X; x*t.block.X < window.Max.X; x++ {
			blocks = append(blocks, first+y*ceilDiv(t.size.X, t.block.X)+x)
		}
	}
	type scratch struct {
		unpacker
		line    []byte
		samples []uint64
	}
	newScratch := func() *scratch {
		return &scratch{line: make([]byte, t.lineSize()), samples: make([]uint64, t.block.X)}
	}
	return work.EachWith(context.Background(), len(blocks), newScratch, func(s *scratch, i int) error {
		r, offset, length := t.rect(blocks[i]), int64(t.offsets[blocks[i]]), int64(t.lengths[blocks[i]])
		part := r.Intersect(window)
		if length == 0 {
			for y := part.Min.Y; y < part.Max.Y; y++ {
				put(y, part.Min.X, part.Max.X, nil)
			}
			return nil
		}
		if t.compression.maxRatio == 1 { // uncompressed, so skip straight to the first row needed
			offset += int64(part.Min.Y-r.Min.Y) * int64(len(s.line))
			length, r.Min.Y = int64(part.Dy())*int64(len(s.line)), part.Min.Y
		}
		stream, err := t.compression.open(&s.unpacker, io.NewSectionReader(t.r, offset, length))
		for y := r.Min.Y; y < part.Max.Y && err == nil; y++ {
			_, err = io.ReadFull(stream, s.line)
			if err == nil && y >= part.Min.Y {
				t.split(s.samples[:part.Max.X-r.Min.X], s.line, band, stride)
				put(y, part.Min.X, part.Max.X, s.samples[part.Min.X-r.Min.X:part.Max.X-r.Min.X])
			}
		}
		if err == nil {
			err = verify(stream, int64(len(s.line))*int64(t.block.Y-(part.Max.Y-r.Min.Y)))
		}
		return unpackError(err, r.Min.Y)
	})
}

// split takes one band out of a line, and undoes the predictor.
func (t *tiffImage) split(samples []uint64, line []byte, band, stride int) {
	size := t.bits / 8
	switch {
	case t.predictor == predictFloats:
		// The line holds the highest byte of every sample, then the next byte of every sample, and so on, all as differences.
		for i := band + stride; i < len(line); i += stride {
			line[i] += line[i-stride]
		}
		clear(samples)
		for plane := range slices.Chunk(line, len(line)/size) {
			for x := range samples {
				samples[x] = samples[x]<<8 | uint64(plane[x*stride+band])
			}
		}
	case t.bits%8 == 0:
		for x := range samples {
			samples[x] = unsigned(t.order, line[(x*stride+band)*size:][:size])
		}
	default:
		for x := range samples {
			samples[x] = bitsAt(line, (x*stride+band)*t.bits) >> (64 - t.bits)
		}
	}
	if t.predictor == predictIntegers {
		for x := 1; x < len(samples); x++ {
			samples[x] = (samples[x] + samples[x-1]) & t.fullScale()
		}
	}
}

// bitsAt returns at least 57 bits of data from a bit position, with the first in the
// highest place. Bits past the end are zero.
func bitsAt(data []byte, position int) uint64 {
	data = data[min(position/8, len(data)):]
	if len(data) < 8 {
		var tail [8]byte
		copy(tail[:], data)
		return binary.BigEndian.Uint64(tail[:]) << (position % 8)
	}
	return binary.BigEndian.Uint64(data) << (position % 8)
}
