// Package web is the page of "terrain serve", and the server behind it.
//
// The page owns the preset's text and sends it with each request, so the server
// keeps no state for it but a cache of the stages that it has made.
package web

import (
	"cmp"
	"context"
	"embed"
	"encoding/json"
	"errors"
	"io/fs"
	"net"
	"net/http"
	"sync/atomic"
	"time"

	"github.com/terrain/terrain/internal/base/cache"
	"github.com/terrain/terrain/internal/base/plane"
	"github.com/terrain/terrain/internal/edit/amend"
	"github.com/terrain/terrain/presets"
)

//go:embed static
var embedded embed.FS

// A Server serves the page for one input.
type Server struct {
	http.Handler
	// input is what the command opened. created is the YAML file that the page has since saved it as, if any.
	input         *openedFile
	created       atomic.Pointer[openedFile]
	workingFolder string
	// Views and downloads have separate queues, so that a long download does not freeze the page.
	views, downloads *turnQueue
	cache            *cache.Cache
	// latest needs no lock, since only the one running view uses it.
	latest latestTerrain
}

// cacheBytes is enough for the stages of the largest view, and of the smaller views shown before it.
const cacheBytes = 256 << 20

// New returns the server of a built-in preset, a YAML file or a heightmap. The
// changes are written into the text that the page starts from.
func New(ctx context.Context, input string, changes amend.Changes) (*Server, error) {
	file, err := open(ctx, input, changes)
	if err != nil {
		return nil, err
	}
	s := &Server{input: file, workingFolder: ".", views: newTurnQueue(), downloads: newTurnQueue(), cache: cache.New(cacheBytes)}
	static, _ := fs.Sub(embedded, "static") // the folder is embedded
	mux := http.NewServeMux()
	mux.Handle("GET /", http.FileServerFS(static))
	mux.HandleFunc("GET /api/setup", s.setup)
	mux.HandleFunc("GET /api/events", s.events)
	mux.Handle("POST /api/edit", post(s.edit))
	mux.Handle("POST /api/preset", post(s.preset))
	mux.Handle("POST /api/save", post(s.save))
	mux.Handle("POST /api/create", post(s.create))
	mux.Handle("POST /api/stamp", post(s.stamp))
	mux.Handle("POST /api/terrain", post(s.views.limit(s.terrain)))
	mux.Handle("POST /api/picture", post(s.views.limit(s.picture)))
	mux.Handle("POST /api/surroundings", post(s.views.limit(s.surroundings)))
	mux.Handle("POST /api/assets", post(s.views.limit(s.assets)))
	mux.Handle("POST /api/thumbnail", post(s.views.limit(s.thumbnail)))
	mux.Handle("POST /api/download", post(s.downloads.limit(s.download)))
	s.Handler = guard(mux)
	return s, nil
}

func (s *Server) file() *openedFile { return cmp.Or(s.created.Load(), s.input) }

// Close releases the opened folder.
func (s *Server) Close() {
	s.input.close()
	if created := s.created.Load(); created != nil {
		created.close()
	}
}

// Serve answers requests until ctx ends.
func (s *Server) Serve(ctx context.Context, listener net.Listener) error {
	server := &http.Server{
		Handler: s, ReadHeaderTimeout: 10 * time.Second,
		BaseContext: func(net.Listener) context.Context { return ctx },
	}
	failed := make(chan error, 1)
	go func() { failed <- server.Serve(listener) }()
	select {
	case err := <-failed:
		return err
	case <-ctx.Done():
	}
	// Requests end with ctx. The wait lets them remove their temporary files.
	grace, cancel := context.WithTimeout(context.WithoutCancel(ctx), 2*time.Second)
	defer cancel()
	_ = server.Shutdown(grace)
	return ctx.Err()
}

// A request is the body of any POST. Each route uses the fields that it needs.
type request struct {
	// Text is the preset. Name is the built-in preset that it began as, or the file to create.
	Text, Name string
	// Side caps the terrain's size.
	Side int
	// Kind is a kind of map, "preview", or the name of a download.
	Kind string
	// Set holds overrides for a preview.
	Set []string
	// At is where a walker stands.
	At plane.Point
	// Action is "set", "insert", "remove" or "raise", for the key at Path, or "resize", to the extent in Value.
	Action, Path, Value string
	// Revision is the file's revision when the page last read it.
	Revision string
}

type handler func(ctx context.Context, w http.ResponseWriter, r request) error

// maxRequest leaves room for the largest preset, escaped as JSON.
const maxRequest = 3 << 20

// A refusal is an error with its own HTTP status.
type refusal struct {
	status int
	error
}

func post(handle handler) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		var body request
		err := json.NewDecoder(http.MaxBytesReader(w, r.Body, maxRequest)).Decode(&body)
		if _, tooLarge := errors.AsType[*http.MaxBytesError](err); tooLarge {
			err = refusal{http.StatusRequestEntityTooLarge, errors.New("the request is too large")}
		} else if err != nil {
			err = refusal{http.StatusBadRequest, err}
		} else {
			err = handle(r.Context(), w, body)
		}
		if err != nil && r.Context().Err() != nil {
			err = refusal{http.StatusServiceUnavailable, errors.New("the server has stopped")} // or the page has cancelled, and reads no reply
		}
		if err != nil {
			fail(w, err)
		}
	}
}

func fail(w http.ResponseWriter, err error) {
	status, fault := http.StatusUnprocessableEntity, &presets.Error{Message: err.Error()}
	if r, ok := errors.AsType[refusal](err); ok {
		status = r.status
	}
	if e, ok := errors.AsType[*presets.Error](err); ok {
		fault = e
	}
	w.Header().Set("Content-Type", "application/json")
	w.WriteHeader(status)
	reply(w, map[string]any{"line": fault.Line, "key": fault.Key, "message": fault.Message})
}

func reply(w http.ResponseWriter, v any) {
	w.Header().Set("Content-Type", "application/json")
	_ = json.NewEncoder(w).Encode(v) // fails only if the page has gone
}
