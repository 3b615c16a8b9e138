package export

import (
	"context"
	"image"

	"github.com/terrain/terrain/internal/cover"
	"github.com/terrain/terrain/render"
)

// A previewLand gives a preview the terrain and its backdrop, at any resolution.
type previewLand struct {
	// terrain is a copy of whole that makes no notes.
	whole, terrain *cover.Terrain
	// surrounded is nil until a preview looks beyond the terrain.
	surrounded *cover.Terrain
	// isWindow says that the preview shows only a piece of the terrain.
	isWindow bool
}

func newLand(t *cover.Terrain) *previewLand {
	quiet := *t
	quiet.Plan = t.Quiet()
	quiet.Progress = nil // each window would restart the progress bar
	return &previewLand{whole: t, terrain: &quiet}
}

func (l *previewLand) Sample(ctx context.Context, cells image.Point, window image.Rectangle) (render.Patch, error) {
	piece, err := l.piece(ctx, cells, window)
	if err != nil {
		return render.Patch{}, err
	}
	return piece.patch(ctx)
}

func (l *previewLand) piece(ctx context.Context, cells image.Point, window image.Rectangle) (_ *Piece, err error) {
	if t := l.terrain.WithCells(cells); l.surrounded == nil && window.In(t.Bounds()) {
		return NewPiece(ctx, t, window)
	}
	if l.surrounded == nil {
		l.surrounded, err = l.terrain.WithBackdrop(ctx)
		if err != nil {
			return nil, err
		}
	}
	return NewPiece(ctx, l.surrounded.WithCells(cells), window)
}
