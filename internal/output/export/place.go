package export

import (
	"context"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/terrain/terrain/heightmap/heightio"
)

// onMap returns where the piece lies on the map of an imported file, or nil.
func (p *Piece) onMap() *heightio.Place {
	p.terrain.NoteLostPlace()
	return p.terrain.Place().Window(p.terrain.Bounds().Size(), p.heights.Rect)
}

// unitNames gives GDAL's name for each unit that a map can have.
var unitNames = map[string]string{"m": "m", "°": "degree"}

// addPRJ stages the coordinate system of an Esri ASCII grid, if that is known.
func addPRJ(ctx context.Context, out *Output, grid string, place *heightio.Place) error {
	name, text := strings.TrimSuffix(grid, filepath.Ext(grid))+".prj", place.PRJ()
	// The grid may share its .prj with the input, which is never written.
	old, _ := os.ReadFile(filepath.Join(out.dir, name))
	if text == "" || !out.Hashed && strings.TrimSpace(string(old)) == text {
		return nil
	}
	return out.Add(ctx, name, "the coordinate system of "+grid, func(w io.Writer) error {
		_, err := io.WriteString(w, text)
		return err
	})
}
