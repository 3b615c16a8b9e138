// Package watch tells when files are saved.
package watch

import (
	"context"
	"path/filepath"
	"sync"
	"time"

	"github.com/fsnotify/fsnotify"
)

// settle is how long a file must lie still. Editors save in several steps.
const settle = 60 * time.Millisecond

// A Watcher follows files by name, through their being replaced.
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
			w.mu.Lock()
			w.files[filepath.Join(folder, filepath.Base(p))] = true
			w.mu.Unlock()
			_ = w.folders.Add(folder)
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
		case <-still:
			w.mu.Lock()
			close(w.changed)
			w.changed = make(chan struct{})
			w.mu.Unlock()
		}
	}
}
