// Package atomicfile writes files so that a failed or interrupted run leaves
// the earlier files whole and no partial ones.
//
// Each file is staged under a hidden name beside its destination and renamed
// into place. Several processes may write one path at once: the last to commit
// wins, and a reader only ever sees a whole file.
package atomicfile

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"slices"
	"sync"
)

// A Batch is a set of files that appear together or not at all. The zero value
// is ready to use. Write and Protect may be called from many goroutines; Commit
// and Discard come after they have returned, and leave the batch empty.
type Batch struct {
	// Sync makes files reach the disk before they are renamed, so that they
	// also survive a power cut.
	Sync bool

	mu      sync.Mutex
	inputs  []fs.FileInfo
	claimed map[string]bool
	files   []*staged
	folders []string // made by this batch, parents first
}

// Protect makes it an error, from now on, to write to these files under any name.
func (b *Batch) Protect(inputs ...fs.FileInfo) {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.inputs = append(b.inputs, inputs...)
}

// Write stages what write produces as the file path, and makes any missing
// folders. The writer is buffered, and fails once ctx ends. Errors begin with
// path.
//
// A symbolic link is written through. A device or pipe cannot be replaced, so it
// is written at once.
func (b *Batch) Write(ctx context.Context, path string, write func(io.Writer) error) (size int64, err error) {
	if size, err = b.stage(ctx, path, write); err != nil {
		return 0, named(path, err)
	}
	return size, nil
}

func (b *Batch) stage(ctx context.Context, path string, write func(io.Writer) error) (int64, error) {
	if err := ctx.Err(); err != nil {
		return 0, err
	}
	old, err := os.Stat(path)
	if errors.Is(err, fs.ErrNotExist) {
		// Stat fails on "missing/../file", yet writing there would reach an existing file.
		if dest, resolveErr := resolve(path); resolveErr == nil {
			old, err = os.Stat(dest)
		}
	}
	switch {
	case errors.Is(err, fs.ErrNotExist):
	case err != nil:
		return 0, cause(err)
	case old.IsDir():
		return 0, errors.New("is a folder")
	case !old.Mode().IsRegular():
		device, err := os.OpenFile(path, os.O_WRONLY, 0)
		if err != nil {
			return 0, cause(err)
		}
		return fill(ctx, device, false, write)
	}

	s, file, err := b.begin(path, old)
	if err != nil {
		return 0, cause(err)
	}
	size, err := fill(ctx, file, b.Sync, write)
	if err != nil {
		b.abandon(s)
	}
	return size, err
}

// begin claims path and opens its staging file. old is the file there now, if any.
func (b *Batch) begin(path string, old fs.FileInfo) (*staged, *os.File, error) {
	b.mu.Lock()
	defer b.mu.Unlock()
	if slices.ContainsFunc(b.inputs, func(input fs.FileInfo) bool { return os.SameFile(input, old) }) {
		return nil, nil, errors.New("is an input, and will not be overwritten; choose another output")
	}
	dest, err := resolve(path)
	if err != nil {
		return nil, nil, err
	}
	if b.claimed[dest] {
		return nil, nil, errors.New("two outputs would be written to this one file")
	}
	// Another process that discards its batch may remove a folder that both need, so retry.
	for retries := 3; ; retries-- {
		var file *os.File
		s := &staged{path: path, dest: dest}
		if err = b.makeParents(dest); err == nil {
			file, err = s.create(old)
		}
		if err == nil {
			if b.claimed == nil {
				b.claimed = map[string]bool{}
			}
			b.claimed[dest] = true
			b.files = append(b.files, s)
			return s, file, nil
		}
		if retries == 0 || !errors.Is(err, fs.ErrNotExist) {
			return nil, nil, err
		}
	}
}

func (b *Batch) abandon(s *staged) {
	s.remove()
	b.mu.Lock()
	defer b.mu.Unlock()
	delete(b.claimed, s.dest)
	b.files = slices.DeleteFunc(b.files, func(other *staged) bool { return other == s })
}

// WriteBytes is like [Batch.Write] for data in memory.
func (b *Batch) WriteBytes(ctx context.Context, path string, data []byte) (size int64, err error) {
	return b.Write(ctx, path, func(w io.Writer) error {
		_, err := w.Write(data)
		return err
	})
}

// Commit moves every staged file into place. If one cannot be moved, it puts
// the earlier files back and discards the batch.
func (b *Batch) Commit() error {
	defer b.Discard()
	b.mu.Lock()
	defer b.mu.Unlock()

	var backups []*staged
	defer func() {
		for _, backup := range backups {
			backup.remove()
		}
	}()
	for i, s := range b.files {
		var err error
		backup := &staged{path: s.path, dest: s.dest}
		if i < len(b.files)-1 { // the last file needs no backup, as nothing can fail after it
			err = backup.keepCurrent()
		}
		backups = append(backups, backup)
		if err == nil {
			err = s.rename()
		}
		if err != nil {
			err = named(s.path, cause(err))
			for _, backup := range backups[:i] {
				err = errors.Join(err, backup.restore())
			}
			return err
		}
	}
	if b.Sync {
		syncFolders(b.files)
	}
	b.folders = nil
	return nil
}

// Discard removes the staged files and the folders made for them. After Commit
// it does nothing, so it can be deferred.
func (b *Batch) Discard() {
	b.mu.Lock()
	defer b.mu.Unlock()
	for _, s := range b.files {
		s.remove()
	}
	for _, folder := range slices.Backward(b.folders) {
		_ = host.remove(folder) // fails, as it should, if someone else has put a file there
	}
	b.files, b.folders, b.claimed = nil, nil, nil
}

func named(path string, err error) error { return fmt.Errorf("%s: %w", path, err) }

// cause strips the name of a staging file, which means nothing to the user,
// from an error of package os.
func cause(err error) error {
	if e, ok := errors.AsType[*fs.PathError](err); ok {
		return e.Err
	}
	if e, ok := errors.AsType[*os.LinkError](err); ok {
		return e.Err
	}
	return err
}
