package web

import (
	"context"
	"image"
	"net/http"
	"regexp"
	"strings"

	"github.com/terrain/terrain/internal/base/cache"
	"github.com/terrain/terrain/internal/base/fastpng"
	"github.com/terrain/terrain/internal/cover"
	"github.com/terrain/terrain/internal/output/export"
	"github.com/terrain/terrain/internal/plan"
	"github.com/terrain/terrain/presets"
)

const (
	// maxSide bounds the work and memory of a view.
	maxSide = 1025
	// draftSide is the size of the page's first look, which must keep up with a slider.
	draftSide = 129
)

// A view is a terrain that is built at a reduced size, for the page to show.
type view struct {
	*cover.Terrain
	written *presets.Preset
	// causes has, for each note, the path of the key that caused it, or else "".
	notes, causes []string
}

func (s *Server) view(ctx context.Context, r request) (*view, error) {
	written, err := s.parse(r, r.Set...)
	if err != nil {
		return nil, err
	}
	v, side := &view{written: written, notes: []string{}, causes: []string{}}, min(max(r.Side, 2), maxSide)
	// A very large preview is scaled down here; only a download renders it in full.
	shown, size := *written, written.Preview.Size
	if long := max(size[0], size[1]); long > 2*side {
		fitted := min(4*side, 1600, long)
		shown.Preview.Size = presets.Size{max(size[0]*fitted/long, 2), max(size[1]*fitted/long, 2)}
	}
	fresh, err := newTerrain(ctx, &shown, plan.Options{
		Files: s.file(), MaxSide: side, Draft: side <= draftSide, Cache: s.cache,
		Note: func(key, text string) {
			v.notes, v.causes = append(v.notes, withoutLine(text, s.sourceName(r))), append(v.causes, key)
		},
	})
	if err != nil {
		return nil, err
	}
	v.Terrain = s.latest.reuse(fresh)
	return v, nil
}

var lineNumber = regexp.MustCompile(`^:\d+: `)

// withoutLine removes the "FILE:LINE: " that begins some notes, since the page shows a note beside its key.
func withoutLine(note, file string) string {
	if rest, ok := strings.CutPrefix(note, file); ok && lineNumber.MatchString(rest) {
		return lineNumber.ReplaceAllString(rest, "")
	}
	return note
}

func newTerrain(ctx context.Context, p *presets.Preset, o plan.Options) (*cover.Terrain, error) {
	settled, err := plan.New(p, o)
	if err != nil {
		return nil, err
	}
	return cover.Build(ctx, settled)
}

// A latestTerrain keeps the last terrain built, for the results that the cache does not hold, such as where trees may stand.
type latestTerrain struct {
	key     cache.Key
	terrain *cover.Terrain
}

// reuse returns the kept terrain in place of a fresh one that differs only in its preview or output keys.
func (l *latestTerrain) reuse(fresh *cover.Terrain) *cover.Terrain {
	key := fresh.ColorKey.With(fresh.Key, fresh.Frame, fresh.Draft, assetsKey(fresh), fresh.Preset.Normals)
	differs := key != l.key
	for path := range fresh.Preset.Imports() {
		differs = differs || strings.HasPrefix(path, "scatter.") // the key does not cover a scatter mask's file
	}
	if differs {
		l.key, l.terrain = key, fresh
		return fresh
	}
	kept := *l.terrain
	kept.Plan = kept.Quiet()
	preset := *fresh.Preset
	// The plan finds its imported files by the addresses of their layers, so these slices must stay the kept ones.
	preset.Layers, preset.Steps, preset.Features = kept.Preset.Layers, kept.Preset.Steps, kept.Preset.Features
	preset.Surfaces, preset.Paint, preset.Scatter = kept.Preset.Surfaces, kept.Preset.Paint, kept.Preset.Scatter
	kept.Preset = &preset
	return &kept
}

// picture sends a map, or the software preview.
func (s *Server) picture(ctx context.Context, w http.ResponseWriter, r request) error {
	v, err := s.view(ctx, r)
	if err != nil {
		return err
	}
	return sendPicture(ctx, w, v.Terrain, r.Kind)
}

func sendPicture(ctx context.Context, w http.ResponseWriter, t *cover.Terrain, kind string) error {
	piece, err := export.NewPiece(ctx, t, t.Bounds())
	if err != nil {
		return err
	}
	var m image.Image
	if kind == "preview" {
		m, err = piece.Preview(ctx)
	} else {
		m, err = piece.Map(ctx, export.MapKind(kind))
	}
	if err != nil {
		return err
	}
	if splat, ok := m.(*image.NRGBA); ok && kind == string(export.Splat) {
		showFourthWeight(splat)
	}
	w.Header().Set("Content-Type", "image/png")
	_ = fastpng.Encode(w, m) // fails only if the page has gone
	return nil
}

// showFourthWeight draws a splat map's alpha channel as white, because a browser would take it for opacity.
func showFourthWeight(splat *image.NRGBA) {
	for p := splat.Pix; len(p) >= 4; p = p[4:] {
		p[0], p[1], p[2], p[3] = p[0]+p[3], p[1]+p[3], p[2]+p[3], 255
	}
}

// thumbnail sends a small picture to choose a preset or a seed by.
func (s *Server) thumbnail(ctx context.Context, w http.ResponseWriter, r request) error {
	p, err := s.parse(r, r.Set...)
	if err != nil {
		return err
	}
	// Features and scatter are too small to see in a thumbnail, and may fail on another seed.
	p.Features, p.Scatter, p.Paint = nil, nil, nil
	for i := range p.Surfaces {
		if surface := &p.Surfaces[i]; surface.Feature != "" {
			surface.Feature, surface.Distance, surface.Cover = "", nil, 0
		}
	}
	defaults, err := presets.Parse([]byte("preview: {size: [320, 180]}"), "")
	if err != nil {
		return err
	}
	defaults.Preview.Sun = p.Preview.Sun
	p.Preview = defaults.Preview
	// Thumbnails skip the cache, because they would evict the terrain that is being edited.
	t, err := newTerrain(ctx, p, plan.Options{Files: s.file(), MaxSide: draftSide, Draft: true})
	if err != nil {
		return err
	}
	return sendPicture(ctx, w, t, "preview")
}
