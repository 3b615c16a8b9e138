package atomicfile

import (
	"context"
	"errors"
	"io"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	"github.com/terrain/terrain/internal/base/fixture"
)

var errBroken = errors.New("broken")

func text(s string) func(io.Writer) error {
	return func(w io.Writer) error {
		_, err := io.WriteString(w, s)
		return err
	}
}

func stage(t *testing.T, b *Batch, path, content string) {
	t.Helper()
	size, err := b.Write(t.Context(), path, text(content))
	if err != nil || size != int64(len(content)) {
		t.Fatalf("wrote %d of %d bytes: %v", size, len(content), err)
	}
}

// A tree is the content of each file by its path. A folder's path ends in a slash.
type tree map[string]string

// enter creates a folder with the given files, and makes it the working folder.
func enter(t *testing.T, files tree) {
	t.Chdir(t.TempDir())
	for name, content := range files {
		fixture.OK(t, os.WriteFile(name, []byte(content), 0o666))
	}
}

func wantTree(t *testing.T, want tree) {
	t.Helper()
	got := tree{}
	fixture.OK(t, fs.WalkDir(os.DirFS("."), ".", func(path string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil || path == ".":
		case entry.IsDir():
			got[path+"/"] = ""
		default:
			var data []byte
			data, err = os.ReadFile(path)
			got[path] = string(data)
		}
		return err
	}))
	if !maps.Equal(got, want) {
		t.Errorf("the folder holds %.40q, want %.40q", got, want)
	}
}

func wantRefusal(t *testing.T, b *Batch, path, reason string) {
	t.Helper()
	_, err := b.Write(t.Context(), path, text("new"))
	if err == nil || !strings.HasPrefix(err.Error(), path+": ") || !strings.Contains(err.Error(), reason) {
		t.Errorf("got %v, want %q and %q", err, path, reason)
	}
}

func TestFilesAppearTogether(t *testing.T) {
	enter(t, tree{"a": "old"})
	long := strings.Repeat("é", 127)
	b := Batch{Sync: true}
	stage(t, &b, "a", "new")
	stage(t, &b, "deep/er/b", "")
	stage(t, &b, long, "long")
	if data, _ := os.ReadFile("a"); string(data) != "old" {
		t.Errorf("before Commit, a is %q", data)
	}
	fixture.OK(t, b.Commit())
	b.Discard()
	wantTree(t, tree{"a": "new", "deep/": "", "deep/er/": "", "deep/er/b": "", long: "long"})
}

func TestDiscardLeavesNoTrace(t *testing.T) {
	enter(t, tree{"a": "old"})
	var b Batch
	stage(t, &b, "a", "new")
	stage(t, &b, "deep/er/b", "new")
	b.Discard()
	wantTree(t, tree{"a": "old"})
}

func TestFailedWriteLeavesNoTrace(t *testing.T) {
	enter(t, tree{"a": "old"})
	for _, path := range []string{"a", "deep/b"} {
		err := writeOne(t.Context(), path, func(w io.Writer) error {
			_, _ = w.Write(make([]byte, 2*bufferSize))
			return errBroken
		})
		if !errors.Is(err, errBroken) {
			t.Errorf("%s: got %v", path, err)
		}
	}
	wantTree(t, tree{"a": "old"})
}

func TestFailedFileIsNotCommitted(t *testing.T) {
	enter(t, tree{"a": "old"})
	var b Batch
	if _, err := b.Write(t.Context(), "a", func(io.Writer) error { return errBroken }); err == nil {
		t.Error("the failure was not reported")
	}
	stage(t, &b, "b", "new")
	fixture.OK(t, b.Commit())
	wantTree(t, tree{"a": "old", "b": "new"})
}

func TestInterruptLeavesNoTrace(t *testing.T) {
	enter(t, tree{"a": "old"})
	ctx, cancel := context.WithCancel(t.Context())
	err := writeOne(ctx, "a", func(w io.Writer) error {
		fixture.OK(t, text("begun")(w))
		cancel()
		if text("more")(w) == nil {
			t.Error("the writer outlived its context")
		}
		return nil
	})
	if !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
	wantTree(t, tree{"a": "old"})
}

func TestFailedCommitPutsEarlierFilesBack(t *testing.T) {
	for _, order := range [][]string{{"a", "b", "blocked"}, {"a", "blocked", "b"}} {
		enter(t, tree{"a": "old"})
		var b Batch
		for _, path := range order {
			stage(t, &b, path, "new")
		}
		fixture.OK(t, os.MkdirAll("blocked/full", 0o777))
		if err := b.Commit(); err == nil || !strings.HasPrefix(err.Error(), "blocked: ") || strings.Contains(err.Error(), "partial") {
			t.Errorf("%v: got %v", order, err)
		}
		wantTree(t, tree{"a": "old", "blocked/": "", "blocked/full/": ""})
	}
}

func TestRefusals(t *testing.T) {
	enter(t, tree{"input": "precious"})
	fixture.OK(t, os.Link("input", "twin"))
	fixture.OK(t, os.Mkdir("folder", 0o777))
	absolute, err := filepath.Abs("input")
	fixture.OK(t, err)

	var b Batch
	b.Protect(fixture.Must(os.Stat("input")))
	stage(t, &b, "once", "first")
	for _, path := range []string{"input", "./input", "folder/../input", "missing/../input", "twin", absolute} {
		wantRefusal(t, &b, path, "is an input")
	}
	wantRefusal(t, &b, "./once", "two outputs")
	wantRefusal(t, &b, "folder", "is a folder")
	wantRefusal(t, &b, "missing/../folder", "is a folder")
	wantRefusal(t, &b, "missing/", "not a file name")
	fixture.OK(t, b.Commit())
	wantTree(t, tree{"input": "precious", "twin": "precious", "folder/": "", "once": "first"})
}

func TestRivalsLeaveOneWholeFile(t *testing.T) {
	enter(t, nil)
	var rivals sync.WaitGroup
	for _, letter := range "abcdef" {
		rivals.Go(func() {
			for range 10 {
				err := writeOne(t.Context(), "out/a", text(strings.Repeat(string(letter), 2*bufferSize)))
				if err := errors.Join(err, RemoveStale("out", isA)); err != nil {
					t.Error(err)
				}
			}
		})
	}
	rivals.Wait()
	data, err := os.ReadFile("out/a")
	fixture.OK(t, err)
	wantTree(t, tree{"out/": "", "out/a": strings.Repeat(string(data[:1]), 2*bufferSize)})
}

func TestRemoveStaleSparesAllElse(t *testing.T) {
	const suffix = ".0123456789abcdef.partial"
	spared := tree{".other" + suffix: "not asked for", ".a.partial": "not ours"}
	enter(t, spared)
	fixture.OK(t, os.WriteFile(".a"+suffix, []byte("of a killed process"), 0o666))
	var live Batch
	stage(t, &live, "a", "new")
	fixture.OK(t, errors.Join(RemoveStale(".", isA), RemoveStale("missing", isA)))
	fixture.OK(t, live.Commit())
	spared["a"] = "new"
	wantTree(t, spared)
}

func isA(name string) bool { return name == "a" }

func writeOne(ctx context.Context, path string, write func(io.Writer) error) error {
	var b Batch
	defer b.Discard()
	if _, err := b.Write(ctx, path, write); err != nil {
		return err
	}
	return b.Commit()
}
