package geomorph

import (
	"context"
	"image"
)

// A derivation fills r from ground of the parent level that covers parentWindow(r).
type derivation func(ctx context.Context, parent *ground, r image.Rectangle) (*ground, error)

// deriveWindow returns ground that is valid within r. The derivation's result is
// invalid within halo samples of its edges, so it runs on a wider window.
func (l level) deriveWindow(ctx context.Context, r image.Rectangle, halo int, derive derivation) (*ground, error) {
	wide := r.Inset(-halo)
	parent, err := l.parent().window(ctx, parentWindow(wide))
	if err != nil {
		return nil, err
	}
	return derive(ctx, parent, wide)
}

// deriveWhole is like deriveWindow for all of a level. The model's lock is held.
// Level 0 has no parent, and derive gets nil.
func (l level) deriveWhole(ctx context.Context, halo int, derive derivation) (*ground, error) {
	r := l.padded(halo)
	var parent *ground
	if l.index > 0 {
		whole, err := l.parent().whole(ctx)
		if err != nil {
			return nil, err
		}
		parent = l.parent().covering(whole, parentWindow(r))
	}
	g, err := derive(ctx, parent, r)
	if err != nil {
		return nil, err
	}
	return l.crop(g, l.domain()), nil
}
