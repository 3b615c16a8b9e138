package web

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestSideFilesAreReadAfreshAndOnlyFromTheFolder(t *testing.T) {
	outside, folder := t.TempDir(), t.TempDir()
	writeFile(t, filepath.Join(folder, "own.asc"), "ncols 2 nrows 2 cellsize 10 1 2 3 4\n")
	writeFile(t, filepath.Join(folder, "mine.yaml"), small)
	server := serve(t, filepath.Join(folder, "mine.yaml"))
	heights := func(file string) (int, string) {
		return ask(t, server, "download", request{Text: "layers: [{file: " + file + "}]", Kind: "height.asc"})
	}
	const depths = "EPSG:5715"
	if _, body := heights("own.asc"); !strings.Contains(body, "\n3 4") {
		t.Errorf("got %q", body)
	}
	side := filepath.Join(folder, "own.prj")
	writeFile(t, side, depths)
	if _, body := heights("own.asc"); !strings.Contains(body, "\n-3 -4") {
		t.Errorf("a new .prj was not read: %q", body)
	}
	for _, file := range []string{"[own.asc, ../own.asc]", "../own.zip/own.asc"} {
		if status, body := heights(file); status == 200 || !strings.Contains(body, "outside the preset's folder") {
			t.Errorf("%s: status %d: %q", file, status, body)
		}
	}

	writeFile(t, filepath.Join(outside, "secret.prj"), depths)
	if os.Remove(side) != nil || os.Symlink(filepath.Join(outside, "secret.prj"), side) != nil {
		t.Skip("no links here")
	}
	if status, body := heights("own.asc"); status == 200 {
		t.Errorf("a link led out of the folder: %q", body)
	}
}
