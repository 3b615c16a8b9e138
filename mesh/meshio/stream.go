package meshio

import (
	"fmt"
	"io"
	"slices"

	"github.com/terrain/terrain/internal/base/work"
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

// records writes what encode appends for each item, in order. It calls encode
// from many goroutines.
func records[T any](s *stream, items []T, encode func(b []byte, i int, item T) []byte) {
	if s.err != nil {
		return
	}
	s.err = work.WriteInOrder(s.w, (len(items)+batchSize-1)/batchSize, func() work.Encoder {
		var buffer []byte
		return func(batch int) []byte {
			from, to := batch*batchSize, min((batch+1)*batchSize, len(items))
			b := encode(buffer[:0], from, items[from])
			b = slices.Grow(b, len(b)*(to-from)) // grows once, by an estimate from the first record
			for i := from + 1; i < to; i++ {
				b = encode(b, i, items[i])
			}
			buffer = b
			return b
		}
	})
}
