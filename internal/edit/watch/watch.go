// Package watch tells when files are saved.
//
// The system's events report a save at once. Polling catches the saves that raise no event: on NFS, SMB
// and FUSE, in a folder that cannot be watched, or once the system has run out of watches.
package watch

import (
	"context"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"sync"
	"time"

	"github.com/fsnotify/fsnotify"
)

// settle is how long a file must stay unchanged before a save is reported. Editors save in several steps.
const settle = 60 * time.Millisecond

// pollEvery is short enough to feel live, and long enough not to burden a file server.
const pollEvery = 500 * time.Millisecond

// A Watcher watches files by name, so it keeps working when a file or its folder is replaced.
type Watcher struct {
	folders *fsnotify.Watcher // nil if the system gives no events
	stop    context.CancelFunc

	mu      sync.Mutex
	stamps  map[string]stamp // by the paths that were added
	names   map[string]bool  // the resolved names by which events refer to those files
	changed chan struct{}    // closed, and replaced, at each change
}

// New returns a watcher of one file, to which more can be added.
func New(path string) (*Watcher, error) {
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		return nil, fmt.Errorf("%s is not a regular file, so it cannot be watched", path)
	}
	folders, _ := fsnotify.NewWatcher() // on failure, polling alone is used
	return start(folders, path), nil
}

func start(folders *fsnotify.Watcher, path string) *Watcher {
	ctx, stop := context.WithCancel(context.Background())
	w := &Watcher{
		folders: folders, stop: stop,
		stamps: map[string]stamp{}, names: map[string]bool{}, changed: make(chan struct{}),
	}
	w.Add(path)
	go w.run(ctx)
	return w
}

// Add watches a file, and the one that it links to. Neither the file nor its folder need exist.
func (w *Watcher) Add(path string) {
	w.subscribe(path)
	now := stampOf(path)
	w.mu.Lock()
	defer w.mu.Unlock()
	_, known := w.stamps[path]
	if !known {
		w.stamps[path] = now
	}
}

// subscribe asks for a file's events. Whatever fails here is left to the poll.
func (w *Watcher) subscribe(path string) {
	if w.folders == nil {
		return
	}
	paths := []string{path}
	if target, err := filepath.EvalSymlinks(path); err == nil {
		paths = append(paths, target)
	}
	for _, p := range paths {
		folder, err := filepath.EvalSymlinks(filepath.Dir(p))
		if err == nil {
			folder, err = filepath.Abs(folder)
		}
		if err == nil && w.folders.Add(folder) == nil {
			w.mu.Lock()
			w.names[filepath.Join(folder, filepath.Base(p))] = true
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
func (w *Watcher) Close() {
	w.stop()
	if w.folders != nil {
		_ = w.folders.Close() // nothing is left to watch either way
	}
}

func (w *Watcher) run(ctx context.Context) {
	var (
		events <-chan fsnotify.Event
		faults <-chan error
		still  <-chan time.Time
	)
	if w.folders != nil {
		events, faults = w.folders.Events, w.folders.Errors
	}
	ticker := time.NewTicker(pollEvery)
	defer ticker.Stop()
	for {
		select {
		case <-ctx.Done():
			return
		case event := <-events:
			w.mu.Lock()
			if w.names[event.Name] && event.Op != fsnotify.Chmod {
				still = time.After(settle)
			}
			w.mu.Unlock()
		case err := <-faults:
			if err != nil { // events were lost, and one may have been ours
				still = time.After(settle)
			}
		case <-ticker.C:
			if w.poll() {
				still = time.After(settle)
			}
		case <-still:
			w.poll() // updates the stamps, or the next poll would report this save again
			w.mu.Lock()
			close(w.changed)
			w.changed = make(chan struct{})
			w.mu.Unlock()
		}
	}
}

// poll reports whether any file has changed since it was last looked at.
func (w *Watcher) poll() (changed bool) {
	w.mu.Lock()
	stamps := maps.Clone(w.stamps) // a slow file server must not hold the lock
	w.mu.Unlock()
	for path, old := range stamps {
		now := stampOf(path)
		if now.equal(old) {
			continue
		}
		changed = true
		w.subscribe(path) // its folder may be new, or its link lead elsewhere
		w.mu.Lock()
		w.stamps[path] = now
		w.mu.Unlock()
	}
	return changed
}
