package web

import (
	"archive/zip"
	"context"
	"fmt"
	"io"
	"mime"
	"net/http"
	"net/url"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/terrain/terrain/heightmap/heightio"
	"github.com/terrain/terrain/internal/cover"
	"github.com/terrain/terrain/internal/output/export"
	"github.com/terrain/terrain/internal/output/targets"
	"github.com/terrain/terrain/internal/plan"
	"github.com/terrain/terrain/mesh/meshio"
	"github.com/terrain/terrain/presets"
)

// A download is an entry of the page's Download menu. It calls the same code as the
// matching command, so the files have the same bytes.
type download struct {
	Group string `json:"group"`
	Name  string `json:"name"`
	write writer
}

// A writer makes the file at path, or a set of files in its folder.
type writer func(ctx context.Context, p *presets.Preset, path string, o plan.Options) ([]export.File, error)

func ofTerrain(write func(context.Context, *cover.Terrain, string) ([]export.File, error)) writer {
	return func(ctx context.Context, p *presets.Preset, path string, o plan.Options) ([]export.File, error) {
		t, err := newTerrain(ctx, p, o)
		if err != nil {
			return nil, err
		}
		return write(ctx, t, path)
	}
}

func ofMap(kind export.MapKind) writer {
	return ofTerrain(func(ctx context.Context, t *cover.Terrain, path string) ([]export.File, error) {
		return export.WriteMap(ctx, t, path, kind)
	})
}

func ofBuild(target targets.Target) writer {
	return func(ctx context.Context, p *presets.Preset, path string, o plan.Options) ([]export.File, error) {
		m, err := targets.Build(ctx, p, filepath.Dir(path), targets.BuildOptions{Options: o, Target: target})
		if err != nil {
			return nil, err
		}
		return m.Files, nil
	}
}

func downloads() []download {
	all := []download{{"Sets", "build.zip", ofBuild("")}}
	for _, target := range targets.Targets() {
		all = append(all, download{"Sets", string(target) + ".zip", ofBuild(target)})
	}
	for _, format := range meshio.Formats() {
		all = append(all, download{"Meshes", "terrain." + string(format), ofTerrain(export.WriteMesh)})
	}
	_, extensions := heightio.Extensions()
	for _, extension := range extensions {
		all = append(all, download{"Heights", "height" + extension, ofMap(export.Height)})
	}
	all = append(all, download{"Pictures", "preview.png", ofTerrain(export.WritePreview)})
	for _, kind := range export.MapKinds() {
		if kind != export.Height {
			all = append(all, download{"Pictures", string(kind) + ".png", ofMap(kind)})
		}
	}
	return all
}

func (s *Server) download(ctx context.Context, w http.ResponseWriter, r request) error {
	all := downloads()
	i := slices.IndexFunc(all, func(d download) bool { return d.Name == r.Kind })
	if i < 0 {
		return refusal{http.StatusNotFound, fmt.Errorf("there is no download called %q", r.Kind)}
	}
	p, err := s.parse(r, r.Set...)
	if err != nil {
		return err
	}
	dir, err := os.MkdirTemp("", "terrain-")
	if err != nil {
		return err
	}
	defer os.RemoveAll(dir) //nolint:errcheck // the system cleans its temporary folder
	// Unity's id follows from the folder's name, so that name must not be random.
	dir = filepath.Join(dir, fmt.Sprint("seed", int64(p.Seed)))
	var notes noteList
	o := plan.Options{Files: s.file(), Cache: s.cache, Note: notes.add}
	files, err := all[i].write(ctx, p, filepath.Join(dir, r.Kind), o)
	if err != nil {
		return err
	}
	name := r.Kind
	if len(files) > 1 {
		name = strings.TrimSuffix(name, ".zip") + ".zip"
	}
	w.Header().Set("Content-Type", "application/octet-stream")
	w.Header().Set("Content-Disposition", mime.FormatMediaType("attachment", map[string]string{"filename": name}))
	w.Header().Set("Terrain-Notes", url.PathEscape(strings.Join(notes.texts, "\n")))
	if err := send(w, dir, files); err != nil {
		panic(http.ErrAbortHandler) // breaks the connection, so that the page does not save a truncated file
	}
	return nil
}

// A noteList gathers the notes of a download, whose files are written concurrently.
type noteList struct {
	mu    sync.Mutex
	texts []string
}

// maxNotes keeps the notes small enough for an HTTP header.
const maxNotes = 100

func (l *noteList) add(_, text string) {
	l.mu.Lock()
	defer l.mu.Unlock()
	if len(l.texts) < maxNotes && !slices.Contains(l.texts, text) {
		l.texts = append(l.texts, text)
	}
}

// send writes one file as it is, and several as an archive.
func send(w io.Writer, dir string, files []export.File) error {
	if len(files) > 1 {
		archive := zip.NewWriter(w)
		if err := archive.AddFS(os.DirFS(dir)); err != nil {
			return err
		}
		return archive.Close()
	}
	file, err := os.Open(filepath.Join(dir, files[0].Name))
	if err != nil {
		return err
	}
	defer file.Close() //nolint:errcheck // only read
	_, err = io.Copy(w, file)
	return err
}
