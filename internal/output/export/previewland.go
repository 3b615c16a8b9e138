package export

import (
	"context"
	"image"

	"github.com/terrain/terrain/internal/cover"
	"github.com/terrain/terrain/render"
)

// A previewLand gives a preview the terrain and its backdrop, at any resolution.
type previewLand struct {
	terrain *cover.Terrain
	// surrounded is nil until a preview looks beyond the terrain.
	surrounded *cover.Terrain
	// isWindow says that the preview shows only a piece of the terrain.
	isWindow bool
}

func newLand(t *cover.Terrain) *previewLand {
	quiet := *t
	quiet.Plan = t.Quiet()
	quiet.Progress = nil // each window would restart the progress bar
	return &previewLand{terrain: &quiet}
}

func (l *previewLand) Sample(ctx context.Context, cells image.Point, window image.Rectangle) (_ render.Patch, err error) {
	if l.surrounded == nil {
		l.surrounded, err = l.terrain.WithBackdrop(ctx)
		if err != nil {
			return render.Patch{}, err
		}
	}
	piece, err := NewPiece(ctx, l.surrounded.WithCells(cells), window)
	if err != nil {
		return render.Patch{}, err
	}
	return piece.patch(ctx)
}
