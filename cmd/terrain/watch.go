package main

import (
	"context"
	"errors"
	"fmt"

	"github.com/terrain/terrain/heightmap/heightio"
	"github.com/terrain/terrain/internal/edit/watch"
	"github.com/terrain/terrain/presets"
)

// watch builds until ctx ends. A save cancels the build in progress and starts
// another. After a fault in the preset, it waits for the next save.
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
			watchImports(watcher, p)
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

// watchImports follows every file that p reads, or would read if it were there.
func watchImports(watcher *watch.Watcher, p *presets.Preset) {
	for _, file := range p.Assets() {
		watcher.Add(p.Locate(file))
	}
	for _, layer := range p.Imports() {
		for _, name := range layer.Files() {
			for _, file := range heightio.Files(name) {
				watcher.Add(p.Locate(file))
			}
		}
	}
}
