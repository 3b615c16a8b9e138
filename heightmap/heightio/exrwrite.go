package heightio

import (
	"io"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/internal/base/exr"
)

func encodeEXR(w io.Writer, g *heightmap.Grid, o EncodeOptions) error {
	writeRow := func(y int) error { return writeFloats(w, o.row(g, y)) }
	return exr.Write(w, g.Rect.Size(), writeRow, exr.Text{Name: scaleKey, Value: newScale(g, EXR, o).String()})
}
