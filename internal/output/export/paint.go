package export

import (
	"context"
	"image"
	"slices"
	"sync"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/internal/base/cache"
	"github.com/terrain/terrain/internal/base/work"
	"github.com/terrain/terrain/internal/cover"
	"github.com/terrain/terrain/internal/land/landform"
	"github.com/terrain/terrain/palette"
)

const (
	// bandRows, and one more on each side, make one job for a painter.
	bandRows = 126
	// mostKeptColors is the samples of the largest piece that keeps its colours. Larger ones paint them again.
	mostKeptColors = 2049 * 2049
)

// eachBand passes visit bands of the piece, from many goroutines, each with the ground under and around it.
func (p *Piece) eachBand(ctx context.Context, visit func(image.Rectangle, palette.Ground) error) (err error) {
	r, wide := p.heights.Rect, p.window.Wide
	var traced *heightmap.Grid
	if p.terrain.TintsByFlow() && !p.terrain.Leaves(landform.Flow) {
		traced, err = p.terrain.TraceFlow(ctx, wide, cover.TintCells)
		if err != nil {
			return err
		}
	}
	return work.Each(ctx, (r.Dy()+bandRows-1)/bandRows, func(i int) error {
		band := image.Rect(r.Min.X, r.Min.Y+i*bandRows, r.Max.X, r.Min.Y+(i+1)*bandRows).Intersect(r)
		ground := p.window.GroundIn(band.Inset(-1).Intersect(wide))
		if traced != nil {
			ground.Flow = traced.Crop(ground.Height.Rect)
		}
		return visit(band, ground)
	})
}

type paintMethod func(*palette.Painter, context.Context, palette.Ground) (*image.NRGBA, error)

func (p *Piece) paint(ctx context.Context, how paintMethod) (*image.NRGBA, error) {
	painter, err := p.terrain.Painter()
	if err != nil {
		return nil, err
	}
	out := image.NewNRGBA(p.heights.Rect)
	err = p.eachBand(ctx, func(band image.Rectangle, ground palette.Ground) error {
		part, err := how(painter, ctx, ground)
		for y := band.Min.Y; y < band.Max.Y && err == nil; y++ {
			copy(out.Pix[out.PixOffset(band.Min.X, y):][:out.Stride], part.Pix[part.PixOffset(band.Min.X, y):])
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	return out, nil
}

// weights returns those of the surfaces that show on the piece, as [cover.Terrain.Weights] does.
func (p *Piece) weights(ctx context.Context) (map[string]*image.Gray, error) {
	var merging sync.Mutex
	all := map[string]*image.Gray{}
	err := p.eachBand(ctx, func(band image.Rectangle, ground palette.Ground) error {
		parts, err := p.terrain.Weights(ctx, ground)
		merging.Lock()
		defer merging.Unlock()
		for name, part := range parts {
			for y := band.Min.Y; y < band.Max.Y; y++ {
				row := part.Pix[part.PixOffset(band.Min.X, y):][:band.Dx()]
				if all[name] == nil && slices.Max(row) > 0 {
					all[name] = image.NewGray(p.heights.Rect)
				}
				if out := all[name]; out != nil {
					copy(out.Pix[out.PixOffset(band.Min.X, y):], row)
				}
			}
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	return all, nil
}

// Colors returns the colour map, which must not be changed.
func (p *Piece) Colors(ctx context.Context) (*image.NRGBA, error) {
	if p.color != nil {
		return p.color, nil
	}
	key := p.key(p.terrain.ColorKey, "colours", p.window.Wide)
	colors, err := cache.Memo(p.terrain.Cache, key, func() (*image.NRGBA, int64, error) {
		colors, err := p.paint(ctx, (*palette.Painter).Color)
		return colors, 4 * int64(len(p.heights.Data)), err
	})
	if len(p.heights.Data) <= mostKeptColors {
		p.color = colors
	}
	return colors, err
}

func clonePicture(m *image.NRGBA) *image.NRGBA {
	return &image.NRGBA{Pix: slices.Clone(m.Pix), Stride: m.Stride, Rect: m.Rect}
}
