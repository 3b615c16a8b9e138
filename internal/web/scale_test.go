package web

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/terrain/terrain/internal/base/fixture"
	"github.com/terrain/terrain/internal/edit/amend"
)

func TestThePageStartsFromAResizedImport(t *testing.T) {
	path := filepath.Join(t.TempDir(), "a.asc")
	const grid = "ncols 2\nnrows 2\nxllcorner 0\nyllcorner 0\ncellsize 10\n1 2 3 4\n"
	fixture.OK(t, os.WriteFile(path, []byte(grid), 0o666))
	server := serveChanged(t, path, amend.Changes{Resize: new(100.0)})
	setup := setupOf(t, server)
	if want := "layers:\n  - file: \"a.asc\"\nelevation: [10, 40]\nextent: 100\n"; setup.File.Text != want {
		t.Errorf("got %q, want %q", setup.File.Text, want)
	}
}

func TestTheControlOfTheCellBeatsTheSize(t *testing.T) {
	edit := request{Text: "size: 65\nextent: 640\n", Action: "set", Path: "cell", Value: "5"}
	if _, body := ask(t, serve(t, "hills"), "edit", edit); body != `{"text":"extent: 640\ncell: 5\n"}`+"\n" {
		t.Errorf("got %s", body)
	}
}
