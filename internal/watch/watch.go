// Package watch tells when files are saved.
package watch

import (
	"context"
	"maps"
	"path/filepath"
	"slices"
	"sync"
	"time"

	"github.com/fsnotify/fsnotify"
)

// settle is how long a file must lie still. Editors save in several steps.
const settle = 60 * time.Millisecond

// retry is how often a folder that has gone is looked for.
const retry = 250 * time.Millisecond

// A Watcher follows files by name, through their being replaced, and their folders too.
type Watcher struct {
	folders *fsnotify.Watcher

	mu      sync.Mutex
	files   map[string]bool
	changed chan struct{} // closed, and replaced, at each change
}

// New returns a watcher of one file, to which more can be added.
func New(path string) (*Watcher, error) {
	folders, err := fsnotify.NewWatcher()
	if err != nil {
		return nil, err
	}
	w := &Watcher{folders: folders, files: map[string]bool{}, changed: make(chan struct{})}
	w.Add(path)
	go w.run()
	return w, nil
}

// Add watches a file, and the one that it links to. The file need not exist, but
// is not watched unless its folder does.
func (w *Watcher) Add(path string) {
	paths := []string{path}
	if target, err := filepath.EvalSymlinks(path); err == nil {
		paths = append(paths, target)
	}
	for _, p := range paths {
		if folder, err := filepath.EvalSymlinks(filepath.Dir(p)); err == nil {
			folder, _ = filepath.Abs(folder) // fails only without a working directory, and then so does Add
			_ = w.folders.Add(folder)
			w.mu.Lock()
			w.files[filepath.Join(folder, filepath.Base(p))] = true
			w.mu.Unlock()
		}
	}
}

// UntilChange returns a context that ends at the next change.
func (w *Watcher) UntilChange(ctx context.Context) (context.Context, context.CancelFunc) {
	w.mu.Lock()
	changed := w.changed
	w.mu.Unlock()
	ctx, cancel := context.WithCancel(ctx)
	go func() {
		select {
		case <-changed:
			cancel()
		case <-ctx.Done():
		}
	}()
	return ctx, cancel
}

// Close stops watching.
func (w *Watcher) Close() { _ = w.folders.Close() }

func (w *Watcher) run() {
	var still <-chan time.Time
	ticker := time.NewTicker(retry)
	defer ticker.Stop()
	for {
		select {
		case event, open := <-w.folders.Events:
			if !open {
				return
			}
			w.mu.Lock()
			if w.files[event.Name] && event.Op != fsnotify.Chmod {
				still = time.After(settle)
			}
			w.mu.Unlock()
		case err := <-w.folders.Errors:
			if err != nil { // events were lost, and one may have been ours
				still = time.After(settle)
			}
		case <-ticker.C:
			if w.regain() {
				still = time.After(settle)
			}
		case <-still:
			w.mu.Lock()
			close(w.changed)
			w.changed = make(chan struct{})
			w.mu.Unlock()
		}
	}
}

// regain watches the folders that were removed and have come back, and reports
// whether there were any.
func (w *Watcher) regain() (found bool) {
	w.mu.Lock()
	files := slices.Collect(maps.Keys(w.files))
	w.mu.Unlock()
	for _, file := range files {
		if folder := filepath.Dir(file); !slices.Contains(w.folders.WatchList(), folder) && w.folders.Add(folder) == nil {
			found = true
		}
	}
	return found
}
