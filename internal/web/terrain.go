package web

import (
	"bytes"
	"context"
	"encoding/binary"
	"encoding/json"
	"net/http"
	"slices"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/internal/base/cache"
	"github.com/terrain/terrain/internal/base/plane"
	"github.com/terrain/terrain/internal/cover"
	"github.com/terrain/terrain/internal/output/export"
)

// terrain sends what the page draws in 3D: a header, and the whole terrain as one sheet.
func (s *Server) terrain(ctx context.Context, w http.ResponseWriter, r request) error {
	r.Set = nil // overrides are for previews, and the page shows the preset as written
	v, err := s.view(ctx, r)
	if err != nil {
		return err
	}
	piece, err := export.NewPiece(ctx, v.Terrain, v.Bounds())
	if err != nil {
		return err
	}
	whole, err := newSheet(ctx, v.Terrain, piece)
	if err != nil {
		return err
	}
	if err := whole.addSky(ctx, v.Terrain); err != nil {
		return err
	}
	lines, err := builtLines(ctx, v.Terrain)
	if err != nil {
		return err
	}
	lo, hi := piece.Heights().Range()
	return sendArrays(w, map[string]any{
		"width": v.Bounds().Dx(), "height": v.Bounds().Dy(), "cell": whole.surface.Cell, "lowest": lo, "highest": hi,
		"preset": v.written, "notes": v.notes, "causes": v.causes,
		"extent": v.Frame.Extent, "lines": lines, "surfaces": v.SurfaceNames(),
	}, whole.surface.Data, whole.texels)
}

// sendArrays sends the length of a JSON header, the header, and the arrays.
func sendArrays(w http.ResponseWriter, about any, arrays ...any) error {
	header, err := json.Marshal(about)
	if err != nil {
		return err
	}
	header = append(header, bytes.Repeat([]byte(" "), -len(header)&3)...) // aligns the floats
	w.Header().Set("Content-Type", "application/octet-stream")
	for _, part := range append([]any{uint32(len(header)), header}, arrays...) {
		_ = binary.Write(w, binary.LittleEndian, part) // fails only if the page has gone
	}
	return nil
}

// A sheet is a window of the terrain as the page draws it.
type sheet struct {
	// surface is the height of the ground, or of any water over it.
	surface *heightmap.Grid
	// texels are four bytes for each sample: red, green, blue, and a byte that holds the share
	// of open sky in its upper seven bits, and 1 in its lowest bit for water.
	texels []byte
}

func newSheet(ctx context.Context, t *cover.Terrain, piece *export.Piece) (sheet, error) {
	colors, err := piece.Colors(ctx)
	if err != nil {
		return sheet{}, err
	}
	surface, err := piece.Values(ctx, export.Water)
	if err != nil {
		return sheet{}, err
	}
	if t.Palette.Shore == nil {
		clear(surface.Data) // as in previews, only a palette with a shore has water
	}
	// Shallower water would be specks at this size.
	shallowest := float32(min(0.3, surface.Cell/8))
	texels, r := make([]byte, 0, 4*len(surface.Data)), surface.Rect
	for y := r.Min.Y; y < r.Max.Y; y++ {
		row, ground, pixels := surface.Row(y), piece.Heights().Row(y), colors.Pix[colors.PixOffset(r.Min.X, y):]
		for x, depth := range row {
			var water byte
			if depth > shallowest {
				water = 1
			}
			row[x] += ground[x]
			texels = append(texels, pixels[4*x], pixels[4*x+1], pixels[4*x+2], water)
		}
	}
	return sheet{surface, texels}, nil
}

// addSky fills in the share of open sky of a whole terrain's sheet.
func (s sheet) addSky(ctx context.Context, t *cover.Terrain) error {
	key := t.Key.With("open sky", t.Frame, t.Draft, t.Preset.SeaLevel, t.Palette.Shore != nil)
	open, err := cache.Memo(t.Cache, key, func() (*heightmap.Grid, int64, error) {
		open, err := s.surface.Occlusion(ctx)
		return open, 4 * int64(len(s.surface.Data)), err
	})
	if err != nil {
		return err
	}
	for i, sky := range open.Data {
		s.texels[4*i+3] |= byte(min(sky, 1)*127) << 1
	}
	return nil
}

// A line is a feature's course as built, which usually differs from the points that were drawn.
type line struct {
	Kind   string        `json:"kind"`
	Points []plane.Point `json:"points"`
}

func builtLines(ctx context.Context, t *cover.Terrain) ([]line, error) {
	lines := []line{}
	if len(t.Preset.Features) == 0 { // the layout would trace every river for nothing
		return lines, nil
	}
	layout, err := t.Layout(ctx)
	for _, road := range layout.Roads {
		lines = append(lines, line{"road", road.Points})
	}
	for _, river := range slices.Concat(layout.Rivers, layout.Washes) {
		if !river.Placed {
			continue
		}
		course := line{Kind: "river"}
		for _, station := range river.Stations {
			course.Points = append(course.Points, station.Place)
		}
		lines = append(lines, course)
	}
	for _, stamp := range layout.Stamps {
		lines = append(lines, line{"stamp", stamp.Outline})
	}
	return lines, err
}
