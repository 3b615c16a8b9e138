// Package fastpng writes PNG files on all cores, and reads them row by row.
//
// The image is cut into blocks of rows that depend only on its size. Each is
// filtered and deflated alone, and the pieces join into one ordinary zlib
// stream, so the bytes do not depend on the number of threads.
package fastpng

import (
	"context"
	"encoding/binary"
	"fmt"
	"hash/adler32"
	"hash/crc32"
	"image"
	"image/draw"
	"io"
	"strings"

	"github.com/terrain/terrain/internal/work"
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
	blocks := (size.Y + rows - 1) / rows
	// Block i is written once turns[i] is closed.
	turns := make([]chan struct{}, blocks+1)
	for i := range turns {
		turns[i] = make(chan struct{})
	}
	close(turns[0])
	sum := adler32.Checksum(nil)
	ctx, stop := context.WithCancelCause(context.Background())
	defer stop(nil)
	err = work.EachWith(ctx, blocks, func() *packer { return newPacker(rowSize, layout) }, func(p *packer, i int) error {
		chunk := p.pack(row, i*rows, min((i+1)*rows, size.Y), size.Y)
		select {
		case <-turns[i]:
		case <-ctx.Done():
			return ctx.Err()
		}
		sum = joinAdler(sum, p.sum, len(p.filtered))
		if _, err := w.Write(chunk); err != nil {
			stop(err)
			return err
		}
		close(turns[i+1])
		return nil
	})
	if err != nil {
		return context.Cause(ctx)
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

// joinAdler returns the Adler-32 of two pieces from that of each, and the
// second's length.
func joinAdler(first, second uint32, length int) uint32 {
	const mod = 65521
	carried := uint64(first&0xffff) + mod - 1 // both sums began at 1
	low := (carried + uint64(second&0xffff)) % mod
	high := (uint64(first>>16) + uint64(second>>16) + carried*uint64(length)) % mod
	return uint32(high<<16 | low)
}
