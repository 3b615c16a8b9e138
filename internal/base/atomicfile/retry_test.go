package atomicfile

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"syscall"
	"testing"
	"time"

	"github.com/terrain/terrain/internal/base/fixture"
)

// busyWindows makes every rename and remove fail three times before it works. A rename onto locked always fails.
func busyWindows(t *testing.T, locked string) {
	original, tries := host, map[string]int{}
	t.Cleanup(func() { host = original })
	busy := func(name string) bool {
		tries[name]++
		return tries[name]%4 != 0
	}
	host = system{
		goos: "windows",
		renameOnce: func(from, to string) error {
			if busy(to) || filepath.Base(to) == locked {
				return &os.LinkError{Op: "rename", Old: from, New: to, Err: accessDenied}
			}
			return os.Rename(from, to)
		},
		removeOnce: func(name string) error {
			if busy(name) {
				return &fs.PathError{Op: "remove", Path: name, Err: sharingViolation}
			}
			return os.Remove(name)
		},
		sleep: func(time.Duration) {},
	}
}

func TestACommitWaitsForFilesInUse(t *testing.T) {
	enter(t, tree{"a": "old", "b": "old"})
	busyWindows(t, "")
	var b Batch
	stage(t, &b, "a", "new")
	stage(t, &b, "b", "new")
	fixture.OK(t, b.Commit())
	wantTree(t, tree{"a": "new", "b": "new"})
}

func TestUndoingACommitWaitsForFilesInUse(t *testing.T) {
	enter(t, tree{"a": "old", "locked": "old"})
	busyWindows(t, "locked")
	var b Batch
	for _, path := range []string{"a", "folder/added", "locked"} {
		stage(t, &b, path, "new")
	}
	if err := b.Commit(); !errors.Is(err, accessDenied) {
		t.Errorf("got %v, want the lasting failure", err)
	}
	wantTree(t, tree{"a": "old", "locked": "old"})
}

func TestOnlyFailuresThatMayPassAreWaitedFor(t *testing.T) {
	for _, c := range []struct {
		goos           string
		err            error
		rename, remove time.Duration
	}{
		{"windows", sharingViolation, patience, patience},
		{"windows", accessDenied, patience, patience},
		{"windows", fs.ErrNotExist, patience, 0},
		{"windows", syscall.ENOSPC, 0, 0},
		{"darwin", syscall.ENOENT, patience, 0},
		{"linux", syscall.ENOENT, 0, 0},
		{"linux", accessDenied, 0, 0}, // the same number means something else
	} {
		var slept time.Duration
		s := system{
			goos:       c.goos,
			renameOnce: func(string, string) error { return c.err },
			removeOnce: func(string) error { return c.err },
			sleep:      func(d time.Duration) { slept += d },
		}
		if err := s.rename("a", "b"); !errors.Is(err, c.err) || slept != c.rename {
			t.Errorf("%s, %v: a rename gave %v after pauses of %v", c.goos, c.err, err, slept)
		}
		slept = 0
		if err := s.remove("a"); !errors.Is(err, c.err) || slept != c.remove {
			t.Errorf("%s, %v: a remove gave %v after pauses of %v", c.goos, c.err, err, slept)
		}
	}
}
