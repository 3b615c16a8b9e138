//go:build unix

package atomicfile

import (
	"errors"
	"io"
	"os"
	"strings"
	"testing"

	"golang.org/x/sys/unix"

	"github.com/terrain/terrain/internal/base/fixture"
)

// A limit on file size stands in for a full disk. The small file fails only when
// it is flushed, and the large one while its writer drops the error.
func TestFullDiskIsReported(t *testing.T) {
	enter(t, tree{"a": "old"})
	var before unix.Rlimit
	fixture.OK(t, unix.Getrlimit(unix.RLIMIT_FSIZE, &before))
	for _, size := range []int{bufferSize / 2, bufferSize * 2} {
		fixture.OK(t, unix.Setrlimit(unix.RLIMIT_FSIZE, &unix.Rlimit{Cur: bufferSize / 4, Max: before.Max}))
		err := writeOne(t.Context(), "a", func(w io.Writer) error {
			_, _ = w.Write(make([]byte, size))
			return nil
		})
		fixture.OK(t, unix.Setrlimit(unix.RLIMIT_FSIZE, &before))
		if !errors.Is(err, unix.EFBIG) || strings.Contains(err.Error(), "partial") {
			t.Errorf("%d bytes: got %v", size, err)
		}
	}
	wantTree(t, tree{"a": "old"})
}

func TestLinksAreWrittenThrough(t *testing.T) {
	enter(t, tree{"a": "old", "input": "precious"})
	for link, target := range map[string]string{"to-a": "a", "dangling": "b", "to-input": "input"} {
		fixture.OK(t, os.Symlink(target, link))
	}
	var b Batch
	b.Protect(fixture.Must(os.Stat("input")))
	stage(t, &b, "to-a", "one")
	stage(t, &b, "dangling", "two")
	wantRefusal(t, &b, "a", "two outputs")
	wantRefusal(t, &b, "to-input", "is an input")
	fixture.OK(t, b.Commit())
	wantTree(t, tree{"a": "one", "to-a": "one", "b": "two", "dangling": "two", "input": "precious", "to-input": "precious"})
}

func TestPermissionsAreKept(t *testing.T) {
	enter(t, tree{"a": "old"})
	for _, perm := range []os.FileMode{0o600, 0o666} {
		fixture.OK(t, os.Chmod("a", perm))
		err := writeOne(t.Context(), "a", text("new"))
		fixture.OK(t, err)
		info, err := os.Stat("a")
		fixture.OK(t, err)
		if info.Mode() != perm {
			t.Errorf("got %v, want %v", info.Mode(), perm)
		}
	}
}

func TestPipeIsNotReplaced(t *testing.T) {
	enter(t, nil)
	fixture.OK(t, unix.Mkfifo("pipe", 0o666))
	reader, err := os.OpenFile("pipe", os.O_RDONLY|unix.O_NONBLOCK, 0)
	fixture.OK(t, err)
	err = writeOne(t.Context(), "pipe", text("through"))
	fixture.OK(t, err)
	data, err := io.ReadAll(reader)
	fixture.OK(t, errors.Join(err, reader.Close()))
	if string(data) != "through" {
		t.Errorf("the pipe gave %q", data)
	}
}
