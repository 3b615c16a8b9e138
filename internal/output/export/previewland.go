package export

import (
	"context"
	"image"

	"github.com/terrain/terrain/internal/shape"
	"github.com/terrain/terrain/render"
)

// A land gives a preview the terrain at any resolution, and its surround.
type land struct {
	terrain *shape.Terrain
	// surrounded is nil until a preview looks beyond the terrain.
	surrounded *shape.Terrain
}

func newLand(t *shape.Terrain) *land {
	quiet := *t
	quiet.Plan = t.Quiet()
	quiet.Progress = nil // each window would start it again
	return &land{terrain: &quiet}
}

func (l *land) Sample(ctx context.Context, cells image.Point, window image.Rectangle) (_ render.Patch, err error) {
	if l.surrounded == nil {
		l.surrounded, err = l.terrain.Surrounded(ctx)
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
