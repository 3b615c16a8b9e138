package watch

import (
	"os"
	"path/filepath"
	"runtime"
	"testing"
	"time"

	"github.com/terrain/terrain/internal/base/fixture"
)

func save(t *testing.T, path, text string) {
	t.Helper()
	fixture.OK(t, os.MkdirAll(filepath.Dir(path), 0o777))
	fixture.OK(t, os.WriteFile(path, []byte(text), 0o666))
}

func watching(t *testing.T) (w *Watcher, path string) {
	path = filepath.Join(t.TempDir(), "a.yaml")
	save(t, path, "seed: 1")
	w = fixture.Must(New(path))
	t.Cleanup(w.Close)
	return w, path
}

func await(t *testing.T, w *Watcher, change func()) {
	t.Helper()
	changed, stop := w.UntilChange(t.Context())
	defer stop()
	change()
	select {
	case <-changed.Done():
	case <-time.After(time.Minute):
		t.Fatal("the change went unseen")
	}
}

func TestASaveThatSendsNoEventIsSeen(t *testing.T) {
	t.Parallel()
	w, path := watching(t)
	// A write through a hard link raises no event in the file's own folder, just like a write from another machine.
	link := filepath.Join(t.TempDir(), "link")
	fixture.OK(t, os.Link(path, link))
	await(t, w, func() { save(t, link, "seed: 22") })
}

func TestAFileInAFolderThatIsYetToBeMadeIsSeen(t *testing.T) {
	t.Parallel()
	w, path := watching(t)
	later := filepath.Join(filepath.Dir(path), "not", "yet", "h.asc")
	w.Add(later)
	await(t, w, func() { save(t, later, "1") })
}

func TestWhatIsNotAFileIsRefused(t *testing.T) {
	if w, err := New(os.DevNull); err == nil {
		w.Close()
		t.Error("a device is said to be watched")
	}
}

func TestWatchingNeedsNoEventsAtAll(t *testing.T) {
	t.Parallel()
	path := filepath.Join(t.TempDir(), "a.yaml")
	w := start(nil, path)
	defer w.Close()
	await(t, w, func() { save(t, path, "seed: 1") })
	await(t, w, func() { fixture.OK(t, os.Remove(path)) })
}

func TestASaveIsReportedOnce(t *testing.T) {
	w, path := watching(t)
	save(t, path+"~", "seed: 22")
	await(t, w, func() { fixture.OK(t, os.Rename(path+"~", path)) })
	if w.poll() {
		t.Error("the poll would report it again")
	}
}

func TestASaveOfTheSameSizeAndTimeIsToldApart(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("files are not read there")
	}
	path := filepath.Join(t.TempDir(), "a.yaml")
	saved := func(text string) stamp {
		save(t, path, text)
		fixture.OK(t, os.Chtimes(path, time.Time{}, time.Unix(1e9, 0)))
		return stampOf(path)
	}
	first := saved("seed: 1")
	if !first.equal(saved("seed: 1")) || first.equal(saved("seed: 2")) {
		t.Error("stamps do not follow the content")
	}
}
