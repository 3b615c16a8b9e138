// Package work spreads numbered jobs over all cores.
//
// Callers split their work into jobs of a fixed size, never by worker count,
// so that results do not depend on the machine.
//
// A job's panic is repeated on the calling goroutine, with the job's stack, once
// the other jobs have ended.
package work

import (
	"context"
	"runtime"
	"sync/atomic"
)

// Each runs job(0) to job(n-1), starting them in order. It stops at the first
// error, or when ctx ends.
func Each(ctx context.Context, n int, job func(i int) error) error {
	return EachWith(ctx, n, func() struct{} { return struct{}{} }, func(_ struct{}, i int) error { return job(i) })
}

// EachWith is like Each, and hands every job its worker's own scratch value.
func EachWith[S any](ctx context.Context, n int, newScratch func() S, job func(scratch S, i int) error) error {
	group, ctx := NewGroup(ctx)
	var next atomic.Int64
	for range min(n, runtime.GOMAXPROCS(0)) {
		group.Go(func() error {
			scratch := newScratch()
			for i := int(next.Add(1)) - 1; i < n; i = int(next.Add(1)) - 1 {
				if err := ctx.Err(); err != nil {
					return err
				}
				if err := job(scratch, i); err != nil {
					return err
				}
			}
			return nil
		})
	}
	return group.Wait()
}

// rowsPerClaim is how many rows a worker takes at once, which keeps workers off each other's cache lines.
const rowsPerClaim = 16

// Rows runs row(y0) to row(y1-1). It is for single passes over a grid, which
// are too short to be worth cancelling.
func Rows(y0, y1 int, row func(y int)) {
	var next atomic.Int64
	drain := func() error {
		for {
			end := y0 + int(next.Add(rowsPerClaim))
			for y := end - rowsPerClaim; y < min(end, y1); y++ {
				row(y)
			}
			if end >= y1 {
				return nil
			}
		}
	}
	helpers, _ := NewGroup(context.Background())
	for range min((y1-y0)/rowsPerClaim, runtime.GOMAXPROCS(0)) - 1 {
		helpers.Go(drain)
	}
	_ = helpers.run(drain) // its only failure is a panic, which Wait repeats
	_ = helpers.Wait()
}

// Runs is like Rows for a long list: it calls run on consecutive ranges that cover 0 to n-1.
func Runs(n int, run func(from, to int)) {
	const length = 1024
	Rows(0, (n+length-1)/length, func(i int) { run(i*length, min((i+1)*length, n)) })
}

// Jobs is like Each for work that is short and cannot fail.
func Jobs(n int, job func(i int)) {
	_ = Each(context.Background(), n, func(i int) error { job(i); return nil })
}
