package erosion

import (
	"context"
	"image"
)

// A derivation fills r from ground of the parent level that covers parentWindow(r).
type derivation func(ctx context.Context, parent *ground, r image.Rectangle) (*ground, error)

// deriveWindow returns the window r of a derivation that spoils reach samples at each edge.
func (l level) deriveWindow(ctx context.Context, r image.Rectangle, reach int, derive derivation) (*ground, error) {
	wide := r.Inset(-reach)
	parent, err := l.parent().window(ctx, parentWindow(wide))
	if err != nil {
		return nil, err
	}
	g, err := derive(ctx, parent, wide)
	if err != nil {
		return nil, err
	}
	return g.crop(r), nil
}

// deriveWhole is like deriveWindow for all of a level. The model's lock is held.
// Level 0 has no parent, and derive gets nil.
func (l level) deriveWhole(ctx context.Context, reach int, derive derivation) (*ground, error) {
	r := l.padded(reach)
	var parent *ground
	if l.index > 0 {
		whole, err := l.parent().whole(ctx)
		if err != nil {
			return nil, err
		}
		parent = l.parent().cut(whole, parentWindow(r))
	}
	g, err := derive(ctx, parent, r)
	if err != nil {
		return nil, err
	}
	return g.crop(l.domain()), nil
}
