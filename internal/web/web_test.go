package web

import (
	"archive/zip"
	"bufio"
	"bytes"
	"context"
	"encoding/binary"
	"encoding/json"
	"fmt"
	"io"
	"io/fs"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
	"time"

	"github.com/terrain/terrain/internal/base/fixture"
	"github.com/terrain/terrain/internal/edit/amend"
	"github.com/terrain/terrain/pipeline"
	"github.com/terrain/terrain/presets"
)

func serve(t testing.TB, input string, overrides ...string) *httptest.Server {
	return serveChanged(t, input, amend.Changes{Overrides: overrides})
}

func serveChanged(t testing.TB, input string, changes amend.Changes) *httptest.Server {
	return listen(t, fixture.Must(New(t.Context(), input, changes)))
}

// serveFrom serves as if the command had been run in a folder.
func serveFrom(t testing.TB, folder, input string, overrides ...string) *httptest.Server {
	s := fixture.Must(New(t.Context(), input, amend.Changes{Overrides: overrides}))
	s.workingFolder = folder
	return listen(t, s)
}

func listen(t testing.TB, s *Server) *httptest.Server {
	server := httptest.NewServer(s)
	t.Cleanup(func() { server.CloseClientConnections(); server.Close(); s.Close() })
	return server
}

func writeFile(t testing.TB, path, text string) {
	t.Helper()
	if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
}

