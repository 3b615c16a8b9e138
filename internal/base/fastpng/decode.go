package fastpng

import (
	"bufio"
	"bytes"
	"cmp"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"image"
	"io"
	"slices"

	"github.com/klauspost/compress/flate"

	"github.com/terrain/terrain/internal/base/work"
)

// A File is a PNG whose chunks have been found, but whose pixels are unread.
type File struct {
	Size   image.Point
	Layout Layout
	// Plain is false if the file has a palette, a transparent colour, fewer than
	// 8 bits or interlacing. Such rarities are left to image/png.
	Plain bool
	Text  []Text

	r    io.ReaderAt
	data []chunk
}

// A chunk lies in the file as length, kind, data and checksum.
type chunk struct {
	kind          string
	start, length int64
}

const (
	maxText = 1 << 16
	// maxRatio is the highest compression ratio that deflate can reach.
	maxRatio = 1032
)

func damaged(how string) error { return errors.New("the PNG is damaged: " + how) }

// Open reads the structure of a PNG. The error is io.ErrUnexpectedEOF if the file
// is cut off.
func Open(r io.ReaderAt, size int64) (*File, error) {
	var head [8]byte
	if n, err := r.ReadAt(head[:], 0); n < len(head) && !errors.Is(err, io.EOF) {
		return nil, err
	} else if string(head[:n]) != signature[:n] {
		return nil, errors.New("not a PNG file")
	}
	f := &File{r: r}
	for at := int64(len(signature)); ; {
		if at+12 > size {
			return nil, io.ErrUnexpectedEOF
		}
		if _, err := r.ReadAt(head[:], at); err != nil {
			return nil, err
		}
		c := chunk{string(head[4:]), at, int64(binary.BigEndian.Uint32(head[:]))}
		if at += c.length + 12; at > size {
			return nil, io.ErrUnexpectedEOF
		}
		if (c.kind == "IHDR") != (c.start == int64(len(signature))) {
			return nil, damaged("its header is out of place")
		}
		if c.kind == "IEND" {
			return f, nil
		}
		if err := f.note(c); err != nil {
			return nil, err
		}
	}
}

func (f *File) note(c chunk) error {
	switch c.kind {
	case "IHDR":
		return f.readHeader(c)
	case "IDAT":
		f.data = append(f.data, c)
	case "tRNS":
		f.Plain = false
	case "tEXt":
		if c.length > maxText {
			break
		}
		data, err := f.read(c, nil)
		if err != nil {
			return err
		}
		key, value, _ := bytes.Cut(data, []byte{0})
		f.Text = append(f.Text, Text{string(key), string(value)})
	}
	return nil
}

func (f *File) readHeader(c chunk) error {
	if c.length != 13 {
		return damaged("its header has the wrong length")
	}
	data, err := f.read(c, nil)
	if err != nil {
		return err
	}
	f.Size = image.Pt(int(int32(binary.BigEndian.Uint32(data))), int(int32(binary.BigEndian.Uint32(data[4:]))))
	const palette = 3
	bits, colorType, interlaced := int(data[8]), data[9], data[12] != 0
	f.Layout = Layout{max(1, 1+bytes.IndexByte(colorTypes[1:], colorType)), bits}
	knownType := colorType == palette || colorType == colorTypes[f.Layout.Channels]
	if f.Size.X < 1 || f.Size.Y < 1 || !knownType || !slices.Contains([]int{1, 2, 4, 8, 16}, bits) {
		return damaged("its header is not valid")
	}
	f.Plain = colorType != palette && bits >= 8 && !interlaced
	return nil
}

// read returns the data of c, in buffer if that is large enough.
func (f *File) read(c chunk, buffer []byte) ([]byte, error) {
	buffer = slices.Grow(buffer[:0], int(c.length)+8)[:c.length+8]
	if _, err := f.r.ReadAt(buffer, c.start+4); err != nil {
		return nil, err
	}
	if crc32.ChecksumIEEE(buffer[:4+c.length]) != binary.BigEndian.Uint32(buffer[4+c.length:]) {
		return nil, damaged("a checksum is wrong")
	}
	return buffer[:copy(buffer, buffer[4:4+c.length])], nil
}

// CheckLength reports a file with too little data to fill its stated size.
func (f *File) CheckLength() error {
	var length int64
	for _, c := range f.data {
		length += c.length
	}
	if rowSize := (int64(f.Size.X)*int64(f.Layout.Channels*f.Layout.Bits) + 7) / 8; length*maxRatio/rowSize < int64(f.Size.Y) {
		return damaged(fmt.Sprintf("%d bytes of data cannot hold %d×%d pixels", length, f.Size.X, f.Size.Y))
	}
	return nil
}

// DecodeRows passes each row of a Plain file to row, from the top. The bytes
// must not be kept or changed. One core inflates while another does the rest.
func (f *File) DecodeRows(row func(pixels []byte, y int)) error {
	stride := 1 + f.Size.X*f.Layout.PixelSize()
	const depth = 4
	full, free := make(chan []byte, depth), make(chan []byte, depth)
	for range depth {
		free <- make([]byte, stride*min(max(blockSize/4/stride, 1), f.Size.Y))
	}
	inflating, _ := work.NewGroup(context.Background())
	inflating.Go(func() error {
		defer close(full)
		return f.inflate(stride*f.Size.Y, free, full)
	})

	var err error
	y, last := 0, make([]byte, stride-1)
	for block := range full {
		above := last
		for line := range slices.Chunk(block, stride) {
			if line[0] > filterPaeth {
				err = damaged("a row has an unknown filter")
				break
			}
			unfilter(line[0], line[1:], above, f.Layout.PixelSize())
			above = line[1:]
			row(above, y)
			y++
		}
		copy(last, above)
		free <- block
	}
	return cmp.Or(inflating.Wait(), err)
}

// inflate takes blocks from free, fills them with length bytes in total, and sends them
// to full. It skips the zlib checksum, since every chunk has a checksum of its own.
func (f *File) inflate(length int, free <-chan []byte, full chan<- []byte) error {
	stream := bufio.NewReaderSize(&dataReader{f: f, chunks: f.data}, 64<<10)
	_, err := stream.Discard(len(zlibHeader))
	inflater := flate.NewReader(stream)
	for length > 0 && err == nil {
		block := <-free
		block = block[:min(len(block), length)]
		if _, err = io.ReadFull(inflater, block); err == nil {
			length -= len(block)
			full <- block
		}
	}
	if _, corrupt := errors.AsType[flate.CorruptInputError](err); corrupt {
		return damaged("its pixels cannot be unpacked")
	}
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		return damaged("it has too few rows")
	}
	return err
}

// A dataReader joins the data of chunks.
type dataReader struct {
	f              *File
	chunks         []chunk
	buffer, unread []byte
}

func (d *dataReader) Read(p []byte) (n int, err error) {
	for len(d.unread) == 0 {
		if len(d.chunks) == 0 {
			return 0, io.EOF
		}
		if d.buffer, err = d.f.read(d.chunks[0], d.buffer); err != nil {
			return 0, err
		}
		d.unread, d.chunks = d.buffer, d.chunks[1:]
	}
	n = copy(p, d.unread)
	d.unread = d.unread[n:]
	return n, nil
}
