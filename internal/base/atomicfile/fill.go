package atomicfile

import (
	"bufio"
	"cmp"
	"context"
	"io"
	"os"
)

const (
	bufferSize = 256 << 10
	// maxWrite bounds the bytes written between checks for cancellation.
	maxWrite = 8 << 20
)

// fill runs write on file and closes it.
func fill(ctx context.Context, file *os.File, sync bool, write func(io.Writer) error) (size int64, err error) {
	defer func() { err = cmp.Or(err, cause(file.Close())) }()
	buffer := bufio.NewWriterSize(file, bufferSize)
	w := &writer{ctx: ctx, to: buffer}
	err = write(w)
	// The writer's own error is preferred, since write may have dropped or reworded it.
	if err = cmp.Or(w.err, err, ctx.Err()); err != nil {
		return 0, err
	}
	if err = buffer.Flush(); err == nil && sync {
		err = file.Sync()
	}
	return w.size, cause(err)
}

// A writer counts bytes, and fails for good at the first error or when its
// context ends.
type writer struct {
	ctx  context.Context
	to   io.Writer
	size int64
	err  error
}

func (w *writer) Write(p []byte) (written int, err error) {
	for w.err == nil && written < len(p) {
		if w.err = w.ctx.Err(); w.err != nil {
			break
		}
		n, err := w.to.Write(p[written:min(written+maxWrite, len(p))])
		if written += n; err != nil {
			w.err = cause(err)
		}
	}
	w.size += int64(written)
	return written, w.err
}
