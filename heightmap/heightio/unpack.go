package heightio

import (
	"bufio"
	"errors"
	"io"
	"io/fs"

	"github.com/klauspost/compress/zlib"
	"github.com/klauspost/compress/zstd"
	"golang.org/x/image/tiff/lzw"
)

// An unpacker keeps one worker's decompressors, which are costly to make.
type unpacker struct {
	buffer *bufio.Reader
	zlib   io.ReadCloser
	zstd   *zstd.Decoder
}

// maxDeflateRatio is the highest compression ratio that deflate can reach.
const maxDeflateRatio = 1032

func (u *unpacker) buffered(r io.Reader) *bufio.Reader {
	if u.buffer == nil {
		u.buffer = bufio.NewReaderSize(nil, 64<<10)
	}
	u.buffer.Reset(r)
	return u.buffer
}

func (u *unpacker) openStored(r io.Reader) (io.Reader, error) { return u.buffered(r), nil }

func (u *unpacker) openLZW(r io.Reader) (io.Reader, error) {
	return lzw.NewReader(u.buffered(r), lzw.MSB, 8), nil
}

func (u *unpacker) openZlib(r io.Reader) (_ io.Reader, err error) {
	if u.zlib == nil {
		u.zlib, err = zlib.NewReader(u.buffered(r))
		return u.zlib, err
	}
	return u.zlib, u.zlib.(zlib.Resetter).Reset(u.buffered(r), nil)
}

func (u *unpacker) openZstd(r io.Reader) (_ io.Reader, err error) {
	if u.zstd == nil {
		// With one thread it starts no goroutine, and needs no closing.
		u.zstd, err = zstd.NewReader(nil, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(128<<20))
		if err != nil {
			return nil, err
		}
	}
	return u.zstd, u.zstd.Reset(u.buffered(r))
}

func (u *unpacker) openPackBits(r io.Reader) (io.Reader, error) {
	return &runReader{r: u.buffered(r), decode: func(n int) (length int, repeat bool) {
		if n >= 0 {
			return n + 1, false
		}
		if n == -128 {
			return 0, false
		}
		return 1 - n, true
	}}, nil
}

// openRLE reads the run lengths of OpenEXR.
func (u *unpacker) openRLE(r io.Reader) (io.Reader, error) {
	return &runReader{r: u.buffered(r), decode: func(n int) (length int, repeat bool) {
		return max(-n, n+1), n >= 0
	}}, nil
}

// A runReader expands runs. Each is a signed byte, followed by one byte to
// repeat or by several to copy.
type runReader struct {
	r      *bufio.Reader
	decode func(n int) (length int, repeat bool)
	run    [128]byte
	unread []byte
}

func (r *runReader) Read(p []byte) (int, error) {
	for len(r.unread) == 0 {
		n, err := r.r.ReadByte()
		if err != nil {
			return 0, err
		}
		length, repeat := r.decode(int(int8(n)))
		run := r.run[:length]
		if repeat {
			run[0], err = r.r.ReadByte()
			for i := range run {
				run[i] = run[0]
			}
		} else {
			_, err = io.ReadFull(r.r, run)
		}
		if err != nil {
			return 0, err
		}
		r.unread = run
	}
	n := copy(p, r.unread)
	r.unread = r.unread[n:]
	return n, nil
}

// verify reads to the end of a stream, where its checksum is. It gives up on one
// that has more than limit bytes left.
func verify(stream io.Reader, limit int64) error {
	_, err := io.CopyN(io.Discard, stream, limit+1)
	if errors.Is(err, zlib.ErrChecksum) || errors.Is(err, zstd.ErrCRCMismatch) {
		return err
	}
	return nil
}

// unpackError reports err as damage to the file, unless it is an I/O error.
func unpackError(err error, row int) error {
	if _, disk := errors.AsType[*fs.PathError](err); disk || err == nil {
		return err
	}
	return damaged("the data that begins at row %d cannot be unpacked", row)
}
