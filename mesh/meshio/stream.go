package meshio

import (
	"context"
	"fmt"
	"io"

	"github.com/terrain/terrain/internal/work"
)

// A stream writes to w until the first error, which it keeps.
type stream struct {
	w   io.Writer
	err error
}

func (s *stream) write(b []byte) {
	if s.err == nil && len(b) > 0 {
		_, s.err = s.w.Write(b)
	}
}

func (s *stream) printf(format string, args ...any) { s.write(fmt.Appendf(nil, format, args...)) }

// batchSize keeps a batch of records in the cache until it is written.
const batchSize = 4096

// records writes what encode appends for each item, in order. Batches are
// encoded on all cores, and take turns to be written.
func records[T any](s *stream, items []T, encode func(b []byte, i int, item T) []byte) {
	if s.err != nil {
		return
	}
	batches := (len(items) + batchSize - 1) / batchSize
	turns := make([]chan struct{}, batches+1)
	for i := range turns {
		turns[i] = make(chan struct{})
	}
	close(turns[0])
	failed := make(chan struct{})
	newBuffer := func() *[]byte { return new([]byte) }
	s.err = work.EachWith(context.Background(), batches, newBuffer, func(buffer *[]byte, batch int) error {
		b := (*buffer)[:0]
		for i := batch * batchSize; i < min((batch+1)*batchSize, len(items)); i++ {
			b = encode(b, i, items[i])
		}
		*buffer = b
		select {
		case <-failed:
			return s.err
		case <-turns[batch]:
		}
		if s.write(b); s.err != nil {
			close(failed)
			return s.err
		}
		close(turns[batch+1])
		return nil
	})
}
