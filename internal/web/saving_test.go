package web

import (
	"encoding/json"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/terrain/terrain/internal/base/fixture"
)

// startingPoint is the part of the setup that changes with the file.
type startingPoint struct {
	Name               string
	CanSave            bool
	File               snapshot
	Heightmaps, Stamps []string
}

func setupOf(t *testing.T, server *httptest.Server) (setup startingPoint) {
	t.Helper()
	fixture.OK(t, json.Unmarshal([]byte(fetch(t, server, "GET /api/setup", "", 200, "")), &setup))
	return setup
}

func TestFlagsDoNotUndoWhatThePageSaved(t *testing.T) {
	server := serve(t, presetFile(t), "seed=9")
	ask(t, server, "save", request{Text: "seed: 5\n", Revision: setupOf(t, server).File.Revision})
	if got := setupOf(t, server).File.Text; got != "seed: 5\n" {
		t.Errorf("after a reload the page has %q", got)
	}
}

func TestABuiltInPresetIsSavedInANewFolder(t *testing.T) {
	home := t.TempDir()
	writeFile(t, filepath.Join(home, "own.asc"), "ncols 2 nrows 2 cellsize 10 1 2 3 4\n")
	fixture.OK(t, os.Mkdir(filepath.Join(home, "taken"), 0o777))
	server := serveFrom(t, home, "hills", "seed=9")
	for _, name := range []string{"", ".", "..", "../up", "a/b", `a\b`, "c:", "taken", strings.Repeat("a", 300)} {
		if status, body := ask(t, server, "create", request{Name: name, Text: small}); status != 422 {
			t.Errorf("the name %q got status %d: %s", name, status, body)
		}
	}
	if status, body := ask(t, server, "create", request{Name: "my glen", Text: small}); status != 200 {
		t.Fatal(body)
	}
	got, saved := setupOf(t, server), readFile(t, filepath.Join(home, "my glen", "my glen.yaml"))
	if got.Name != "my glen.yaml" || !got.CanSave || got.File.Text != small || saved != small {
		t.Errorf("saved %q, and the page has %+v", saved, got)
	}
	for _, file := range []string{"own.asc", "../own.asc"} {
		if status, _ := ask(t, server, "terrain", request{Text: "layers: [{file: " + file + "}]"}); status == 200 {
			t.Errorf("%s was read from the working folder", file)
		}
	}
	ask(t, server, "create", request{Name: "another", Text: small})
	if entries := fixture.Must(os.ReadDir(home)); len(entries) != 3 {
		t.Errorf("the working folder holds %v", entries)
	}
}

func TestAHeightmapsPresetIsSavedBesideIt(t *testing.T) {
	other := presetFile(t)
	path := filepath.Join(filepath.Dir(other), "a.asc")
	writeFile(t, path, "ncols 2\nnrows 2\nxllcorner 0\nyllcorner 0\ncellsize 10\n1 2 3 4\n")
	server := serve(t, path)
	text := setupOf(t, server).File.Text
	if status, _ := ask(t, server, "create", request{Name: "mine", Text: text}); status == 200 {
		t.Errorf("another preset became %q", readFile(t, other))
	}
	ask(t, server, "create", request{Name: "a_0.5m", Text: text})
	if status, body := ask(t, server, "terrain", request{Text: text}); status != 200 {
		t.Error(body)
	}
	if got := readFile(t, filepath.Join(filepath.Dir(path), "a_0.5m.yaml")); got != text {
		t.Errorf("saved %q, want %q", got, text)
	}
}

func TestReadyMadeStampsAreWrittenBesideThePreset(t *testing.T) {
	path := presetFile(t)
	server := serve(t, path)
	names := setupOf(t, server).Stamps
	if len(names) < 2 {
		t.Fatalf("the stamps are %v", names)
	}
	for _, name := range names {
		if status, body := ask(t, server, "stamp", request{Name: name}); status != 200 {
			t.Fatalf("%s: %s", name, body)
		}
		text := "{size: 9, extent: 90, elevation: [10, 11], features: [{stamp: {file: " + name +
			", center: [45, 45], width: 80, height: 30}}]}"
		var got struct {
			Highest float64
			Notes   []string
		}
		_, body := ask(t, server, "terrain", request{Text: text, Side: 9})
		unpack(t, body, &got)
		if got.Highest < 25 || len(got.Notes) > 0 {
			t.Errorf("%s, 30 m high on ground at 10 m, gave %+v", name, got)
		}
	}
	own := filepath.Join(filepath.Dir(path), names[0])
	writeFile(t, own, "mine")
	ask(t, server, "stamp", request{Name: names[0]})
	if got := readFile(t, own); got != "mine" {
		t.Error("a stamp replaced a file of its name")
	}
	if status, _ := ask(t, server, "stamp", request{Name: "../" + names[1]}); status != http.StatusNotFound {
		t.Errorf("an unknown stamp got status %d", status)
	}
	if entries := fixture.Must(os.ReadDir(filepath.Dir(path))); len(entries) != 1+len(names) {
		t.Errorf("the folder holds %v", entries)
	}
}
