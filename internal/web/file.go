package web

import (
	"cmp"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/terrain/terrain/heightmap/heightio"
	"github.com/terrain/terrain/internal/edit/amend"
	"github.com/terrain/terrain/internal/edit/watch"
	"github.com/terrain/terrain/presets"
)

// An openedFile is the preset or heightmap that the server serves.
type openedFile struct {
	input string
	// These four are zero for a built-in preset.
	path        string
	folder      *os.Root
	watcher     *watch.Watcher
	isHeightmap bool

	// saving serialises saves. It also guards changes, the command line's overrides, which the first save clears.
	saving  sync.Mutex
	changes amend.Changes
}

// A snapshot is the input as it is on disk.
type snapshot struct {
	Text string `json:"text"`
	// Revision is a hash of the file's text on disk, without the overrides.
	Revision string `json:"revision"`
}

func open(ctx context.Context, input string, changes amend.Changes) (*openedFile, error) {
	_, path, err := presets.Source(input)
	if err != nil {
		return nil, err
	}
	f := &openedFile{input: input, changes: changes, path: path}
	f.changes.Files = f
	if err := f.start(ctx); err != nil {
		f.close()
		return nil, err
	}
	return f, nil
}

func (f *openedFile) start(ctx context.Context) (err error) {
	if f.path != "" {
		f.folder, err = os.OpenRoot(filepath.Dir(f.path))
		if err != nil {
			return err
		}
		f.watcher, err = watch.New(f.path)
		if err != nil {
			return err
		}
		f.isHeightmap = amend.IsHeightmap(f.path)
	}
	// A broken preset is served, so that the page can show its error. Overrides that break a good preset fail here.
	if _, err := presets.Load(f.input); err == nil {
		if _, err := f.changes.Load(ctx, f.input); err != nil {
			return err
		}
	}
	_, err = f.read(ctx)
	return err
}

func (f *openedFile) close() {
	if f.folder != nil {
		_ = f.folder.Close() // only read
	}
	if f.watcher != nil {
		f.watcher.Close()
	}
}

// isYAML reports whether there is a file to save to.
func (f *openedFile) isYAML() bool {
	return f.path != "" && !f.isHeightmap
}

// id identifies the input. The browser stores unsaved text under it.
func (f *openedFile) id() string {
	if f.path == "" {
		return f.input
	}
	path, _ := filepath.Abs(f.path) // it has been opened
	return revisionOf([]byte(path))
}

// heightmaps lists the files in the preset's folder that a stamp or a layer may read.
func (f *openedFile) heightmaps() []string {
	names := []string{}
	if f.folder == nil {
		return names
	}
	readable, _ := heightio.Extensions()
	entries, _ := fs.ReadDir(f.folder.FS(), ".") // on failure the list is short, but the user can still type a name
	for _, entry := range entries {
		if entry.Type().IsRegular() && slices.Contains(readable, strings.ToLower(filepath.Ext(entry.Name()))) {
			names = append(names, entry.Name())
		}
	}
	return names
}

func revisionOf(text []byte) string { return fmt.Sprintf("%x", sha256.Sum256(text)) }

func (f *openedFile) read(ctx context.Context) (snapshot, error) {
	f.saving.Lock()
	defer f.saving.Unlock()
	text, _, err := presets.Source(f.input)
	if err != nil {
		return snapshot{}, err
	}
	s := snapshot{string(text), revisionOf(text)}
	changed, err := f.changes.Write(ctx, s.Text, cmp.Or(f.path, f.input))
	if err == nil {
		s.Text = changed
	}
	return s, err
}

var errNoFolder = errors.New("a built-in preset has no folder for other files; save it first")

// Open implements fs.FS for the files that layers import. It opens nothing outside the
// preset's folder, and watches each file for changes.
func (f *openedFile) Open(name string) (fs.File, error) {
	if f.folder == nil {
		return nil, errNoFolder
	}
	info, err := f.folder.Stat(name)
	if err == nil && !info.Mode().IsRegular() {
		return nil, errors.New(name + " is not a regular file") // opening a pipe would hang
	}
	if err == nil || errors.Is(err, fs.ErrNotExist) {
		f.watcher.Add(filepath.Join(f.folder.Name(), name))
	}
	return f.folder.FS().Open(name)
}
