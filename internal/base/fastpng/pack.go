package fastpng

import (
	"bytes"

	"github.com/klauspost/compress/flate"
)

// A packer turns blocks of rows into IDAT chunks.
type packer struct {
	pixelSize       int
	above, current  []byte
	filtered, chunk []byte
	deflated        bytes.Buffer
	// Both use Huffman codes, and matcher also searches for repeated strings.
	matcher, coder *flate.Writer
}

func newPacker(rowSize int, layout Layout) *packer {
	p := &packer{pixelSize: layout.PixelSize(), above: make([]byte, rowSize), current: make([]byte, rowSize)}
	// These fail only for an invalid level. Below 6, files grow by up to a third.
	p.matcher, _ = flate.NewWriter(nil, 6)
	p.coder, _ = flate.NewWriter(nil, flate.HuffmanOnly)
	return p
}

// pack returns the chunk for rows [y0, y1) of height. It is valid until the next call.
func (p *packer) pack(row func([]byte, int), y0, y1, height int) []byte {
	if clear(p.above); y0 > 0 {
		row(p.above, y0-1)
	}
	p.filtered = p.filtered[:0]
	for y := y0; y < y1; y++ {
		row(p.current, y)
		p.filtered = appendFiltered(p.filtered, p.current, p.above, p.pixelSize)
		p.above, p.current = p.current, p.above
	}

	prefix := ""
	if y0 == 0 {
		prefix = zlibHeader
	}
	p.chunk = appendChunk(p.chunk[:0], "IDAT", p.deflate(p.choose(), prefix, p.filtered, y1 == height))
	return p.chunk
}

const (
	zlibHeader = "\x78\x5e"
	trialSize  = 16 << 10
)

// choose picks the matcher or the coder, by trying both on the middle of the block. Rough
// terrain has few repeats, and searching for them takes most of the time.
func (p *packer) choose() *flate.Writer {
	if len(p.filtered) < 2*trialSize {
		return p.matcher
	}
	trial := p.filtered[(len(p.filtered)-trialSize)/2:][:trialSize]
	if matched := len(p.deflate(p.matcher, "", trial, false)); len(p.deflate(p.coder, "", trial, false)) > matched+matched/32 {
		return p.matcher
	}
	return p.coder
}

// deflate returns prefix followed by the compressed data. Unless the block is the last, it
// is flushed to a byte boundary, so that the next can be appended.
func (p *packer) deflate(with *flate.Writer, prefix string, data []byte, last bool) []byte {
	p.deflated.Reset()
	p.deflated.WriteString(prefix)
	// Writing to a bytes.Buffer cannot fail.
	with.Reset(&p.deflated)
	_, _ = with.Write(data)
	if last {
		_ = with.Close()
	} else {
		_ = with.Flush()
	}
	return p.deflated.Bytes()
}
