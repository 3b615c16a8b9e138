package work

import (
	"context"
	"io"
)

// An Encoder returns the bytes of one part. It may reuse them for the next.
type Encoder func(part int) []byte

// WriteInOrder encodes parts 0 to n-1 on all cores, writes them to w in order, and stops at the first error. Each
// worker has an encoder of its own, and holds one part at a time.
func WriteInOrder(w io.Writer, n int, newEncoder func() Encoder) error {
	// Part i is written once turns[i] is closed.
	turns := make([]chan struct{}, n+1)
	for i := range turns {
		turns[i] = make(chan struct{})
	}
	close(turns[0])
	ctx, stop := context.WithCancelCause(context.Background())
	defer stop(nil)
	_ = EachWith(ctx, n, func() *Encoder { return new(Encoder) }, func(encode *Encoder, i int) error {
		written := false
		defer func() {
			if !written {
				stop(nil) // after a panic, the later parts must not wait for their turn
			}
		}()
		if *encode == nil {
			*encode = newEncoder() // inside the job, so that a panic here also stops the waiting parts
		}
		data := (*encode)(i)
		select {
		case <-turns[i]:
		case <-ctx.Done():
			return ctx.Err()
		}
		if _, err := w.Write(data); err != nil {
			stop(err)
			return err
		}
		written = true
		close(turns[i+1])
		return nil
	})
	return context.Cause(ctx) // the write's error, whichever worker returned first
}
