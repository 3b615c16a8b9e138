package main

import (
	"context"
	"errors"
	"fmt"

	"github.com/terrain/terrain/internal/watch"
	"github.com/terrain/terrain/presets"
)

// watch builds until ctx ends. A save cuts short the build that it outdates, and
// a fault in the preset waits for the next save.
func (f *buildFlags) watch(ctx context.Context, name string) error {
	_, path, err := presets.Source(name)
	if err != nil {
		return err
	}
	if path == "" {
		return usagef("--watch needs a file; 'terrain init %s' writes one", name)
	}
	watcher, err := watch.New(path)
	if err != nil {
		return err
	}
	defer watcher.Close()
	for ctx.Err() == nil {
		round, stop := watcher.UntilChange(ctx)
		status := newStatus(f.cmd)
		p, err := f.load(round, name)
		if err == nil {
			for _, layer := range p.Imports() {
				watcher.Add(p.Locate(layer.File))
			}
			err = f.build(round, p, status)
		}
		status.clear()
		if _, misused := errors.AsType[usageError](err); misused {
			stop()
			return err
		}
		if round.Err() == nil {
			if err != nil {
				fmt.Fprintln(status.errOut, "terrain:", err)
			}
			fmt.Fprintf(status.errOut, "Watching %s; Ctrl-C stops\n", path)
		}
		<-round.Done()
		stop()
	}
	return ctx.Err()
}
