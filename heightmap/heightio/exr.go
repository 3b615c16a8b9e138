package heightio

import (
	"bytes"
	"context"
	"encoding/binary"
	"image"
	"io"
	"math"
	"slices"

	"github.com/terrain/terrain/internal/base/work"
)

type exrCompression struct {
	name string
	// lines is the height of a block, or 0 for a compression that cannot be read.
	lines int
	// maxRatio is the highest compression ratio that it can reach. It bounds allocation for a damaged file.
	maxRatio int64
	// unpack fills b.raw with each line's channels, one after another.
	unpack func(b *exrBlock, packed []byte) error
}

// exrCompressions is in the order of the codes in a file.
var exrCompressions = []exrCompression{
	{"no", 1, 1, nil},
	{"RLE", 1, 64, bytewise((*unpacker).openRLE)},
	{"ZIPS", 1, maxDeflateRatio, bytewise((*unpacker).openZlib)},
	{"ZIP", 16, maxDeflateRatio, bytewise((*unpacker).openZlib)},
	{"PIZ", 32, 512, unpackPIZ},
	{"PXR24", 16, 2 * maxDeflateRatio, unpackPXR24},
	{name: "B44"}, {name: "B44A"}, {name: "DWAA"}, {name: "DWAB"},
}

// An exrBlock holds one worker's buffers for unpacking blocks.
type exrBlock struct {
	unpacker
	size       image.Point
	channels   []exrChannel
	raw, spare []byte
	piz        *pizTables
}

func resize[T any](s []T, n int) []T { return slices.Grow(s[:0], n)[:n] }

