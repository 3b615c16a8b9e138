// Package fastpng writes PNG files on all cores, and reads them row by row.
//
// The image is cut into blocks of rows that depend only on its size. Each is
// filtered and deflated alone, and the pieces join into one ordinary zlib
// stream, so the bytes do not depend on the number of threads.
package fastpng

import (
	"encoding/binary"
	"fmt"
	"hash/adler32"
	"hash/crc32"
	"image"
	"image/draw"
	"io"
	"strings"

	"github.com/terrain/terrain/internal/base/work"
)

const signature = "\x89PNG\r\n\x1a\n"

// A Text is a tEXt chunk. Both parts should be ASCII.
type Text struct{ Key, Value string }

// A Layout is the kind of pixel in a file.
type Layout struct {
	Channels int // 1 grey, 2 grey and alpha, 3 RGB, 4 RGBA
	Bits     int // in each channel: 8, or 16 with the high byte first
}

// The layouts that images are written in.
var (
	Gray   = Layout{1, 8}
	Gray16 = Layout{1, 16}
	RGB    = Layout{3, 8}
	RGBA   = Layout{4, 8}
)

// colorTypes is PNG's code for each number of channels.
var colorTypes = [...]byte{1: 0, 2: 4, 3: 2, 4: 6}

// PixelSize returns the bytes in one pixel.
func (l Layout) PixelSize() int { return l.Channels * l.Bits / 8 }

// Encode writes m as a PNG. A colour image that is opaque is written as RGB.
// Types other than Gray, Gray16, NRGBA and RGBA are converted to NRGBA.
func Encode(w io.Writer, m image.Image, text ...Text) error {
	size := m.Bounds().Size()
	plain := func(layout Layout, pix []byte, stride int) error {
		return EncodeRows(w, size, layout, func(dst []byte, y int) { copy(dst, pix[y*stride:]) }, text...)
	}
	opaque := func(pix []byte, stride int) error {
		return EncodeRows(w, size, RGB, func(dst []byte, y int) { dropAlpha(dst, pix[y*stride:]) }, text...)
	}
	switch m := m.(type) {
	case *image.Gray:
		return plain(Gray, m.Pix, m.Stride)
	case *image.Gray16:
		return plain(Gray16, m.Pix, m.Stride)
	case *image.NRGBA:
		if m.Opaque() {
			return opaque(m.Pix, m.Stride)
		}
		return plain(RGBA, m.Pix, m.Stride)
	case *image.RGBA:
		if m.Opaque() {
			return opaque(m.Pix, m.Stride)
		}
	}
	return EncodeRows(w, size, RGBA, func(dst []byte, y int) {
		row := &image.NRGBA{Pix: dst, Stride: len(dst), Rect: image.Rect(0, 0, size.X, 1)}
		draw.Draw(row, row.Rect, m, m.Bounds().Min.Add(image.Pt(0, y)), draw.Src)
	}, text...)
}

func dropAlpha(dst, src []byte) {
	for ; len(dst) > 3; dst, src = dst[3:], src[4:] {
		binary.LittleEndian.PutUint32(dst, binary.LittleEndian.Uint32(src))
	}
	copy(dst, src)
}

// blockSize is the bytes of pixels that are deflated together: enough to make
// the cost of starting afresh negligible, and few enough to stay in cache.
const blockSize = 256 << 10

// EncodeRows writes a PNG without holding the image in memory. row fills dst
// with row y, counted from 0. It is called from many goroutines, and for some
// rows twice.
func EncodeRows(w io.Writer, size image.Point, layout Layout, row func(dst []byte, y int), text ...Text) error {
	head, err := header(size, layout, text)
	if err != nil {
		return err
	}
	if _, err := w.Write(head); err != nil {
		return err
	}

	rowSize := size.X * layout.PixelSize()
	rows := max(blockSize/rowSize, 8)
	type block struct {
		sum    uint32
		length int
	}
	blocks := make([]block, (size.Y+rows-1)/rows)
	err = work.WriteInOrder(w, len(blocks), func() work.Encoder {
		p := newPacker(rowSize, layout)
		return func(i int) []byte {
			chunk := p.pack(row, i*rows, min((i+1)*rows, size.Y), size.Y)
			blocks[i] = block{adler32.Checksum(p.filtered), len(p.filtered)}
			return chunk
		}
	})
	if err != nil {
		return err
	}
	sum := adler32.Checksum(nil)
	for _, b := range blocks {
		sum = joinAdler(sum, b.sum, b.length)
	}
	_, err = w.Write(appendChunk(appendChunk(nil, "IDAT", binary.BigEndian.AppendUint32(nil, sum)), "IEND", nil))
	return err
}

func header(size image.Point, layout Layout, text []Text) ([]byte, error) {
	if size.X < 1 || size.Y < 1 {
		return nil, fmt.Errorf("a PNG cannot be %d×%d pixels", size.X, size.Y)
	}
	ihdr := binary.BigEndian.AppendUint32(nil, uint32(size.X))
	ihdr = binary.BigEndian.AppendUint32(ihdr, uint32(size.Y))
	ihdr = append(ihdr, byte(layout.Bits), colorTypes[layout.Channels], 0, 0, 0)
	head := appendChunk([]byte(signature), "IHDR", ihdr)
	for _, t := range text {
		if len(t.Key) < 1 || len(t.Key) > 79 || strings.Contains(t.Key+t.Value, "\x00") {
			return nil, fmt.Errorf("PNG text %q needs a key of 1 to 79 bytes, and no zero byte", t.Key)
		}
		head = appendChunk(head, "tEXt", []byte(t.Key+"\x00"+t.Value))
	}
	return head, nil
}

func appendChunk(dst []byte, kind string, data []byte) []byte {
	dst = binary.BigEndian.AppendUint32(dst, uint32(len(data)))
	start := len(dst)
	dst = append(append(dst, kind...), data...)
	return binary.BigEndian.AppendUint32(dst, crc32.ChecksumIEEE(dst[start:]))
}

// joinAdler returns the Adler-32 of two joined pieces, from the checksum of each and the
// second's length.
func joinAdler(first, second uint32, length int) uint32 {
	const mod = 65521
	carried := uint64(first&0xffff) + mod - 1 // both sums began at 1
	low := (carried + uint64(second&0xffff)) % mod
	high := (uint64(first>>16) + uint64(second>>16) + carried*uint64(length)) % mod
	return uint32(high<<16 | low)
}
