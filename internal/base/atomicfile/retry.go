package atomicfile

import (
	"errors"
	"io/fs"
	"math/rand/v2"
	"os"
	"runtime"
	"syscall"
	"time"
)

// A system renames and removes files, and retries after a transient failure. On Windows both fail while
// another process, such as a virus scanner or an engine's importer, has the file open.
type system struct {
	goos       string
	renameOnce func(from, to string) error
	removeOnce func(name string) error
	sleep      func(time.Duration)
}

// host is a variable so that tests can stand in for another system.
var host = system{runtime.GOOS, os.Rename, os.Remove, time.Sleep}

// patience is how long to keep retrying, as in Go's own tools (cmd/internal/robustio).
const patience = 2 * time.Second

// Windows's error codes, which package syscall names only there.
const (
	accessDenied     syscall.Errno = 5
	sharingViolation syscall.Errno = 32
)

func (s system) rename(from, to string) error {
	return s.retry(func() error { return s.renameOnce(from, to) }, func(err error) bool {
		// Windows and macOS sometimes report a file as missing while it is being renamed over.
		return s.inUse(err) || errors.Is(err, fs.ErrNotExist) && (s.goos == "windows" || s.goos == "darwin")
	})
}

func (s system) remove(name string) error {
	return s.retry(func() error { return s.removeOnce(name) }, s.inUse)
}

func (s system) inUse(err error) bool {
	return s.goos == "windows" && (errors.Is(err, accessDenied) || errors.Is(err, sharingViolation))
}

func (s system) retry(try func() error, mayPass func(error) bool) error {
	var waited time.Duration
	for {
		err := try()
		if err == nil || !mayPass(err) || waited >= patience {
			return err
		}
		// Pauses grow, with random jitter, so that two writers of one file fall out of step.
		pause := min(time.Millisecond+rand.N(waited+1), patience-waited)
		s.sleep(pause)
		waited += pause
	}
}
