package web

import (
	"context"
	"embed"
	"errors"
	"fmt"
	"io/fs"
	"net/http"
	"path/filepath"
	"slices"
	"strings"

	"github.com/terrain/terrain/internal/output/export"
	"github.com/terrain/terrain/internal/plan"
	"github.com/terrain/terrain/presets"
)

//go:embed stamps
var stampPresets embed.FS

// stampScale is the size at which the stamps' presets are built. A stamp feature rescales the result.
var stampScale = []string{"size=257", "extent=1000", "elevation=[0, 150]"}

// stampNames lists the ready-made heightmaps that the page offers as stamps.
func stampNames() (names []string) {
	entries, _ := stampPresets.ReadDir("stamps") // the folder is embedded
	for _, entry := range entries {
		names = append(names, strings.TrimSuffix(entry.Name(), ".yaml")+".png")
	}
	return names
}

// stamp writes a ready-made heightmap beside the preset, where the commands find it too.
// If a file of that name exists, it is kept and used instead.
func (s *Server) stamp(ctx context.Context, _ http.ResponseWriter, r request) error {
	if !slices.Contains(stampNames(), r.Name) {
		return refusal{http.StatusNotFound, fmt.Errorf("there is no stamp called %q", r.Name)}
	}
	folder := s.file().folder
	if folder == nil {
		return errNoFolder
	}
	if _, err := folder.Lstat(r.Name); !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	text, _ := stampPresets.ReadFile("stamps/" + strings.TrimSuffix(r.Name, ".png") + ".yaml") // it is listed
	p, err := presets.Parse(text, "", stampScale...)
	if err != nil {
		return err
	}
	_, err = ofMap(export.Height)(ctx, p, filepath.Join(folder.Name(), r.Name), plan.Options{})
	return err
}
