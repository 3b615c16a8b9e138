package web

import (
	"bytes"
	"context"
	"encoding/binary"
	"encoding/json"
	"image"
	"net/http"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/internal/fastpng"
	"github.com/terrain/terrain/palette"
	"github.com/terrain/terrain/pipeline"
	"github.com/terrain/terrain/presets"
)

// maxSide bounds the work and memory of a view.
const maxSide = 1025

// A view is a terrain at a size for looking at.
type view struct {
	preset *presets.Preset
	piece  *pipeline.Piece
	notes  []string
}

func (s *Server) view(ctx context.Context, r request) (*view, error) {
	written, err := s.parse(r, r.Set...)
	if err != nil {
		return nil, err
	}
	v, side := &view{preset: written, notes: []string{}}, min(max(r.Side, 2), maxSide)
	// A preview as large as a poster is for a download.
	shown, size := *written, written.Preview.Size
	if long := max(size[0], size[1]); long > 2*side {
		fitted := min(4*side, 1600)
		shown.Preview.Size = presets.Size{max(size[0]*fitted/long, 2), max(size[1]*fitted/long, 2)}
	}
	t, err := pipeline.New(ctx, &shown, pipeline.Options{
		Files: s.file, MaxSide: side, Draft: side <= draftSide, Cache: s.cache,
		Note: func(text string) { v.notes = append(v.notes, text) },
	})
	if err != nil {
		return nil, err
	}
	v.piece, err = t.Piece(ctx, t.Bounds())
	return v, err
}

// draftSide is the size of the page's first look, which must keep up with a slider.
const draftSide = 129

// terrain sends what the page draws in 3D: the length of a JSON header, the header,
// and for each sample a float32 height and then, after all those, four bytes of
// colour. The height is that of any water's surface. The fourth byte holds the
// share of open sky in its upper seven bits, and in its lowest whether it is water.
func (s *Server) terrain(ctx context.Context, w http.ResponseWriter, r request) error {
	r.Set = nil // they are for previews, and the page shows the preset as written
	v, err := s.view(ctx, r)
	if err != nil {
		return err
	}
	surface, texels, err := v.surface(ctx)
	if err != nil {
		return err
	}
	lo, hi := v.piece.Heights().Range()
	header, err := json.Marshal(map[string]any{
		"width": surface.Rect.Dx(), "height": surface.Rect.Dy(), "cell": surface.Cell, "lowest": lo, "highest": hi,
		"preset": v.preset, "notes": v.notes,
	})
	if err != nil {
		return err
	}
	header = append(header, bytes.Repeat([]byte(" "), -len(header)&3)...) // aligns the floats
	w.Header().Set("Content-Type", "application/octet-stream")
	for _, part := range []any{uint32(len(header)), header, surface.Data, texels} {
		_ = binary.Write(w, binary.LittleEndian, part) // fails only if the page has gone
	}
	return nil
}

func (v *view) surface(ctx context.Context) (surface *heightmap.Grid, texels []byte, err error) {
	colors, err := v.piece.Map(ctx, pipeline.Color)
	if err != nil {
		return nil, nil, err
	}
	water, err := v.piece.Values(ctx, pipeline.Water)
	if err != nil {
		return nil, nil, err
	}
	if named, _ := palette.Named(v.preset.Palette.Name); named.Shore == nil && v.preset.Palette.Shore == nil {
		clear(water.Data) // as in previews, only a palette with a shore has water
	}
	surface = v.piece.Heights()
	if err := surface.Blend(water, heightmap.Add, 1, nil); err != nil {
		return nil, nil, err
	}
	open, err := surface.Occlusion(ctx)
	if err != nil {
		return nil, nil, err
	}
	texels, picture := make([]byte, 0, 4*len(open.Data)), colors.(*image.NRGBA)
	for i, sky := range open.Data {
		c, last := picture.NRGBAAt(i%open.Rect.Dx(), i/open.Rect.Dx()), byte(min(sky, 1)*127)<<1
		if water.Data[i] > 0.3 {
			last |= 1
		}
		texels = append(texels, c.R, c.G, c.B, last)
	}
	return surface, texels, nil
}

// picture sends a map, or the software preview.
func (s *Server) picture(ctx context.Context, w http.ResponseWriter, r request) error {
	v, err := s.view(ctx, r)
	if err != nil {
		return err
	}
	var m image.Image
	if r.Kind == "preview" {
		m, err = v.piece.Preview(ctx)
	} else {
		m, err = v.piece.Map(ctx, pipeline.MapKind(r.Kind))
	}
	if err != nil {
		return err
	}
	if splat, ok := m.(*image.NRGBA); ok && r.Kind == string(pipeline.Splat) {
		showFourthWeight(splat)
	}
	w.Header().Set("Content-Type", "image/png")
	_ = fastpng.Encode(w, m) // fails only if the page has gone
	return nil
}

// showFourthWeight draws it as white, because a browser would take it for opacity.
func showFourthWeight(splat *image.NRGBA) {
	for p := splat.Pix; len(p) >= 4; p = p[4:] {
		p[0], p[1], p[2], p[3] = p[0]+p[3], p[1]+p[3], p[2]+p[3], 255
	}
}
