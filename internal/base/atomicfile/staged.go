package atomicfile

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"strings"
)

// A staged file waits under a hidden name to replace its destination.
type staged struct {
	path string   // the destination as the caller named it
	dest string   // the destination, resolved
	temp string   // empty if there is no such file
	held *os.File // keeps RemoveStale away for as long as this process lives
}

// stagingName matches a staging file's name, and captures its stem.
var stagingName = regexp.MustCompile(`(?s)^\.(.*)\.[0-9a-f]{16}\.partial$`)

// stem returns as much of a file's name as fits into a staging name, within the
// 255 bytes that file systems allow.
func stem(path string) string {
	name := filepath.Base(path)
	return strings.ToValidUTF8(name[:min(len(name), 200)], "")
}

func (s *staged) newName() string {
	return filepath.Join(filepath.Dir(s.dest), fmt.Sprintf(".%s.%016x.partial", stem(s.dest), rand.Uint64()))
}

// create opens a new staging file with the permissions of old, which may be nil.
func (s *staged) create(old fs.FileInfo) (*os.File, error) {
	perm := fs.FileMode(0o666)
	if old != nil {
		perm = old.Mode().Perm()
	}
	name := s.newName()
	file, err := os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, perm)
	if err != nil {
		return nil, err
	}
	s.temp = name
	if old != nil {
		_ = file.Chmod(perm) // undoes the umask; not every file system has permissions
	}
	// RemoveStale may have removed the file between its creation and the hold.
	if s.held, err = hold(name); err == nil {
		_, err = os.Stat(name)
	}
	if errors.Is(err, fs.ErrNotExist) {
		_ = file.Close()
		s.remove()
		return nil, err
	}
	return file, nil
}

// keepCurrent backs up the file that is at the destination now, if there is one.
// The destination stays in place, so being killed here loses nothing.
func (s *staged) keepCurrent() error {
	if name := s.newName(); os.Link(s.dest, name) == nil {
		s.temp = name
		if canRenameOpen {
			s.held, _ = hold(name)
		}
		return nil
	}
	// Not every file system has hard links.
	current, err := os.Open(s.dest)
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	} else if err != nil {
		return err
	}
	defer current.Close() //nolint:errcheck // only read
	info, err := current.Stat()
	if err != nil {
		return err
	}
	file, err := s.create(info)
	if err != nil {
		return err
	}
	_, err = fill(context.Background(), file, false, func(w io.Writer) error {
		_, err := io.Copy(w, current)
		return err
	})
	return err
}

// restore returns the destination to what keepCurrent found.
func (s *staged) restore() error {
	if s.temp == "" {
		return host.remove(s.dest)
	}
	if err := s.rename(); err != nil {
		err = fmt.Errorf("%s: the earlier file could not be put back, and is kept as %s: %w", s.path, s.temp, cause(err))
		s.temp = ""
		return err
	}
	return nil
}

func (s *staged) rename() error {
	if !canRenameOpen {
		s.release()
	}
	if err := host.rename(s.temp, s.dest); err != nil {
		return err
	}
	s.temp = ""
	return nil
}

func (s *staged) remove() {
	s.release()
	if s.temp != "" {
		_ = host.remove(s.temp) // at worst it is left for RemoveStale
		s.temp = ""
	}
}

func (s *staged) release() {
	if s.held != nil {
		_ = s.held.Close()
		s.held = nil
	}
}