func openEXRSheet(file *source, _ DecodeOptions) (*sheet, error) {
	r := file.fromStart()
	e, err := openEXR(r)
	if err != nil {
		return nil, err
	}
	spans, err := e.findBlocks()
	if err != nil {
		return nil, err
	}
	index := e.heightChannel()
	channel, before := e.channels[index], pixelSize(e.channels[:index])
	m := newRaster(image.Rectangle{Max: e.size}, Info{Metres: true, Bits: 8 * channel.size()})

	newBlock := func() *exrBlock { return &exrBlock{channels: e.channels} }
	err = work.EachWith(context.Background(), len(spans), newBlock, func(b *exrBlock, i int) error {
		rect := tileRect(e.size, e.block, i)
		raw, err := readAt(r, spans[i].offset, spans[i].length)
		if err != nil {
			return err
		}
		lineSize := rect.Dx() * pixelSize(e.channels)
		if len(raw) < lineSize*rect.Dy() { // a block that would not shrink is stored as it is
			b.size, b.raw = rect.Size(), resize(b.raw, lineSize*rect.Dy())
			if err := e.compression.unpack(b, raw); err != nil {
				return unpackError(err, rect.Min.Y)
			}
			raw = b.raw
		}
		for y := range rect.Dy() {
			channel.convert(m.Row(rect.Min.Y + y)[rect.Min.X:rect.Max.X], raw[y*lineSize+before*rect.Dx():])
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	if e.parts > 1 {
		m.notef("the file has %d parts, and the first was read", e.parts)
	}
	if len(e.channels) > 1 {
		m.notef("the file has %d channels, and %.40q was read", len(e.channels), channel.name)
	}
	if e.scale.Format == "" {
		m.guessNormalised()
	}
	m.trusted = e.scale.Format != ""
	s := wholeSheet(m)
	e.scale.apply(s)
	return s, nil
}

type span struct{ offset, length uint64 }

// findBlocks returns where each block's data lies, having checked that it is there.
func (e *exrImage) findBlocks() ([]span, error) {
	table, err := readAt(e.r, uint64(e.table), 8*uint64(tileCount(e.size, e.block)))
	if err != nil {
		return nil, err
	}
	spans := make([]span, len(table)/8)
	for i := range spans {
		// A block begins with its part number, its coordinates and its length.
		rect := tileRect(e.size, e.block, i)
		place := []int32{int32(e.top + rect.Min.Y)}
		if e.tiled {
			place = []int32{int32(rect.Min.X / e.block.X), int32(rect.Min.Y / e.block.Y), 0, 0}
		}
		want := appendLittle(make([]byte, 4*min(e.parts, 1)), place)
		offset := binary.LittleEndian.Uint64(table[8*i:])
		if offset == 0 { // writers fill in the table last, so the write was interrupted
			return nil, errCutOff
		}
		head, err := readAt(e.r, offset, uint64(len(want))+4)
		if err != nil {
			return nil, err
		}
		if !bytes.HasPrefix(head, want) {
			return nil, damaged("the data for row %d is out of place", rect.Min.Y)
		}
		s := span{offset + uint64(len(head)), uint64(binary.LittleEndian.Uint32(head[len(want):]))}
		if !holds(e.r, s.offset, s.length) {
			return nil, errCutOff
		}
		size := int64(rect.Dx()*rect.Dy()) * int64(pixelSize(e.channels))
		if size > math.MaxInt32 || int64(s.length) > size || int64(s.length)*e.compression.maxRatio < size {
			return nil, damaged("%d bytes of data cannot hold %d×%d samples", s.length, rect.Dx(), rect.Dy())
		}
		spans[i] = s
	}
	return spans, nil
}

func (c exrChannel) convert(row []float32, line []byte) {
	for x := range row {
		switch c.kind {
		case exrHalf:
			row[x] = halfFloat(binary.LittleEndian.Uint16(line[2*x:]))
		case exrFloat:
			row[x] = math.Float32frombits(binary.LittleEndian.Uint32(line[4*x:]))
		case exrUint:
			row[x] = float32(binary.LittleEndian.Uint32(line[4*x:]))
		}
	}
}

// halfFloat widens an IEEE 754 binary16.
func halfFloat(h uint16) float32 {
	const exponent = 0x7c00
	if h&exponent == exponent {
		return void
	}
	// With the bits shifted into a float32, only the exponent's bias is wrong. Multiplying corrects it, for subnormals too.
	return math.Float32frombits(uint32(h&0x8000)<<16|uint32(h&0x7fff)<<13) * 0x1p112
}

func (b *exrBlock) expand(open func(*unpacker, io.Reader) (io.Reader, error), packed []byte, size int) error {
	stream, err := open(&b.unpacker, bytes.NewReader(packed))
	if err != nil {
		return err
	}
	b.spare = resize(b.spare, size)
	if _, err := io.ReadFull(stream, b.spare); err != nil {
		return err
	}
	return verify(stream, 0)
}

// bytewise unpacks RLE and ZIP. Before compressing, both put the even bytes ahead of the
// odd ones, and replace each byte by its difference from the one before.
func bytewise(open func(*unpacker, io.Reader) (io.Reader, error)) func(*exrBlock, []byte) error {
	return func(b *exrBlock, packed []byte) error {
		if err := b.expand(open, packed, len(b.raw)); err != nil {
			return err
		}
		sum := byte(128)
		for parity, deltas := range [2][]byte{b.spare[:len(b.raw)/2], b.spare[len(b.raw)/2:]} {
			for i, delta := range deltas {
				sum += delta - 128
				b.raw[2*i+parity] = sum
			}
		}
		return nil
	}
}

// unpackPXR24 unpacks differences between samples, stored highest bytes first and
// without the lowest byte of a float.
func unpackPXR24(b *exrBlock, packed []byte) error {
	kept := [...]int{exrUint: 4, exrHalf: 2, exrFloat: 3}
	size := 0
	for _, c := range b.channels {
		size += kept[c.kind] * b.size.X * b.size.Y
	}
	if err := b.expand((*unpacker).openZlib, packed, size); err != nil {
		return err
	}
	in, out := b.spare, b.raw[:0]
	for range b.size.Y {
		for _, c := range b.channels {
			var sample uint32
			for x := range b.size.X {
				for plane := range kept[c.kind] {
					sample += uint32(in[plane*b.size.X+x]) << (8 * (c.size() - 1 - plane))
				}
				if c.kind == exrHalf {
					out = binary.LittleEndian.AppendUint16(out, uint16(sample))
				} else {
					out = binary.LittleEndian.AppendUint32(out, sample)
				}
			}
			in = in[kept[c.kind]*b.size.X:]
		}
	}
	return nil
}
