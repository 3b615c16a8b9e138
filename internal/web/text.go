package web

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"net/http"
	"path/filepath"
	"strconv"

	"github.com/terrain/terrain/internal/edit/amend"
	"github.com/terrain/terrain/internal/edit/yamledit"
	"github.com/terrain/terrain/internal/output/export"
	"github.com/terrain/terrain/presets"
)

// setup sends all that the page starts from.
func (s *Server) setup(w http.ResponseWriter, r *http.Request) {
	f := s.file()
	file, err := f.read(r.Context())
	if file.Revision == "" {
		fail(w, err)
		return
	}
	sources := map[string]string{}
	for _, name := range presets.Names() {
		text, _, _ := presets.Source(name) // it is built in
		sources[name] = string(text)
	}
	reply(w, map[string]any{
		"name": filepath.Base(f.input), "builtIn": f.path == "", "canSave": f.isYAML(), "file": file,
		"presets": sources, "schema": json.RawMessage(presets.Schema()),
		"maps": export.MapKinds(), "downloads": downloads(),
		"id": f.id(), "path": f.path, "heightmaps": f.heightmaps(), "stamps": stampNames(),
	})
}

// events sends the file whenever it, or one that it imports, is saved.
func (s *Server) events(w http.ResponseWriter, r *http.Request) {
	f := s.file()
	if f.watcher == nil {
		w.WriteHeader(http.StatusNoContent) // tells the page not to ask again
		return
	}
	w.Header().Set("Content-Type", "text/event-stream")
	for r.Context().Err() == nil {
		unchanged, stop := f.watcher.UntilChange(r.Context())
		// Overrides cannot be applied to broken YAML. The text is sent anyway, so that the page shows its error.
		if file, _ := f.read(r.Context()); file.Revision != "" {
			data, _ := json.Marshal(file) // two strings
			fmt.Fprintf(w, "data: %s\n\n", data)
		}
		_ = http.NewResponseController(w).Flush() // a page that has gone ends the context
		<-unchanged.Done()
		stop()
	}
}

// edit changes one key of the text, and leaves the rest as it was written.
func (s *Server) edit(ctx context.Context, w http.ResponseWriter, r request) (err error) {
	var text string
	switch r.Action {
	case "set":
		text, err = amend.Override(withFirstLayer(r.Text, r.Path), r.Path+"="+r.Value)
	case "insert":
		text, err = yamledit.Insert(r.Text, r.Path, r.Value)
	case "remove":
		text, err = yamledit.Remove(r.Text, r.Path)
	case "raise":
		text, err = yamledit.Raise(r.Text, r.Path)
	case "resize":
		text, err = s.resize(ctx, r)
	default:
		err = refusal{http.StatusBadRequest, fmt.Errorf("unknown action %q", r.Action)}
	}
	if err == nil {
		reply(w, map[string]string{"text": text})
	}
	return err
}

// resize scales the whole design, as --resize does.
func (s *Server) resize(ctx context.Context, r request) (string, error) {
	extent, err := strconv.ParseFloat(r.Value, 64)
	if err != nil {
		return "", fmt.Errorf("found the extent %.40q, want metres", r.Value)
	}
	return amend.Changes{Resize: &extent, Files: s.file()}.Write(ctx, r.Text, s.file().path)
}

// withFirstLayer spells out the default layer if the text has no layers and the edit adds a second one.
func withFirstLayer(text, path string) string {
	if without, err := yamledit.Remove(text, "layers"); err != nil || without != text || path != "layers.1" {
		return text
	}
	written, err := yamledit.Set(text, "layers.0", "{noise: perlin}")
	if err != nil {
		return text // the edit itself will say why
	}
	return written
}

// preset sends the parsed preset with its defaults filled in, without building any terrain.
func (s *Server) preset(_ context.Context, w http.ResponseWriter, r request) error {
	p, err := s.parse(r)
	if err == nil {
		reply(w, p)
	}
	return err
}

// parse reads the page's text under the name that the commands would give it.
func (s *Server) parse(r request, overrides ...string) (*presets.Preset, error) {
	p, err := presets.Parse([]byte(r.Text), s.sourceName(r), overrides...)
	if err == nil {
		p.Path = s.file().path // a built-in preset has none, so it may drop its scatter where that would be huge
	}
	return p, err
}

// sourceName returns what messages call the request's preset.
func (s *Server) sourceName(r request) string { return cmp.Or(s.file().path, filepath.Base(r.Name)) }
