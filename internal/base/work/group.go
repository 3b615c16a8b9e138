package work

import (
	"context"
	"fmt"
	"runtime/debug"
	"sync/atomic"

	"golang.org/x/sync/errgroup"
)

// A Group is an [errgroup.Group] whose Wait panics if a job did, so that the caller can recover from it.
type Group struct {
	jobs  *errgroup.Group
	first atomic.Pointer[jobPanic]
}

// NewGroup returns a group, and a context that ends when a job fails or panics.
func NewGroup(ctx context.Context) (*Group, context.Context) {
	jobs, ctx := errgroup.WithContext(ctx)
	return &Group{jobs: jobs}, ctx
}

// SetLimit makes Go wait while n jobs are running.
func (g *Group) SetLimit(n int) { g.jobs.SetLimit(n) }

// Go runs job on a new goroutine.
func (g *Group) Go(job func() error) {
	g.jobs.Go(func() error { return g.run(job) })
}

// run runs job on this goroutine, and keeps its panic for Wait.
func (g *Group) run(job func() error) (err error) {
	defer func() {
		value := recover()
		if value == nil {
			return
		}
		p, nested := value.(*jobPanic)
		if !nested {
			p = &jobPanic{value, debug.Stack()}
		}
		g.first.CompareAndSwap(nil, p)
		err = p
	}()
	return job()
}

// Wait waits for every job, and then repeats the first panic or returns the first error.
func (g *Group) Wait() error {
	err := g.jobs.Wait()
	p := g.first.Load()
	if p != nil {
		panic(p)
	}
	return err
}

// A jobPanic carries a job's panic and its goroutine's stack, which is gone by the time that Wait panics again.
type jobPanic struct {
	value any
	stack []byte
}

func (p *jobPanic) Error() string { return fmt.Sprintf("%v\n\nin a worker, %s", p.value, p.stack) }

// Unwrap lets a caller find the original error, such as a [runtime.Error].
func (p *jobPanic) Unwrap() error {
	err, _ := p.value.(error)
	return err
}
