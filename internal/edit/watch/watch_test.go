package watch

import (
	"context"
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/terrain/terrain/internal/base/fixture"
)

func TestEveryWayOfSavingIsSeen(t *testing.T) {
	folder := filepath.Join(t.TempDir(), "presets")
	path := filepath.Join(folder, "a.yaml")
	write := func(path string) {
		fixture.OK(t, os.MkdirAll(folder, 0o777))
		fixture.OK(t, os.WriteFile(path, []byte("seed: 1"), 0o666))
	}
	write(path)
	w := fixture.Must(New(path))
	defer w.Close()
	seen := func(what string, change func()) {
		t.Helper()
		changed, stop := w.UntilChange(context.Background())
		defer stop()
		change()
		select {
		case <-changed.Done():
		case <-time.After(time.Minute):
			t.Fatalf("%s went unseen", what)
		}
	}
	seen("a write", func() { write(path) })
	seen("a rename", func() {
		write(path + "~")
		fixture.OK(t, os.Rename(path+"~", path))
	})
	seen("removing the folder", func() { fixture.OK(t, os.RemoveAll(folder)) })
	seen("the folder's return", func() { write(path) })
	seen("a later write", func() { write(path) })
}
