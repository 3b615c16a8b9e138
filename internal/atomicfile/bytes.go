package atomicfile

import (
	"context"
	"io"
)

// WriteBytes is like [Batch.Write] for data at hand.
func (b *Batch) WriteBytes(ctx context.Context, path string, data []byte) (size int64, err error) {
	return b.Write(ctx, path, func(w io.Writer) error {
		_, err := w.Write(data)
		return err
	})
}
