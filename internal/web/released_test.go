package web

// This file is frozen. It speaks to the server in literal JSON, as a page or a script of the release does.

import (
	"bufio"
	"encoding/binary"
	"fmt"
	"image/png"
	"io"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"github.com/terrain/terrain/internal/base/fixture"
)

// call makes a request such as "GET /", and checks the status and the type of the reply.
func call(t *testing.T, server *httptest.Server, route, body string, status int, contentType string) *http.Response {
	t.Helper()
	method, path, _ := strings.Cut(route, " ")
	r := fixture.Must(http.NewRequestWithContext(t.Context(), method, server.URL+path, strings.NewReader(body)))
	response, err := server.Client().Do(r)
	fixture.OK(t, err)
	got := response.Header.Get("Content-Type")
	if response.StatusCode != status || !strings.HasPrefix(got, contentType) {
		t.Fatalf("%s %s: got %s as %q, want %d as %q", route, body, response.Status, got, status, contentType)
	}
	return response
}

func fetch(t *testing.T, server *httptest.Server, route, body string, status int, contentType string) string {
	t.Helper()
	response := call(t, server, route, body, status, contentType)
	defer response.Body.Close() //nolint:errcheck // only read
	return string(fixture.Must(io.ReadAll(response.Body)))
}

func wantJSON(t *testing.T, what, got, want string) {
	t.Helper()
	missing := fixture.MissingJSON(t, []byte(got), want)
	if len(missing) > 0 {
		t.Errorf("%s: the reply lacks %v: %.300s", what, missing, got)
	}
}

func releasedSnapshot(text string) string {
	return fmt.Sprintf(`{"text": %q, "revision": %q}`, text, revisionOf([]byte(text)))
}

func TestReleasedRoutesThatReplyInJSON(t *testing.T) {
	server := serve(t, presetFile(t))
	saving := fmt.Sprintf(`{"text": "seed: 2", "revision": %q}`, revisionOf([]byte(small)))
	for _, c := range []struct {
		route, body string
		status      int
		want        string
	}{
		{"GET /api/setup", "", 200, `{"name": "mine.yaml", "builtIn": false, "canSave": true, "presets": {},
			"file": ` + releasedSnapshot(small) + `, "schema": {"type": "object"}, "maps": ["height"],
			"downloads": [{"group": "Sets", "name": "build.zip"}]}`},
		{"POST /api/edit", `{"text": "a: 1", "action": "set", "path": "a", "value": "2"}`, 200, `{"text": "a: 2"}`},
		{"POST /api/edit", `{"text": "[a, b]", "action": "remove", "path": "0"}`, 200, `{"text": "[b]"}`},
		{"POST /api/edit", `{"text": "[a, b]", "action": "raise", "path": "1"}`, 200, `{"text": "[b, a]"}`},
		{"POST /api/save", saving, 200, releasedSnapshot("seed: 2")},
		{"POST /api/save", saving, 409, `{"message": "mine.yaml has changed on disk since the page read it"}`},
		{"POST /api/terrain", `{"text": "\nsed: 4"}`, 422, `{"line": 2, "key": "sed"}`},
	} {
		wantJSON(t, c.route, fetch(t, server, c.route, c.body, c.status, "application/json"), c.want)
	}
}

func TestReleasedPageAndEvents(t *testing.T) {
	server := serve(t, presetFile(t))
	fetch(t, server, "GET /", "", 200, "text/html")
	fetch(t, serve(t, "hills"), "GET /api/events", "", 204, "")

	events := call(t, server, "GET /api/events", "", 200, "text/event-stream")
	defer events.Body.Close() //nolint:errcheck // only read
	first := fixture.Must(bufio.NewReader(events.Body).ReadString('\n'))
	wantJSON(t, "the first event", strings.TrimPrefix(first, "data: "), releasedSnapshot(small))
}

func TestReleasedTerrainRoute(t *testing.T) {
	const asked = `{"text": "{size: [33, 17], extent: 800, elevation: [10, 10.5], seed: 7}", "side": 9}`
	body := fetch(t, serve(t, "hills"), "POST /api/terrain", asked, 200, "application/octet-stream")
	end := 4 + int(binary.LittleEndian.Uint32([]byte(body)))
	header := body[4:end]
	wantJSON(t, "terrain", header, `{"width": 9, "height": 5, "cell": 100, "preset": {"seed": 7}, "notes": []}`)
	for _, field := range []string{`"lowest":10`, `"highest":10`} {
		if !strings.Contains(header, field) {
			t.Errorf("no %s in %s", field, header)
		}
	}
	if end%4 != 0 || len(body)-end != 9*5*(4+4) {
		t.Errorf("%d bytes follow byte %d, want an aligned height and a colour for each sample", len(body)-end, end)
	}
}

func TestReleasedPictureRoute(t *testing.T) {
	server := serve(t, "hills")
	for asked, width := range map[string]int{
		`{"text": "size: 33", "kind": "slope", "side": 9}`:                                    9,
		`{"text": "size: 33", "kind": "preview", "side": 9, "set": ["preview.size=[12, 8]"]}`: 12,
	} {
		body := fetch(t, server, "POST /api/picture", asked, 200, "image/png")
		got := fixture.Must(png.DecodeConfig(strings.NewReader(body))).Width
		if got != width {
			t.Errorf("%s: the picture is %d wide, want %d", asked, got, width)
		}
	}
}

func TestReleasedDownloadRoute(t *testing.T) {
	const asked = `{"text": "size: 9", "name": "tarn", "kind": "terrain.glb"}`
	response := call(t, serve(t, "hills"), "POST /api/download", asked, 200, "application/octet-stream")
	defer response.Body.Close() //nolint:errcheck // only read
	got := response.Header.Get("Content-Disposition")
	if got != "attachment; filename=terrain.glb" {
		t.Errorf("the download is %q", got)
	}
	body := string(fixture.Must(io.ReadAll(response.Body)))
	if !strings.HasPrefix(body, "glTF") || !strings.Contains(body, `"tarn"`) {
		t.Errorf("want a GLB of an object named tarn, got %.400q", body)
	}
}