func readFile(t testing.TB, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

func written(t *testing.T, input, name string, write func(*pipeline.Terrain, context.Context, string) ([]pipeline.File, error)) string {
	t.Helper()
	p, err := presets.Load(input)
	fixture.OK(t, err)
	path := filepath.Join(t.TempDir(), name)
	_, err = write(fixture.Must(pipeline.New(t.Context(), p, pipeline.Options{})), t.Context(), path)
	fixture.OK(t, err)
	return readFile(t, path)
}

func try(ctx context.Context, server *httptest.Server, route string, r request, headers ...string) (status int, body string, err error) {
	data, _ := json.Marshal(r)
	req, _ := http.NewRequestWithContext(ctx, http.MethodPost, server.URL+"/api/"+route, bytes.NewReader(data))
	for i := 0; i < len(headers); i += 2 {
		if req.Header.Set(headers[i], headers[i+1]); headers[i] == "Host" {
			req.Host = headers[i+1]
		}
	}
	response, err := server.Client().Do(req)
	if err != nil {
		return 0, "", err
	}
	defer response.Body.Close() //nolint:errcheck // only read
	reply, err := io.ReadAll(response.Body)
	return response.StatusCode, string(reply), err
}

func ask(t testing.TB, server *httptest.Server, route string, r request, headers ...string) (int, string) {
	t.Helper()
	status, body, err := try(t.Context(), server, route, r, headers...)
	if err != nil {
		t.Fatal(err)
	}
	return status, body
}

const small = "size: [33, 17] # oblong\n"

func presetFile(t *testing.T) string {
	path := filepath.Join(t.TempDir(), "mine.yaml")
	writeFile(t, path, small)
	return path
}

func TestOnlyTheLocalPageIsAnswered(t *testing.T) {
	server := serve(t, "hills")
	for _, c := range []struct {
		header, value string
		want          int
	}{
		{"Origin", server.URL, 200},
		{"Host", "localhost:9000", 200},
		{"Host", "[::1]:9000", 200},
		{"Host", "example.com", 403},
		{"Host", "localhost.example.com:80", 403},
		{"Origin", "http://example.com", 403},
		{"Origin", "http://127.0.0.1:1", 403},
		{"Origin", "null", 403},
		{"Sec-Fetch-Site", "cross-site", 403},
	} {
		if got, _ := ask(t, server, "terrain", request{Text: small, Side: 9}, c.header, c.value); got != c.want {
			t.Errorf("%s: %s: status %d, want %d", c.header, c.value, got, c.want)
		}
	}
	if got, _ := ask(t, server, "terrain", request{Text: strings.Repeat("#", maxRequest)}); got != http.StatusRequestEntityTooLarge {
		t.Errorf("an oversized request got status %d", got)
	}
}

func TestListenRefusesOtherAddresses(t *testing.T) {
	for _, addr := range []string{"0.0.0.0:0", "[::]:0", "8080"} {
		if listener, err := Listen(addr); err == nil {
			t.Errorf("listens on %s: %v", addr, listener.Close())
		}
	}
	listener, err := Listen(":0")
	if err != nil || !strings.HasPrefix(listener.Addr().String(), "127.0.0.1:") || listener.Close() != nil {
		t.Errorf("with no host: %v, %v", listener, err)
	}
}

func TestWorkTakesTurns(t *testing.T) {
	entered, release, results := make(chan bool), make(chan bool), make(chan error)
	limited := newTurnQueue().limit(func(context.Context, http.ResponseWriter, request) error {
		entered <- true
		<-release
		return nil
	})
	for range maxWaiting + 1 {
		go func() { results <- limited(t.Context(), nil, request{}) }()
	}
	if err := <-results; err == nil || !strings.Contains(err.Error(), "busy") {
		t.Fatalf("one request too many got %v", err)
	}
	for range maxWaiting {
		<-entered
		select {
		case <-entered:
			t.Fatal("two pieces of work ran at once")
		case release <- true:
			if err := <-results; err != nil {
				t.Error(err)
			}
		}
	}
}

func TestLayersReadOnlyThePresetsFolder(t *testing.T) {
	outside := t.TempDir()
	folder := filepath.Join(outside, "project")
	if err := os.Mkdir(folder, 0o777); err != nil {
		t.Fatal(err)
	}
	const grid = "ncols 2\nnrows 2\nxllcorner 0\nyllcorner 0\ncellsize 10\n1 2 3 4\n"
	writeFile(t, filepath.Join(outside, "secret.asc"), grid)
	writeFile(t, filepath.Join(folder, "own.asc"), grid)
	writeFile(t, filepath.Join(folder, "mine.yaml"), small)
	names := []string{"own.asc", "../secret.asc", `..\secret.asc`, filepath.Join(outside, "secret.asc")}
	if os.Symlink(filepath.Join(outside, "secret.asc"), filepath.Join(folder, "link.asc")) == nil {
		names = append(names, "link.asc")
	}
	server := serve(t, filepath.Join(folder, "mine.yaml"))
	for _, name := range names {
		for _, route := range []string{"terrain", "download"} {
			status, body := ask(t, server, route, request{Text: fmt.Sprintf("layers: [{file: %q}]", name), Side: 9, Kind: "height.r32"})
			if (status == 200) != (name == "own.asc") {
				t.Errorf("%s of %s: status %d: %.80q", route, name, status, body)
			}
		}
	}
	if status, _ := ask(t, serve(t, "hills"), "terrain", request{Text: "layers: [{file: web_test.go, encoding: r16}]"}); status == 200 {
		t.Error("a built-in preset read from the working directory")
	}
}

func TestTerrainKeepsItsProportionsAndErrorsTheirLine(t *testing.T) {
	server := serve(t, "hills")
	_, body := ask(t, server, "terrain", request{Text: small, Side: 9})
	length := binary.LittleEndian.Uint32([]byte(body))
	var header struct{ Width, Height int }
	if err := json.Unmarshal([]byte(body[4:4+length]), &header); err != nil || header.Width != 9 || header.Height != 5 || len(body) != 4+int(length)+8*45 {
		t.Errorf("%+v in %d bytes: %v", header, len(body), err)
	}
	for _, text := range []string{small + "sed: 4", small + "layers: [{file: gone.png}]"} {
		if status, body := ask(t, server, "terrain", request{Text: text}); status != 422 || !strings.Contains(body, `"line":2`) {
			t.Errorf("status %d: %s", status, body)
		}
	}
}

func TestSaveKeepsLineEndsAndNewerEdits(t *testing.T) {
	path := presetFile(t)
	writeFile(t, path, "seed: 1\r\n")
	server := serve(t, path)
	first := revisionOf([]byte("seed: 1\n"))
	if status, body := ask(t, server, "save", request{Text: "seed: 2 # mine\n", Revision: first}); status != 200 {
		t.Fatal(body)
	}
	if status, _ := ask(t, server, "save", request{Text: "seed: 3\n", Revision: first}); status != http.StatusConflict {
		t.Errorf("a stale save got status %d", status)
	}
	entries, _ := os.ReadDir(filepath.Dir(path))
	if got := readFile(t, path); got != "seed: 2 # mine\r\n" || len(entries) != 1 {
		t.Errorf("the file holds %q, in a folder of %v", got, entries)
	}
	// Reading normalises a no-break space, which must not look like an edit by another program.
	saved := snapshot{Revision: revisionOf([]byte("seed: 2 # mine\n"))}
	for range 2 {
		status, body := ask(t, server, "save", request{Text: "seed:\u00a04\n", Revision: saved.Revision})
		if status != 200 || json.Unmarshal([]byte(body), &saved) != nil {
			t.Fatal(status, body)
		}
	}
}

func TestSavingInAnEditorReachesThePage(t *testing.T) {
	path := presetFile(t)
	server := serve(t, path, "seed=9")
	server.Client().Timeout = time.Minute
	response, err := server.Client().Get(server.URL + "/api/events")
	if err != nil {
		t.Fatal(err)
	}
	defer response.Body.Close() //nolint:errcheck // only read
	lines := bufio.NewScanner(response.Body)
	lines.Scan()
	writeFile(t, path+"~", "extent: 77\n") // as editors do
	if err := os.Rename(path+"~", path); err != nil {
		t.Fatal(err)
	}
	for !strings.Contains(lines.Text(), `extent: 77\nseed: 9`) {
		if !lines.Scan() {
			t.Fatal("no event came:", lines.Err())
		}
	}
}

func TestDownloadsAreWhatTheCommandsWrite(t *testing.T) {
	path := presetFile(t)
	server := serve(t, path)
	got := map[string]string{}
	text := small + "preview: {size: [32, 18]}\n"
	writeFile(t, path, text)
	for _, d := range downloads() {
		status, body := ask(t, server, "download", request{Text: text, Kind: d.Name})
		if got[d.Name] = body; status != 200 || body == "" {
			t.Errorf("%s: status %d: %.200s", d.Name, status, body)
		}
	}
	if got["terrain.glb"] != written(t, path, "terrain.glb", (*pipeline.Terrain).WriteMesh) {
		t.Error("the GLB differs")
	}
	archive, err := zip.NewReader(strings.NewReader(got["terrain.obj"]), int64(len(got["terrain.obj"])))
	if err != nil {
		t.Fatal(err)
	}
	if obj, _ := fs.ReadFile(archive, "terrain.obj"); len(archive.File) != 3 || string(obj) != written(t, path, "terrain.obj", (*pipeline.Terrain).WriteMesh) {
		t.Errorf("the OBJ differs, or its archive has %d files", len(archive.File))
	}
}

// BenchmarkFirstPicture times the answer to a change, beside the full build.
func BenchmarkFirstPicture(b *testing.B) {
	server := serve(b, "alpine")
	text, _, _ := presets.Source("alpine")
	p, _ := presets.Load("alpine")
	var first, full time.Duration
	for i := 0; b.Loop(); i++ {
		start := time.Now()
		ask(b, server, "terrain", request{Text: fmt.Sprintf("%s\norigin: [%d, 0]", text, 100*i), Side: 129})
		first += time.Since(start)
		start = time.Now()
		if _, err := pipeline.Build(b.Context(), p, b.TempDir(), pipeline.BuildOptions{}); err != nil {
			b.Fatal(err)
		}
		full += time.Since(start)
	}
	b.ReportMetric(first.Seconds()*1000/float64(b.N), "first-ms")
	b.ReportMetric(float64(first)/float64(full), "first/build")
}

// BenchmarkRapidChanges makes 500 changes, each of which cancels the refinement
// of the last, and reports the live heap after the first hundred and at the end.
func BenchmarkRapidChanges(b *testing.B) {
	server := serve(b, "alpine")
	text, _, _ := presets.Source("alpine")
	for b.Loop() {
		for i := 1; i <= 500; i++ {
			r := request{Text: fmt.Sprintf("%s\norigin: [%d, 0]", text, i), Side: maxSide}
			ctx, cancel := context.WithTimeout(b.Context(), time.Duration(i%5*10)*time.Millisecond)
			_, _, _ = try(ctx, server, "terrain", r)
			cancel()
			r.Side = 129
			if ask(b, server, "terrain", r); i == 100 || i == 500 {
				var stats runtime.MemStats
				runtime.GC()
				runtime.ReadMemStats(&stats)
				b.ReportMetric(float64(stats.HeapAlloc)/1e6, fmt.Sprintf("MB-at-%d", i))
			}
		}
	}
}
