package render

import (
	"context"
	"image"
)

const (
	usualEye = 1.7 // metres
	// playerHalfView is the tangent of half a player's angle of view, along the picture's longer side: 66° in all.
	playerHalfView = 0.65
	// steepestLook, in degrees, keeps a bearing in a look that is straight up or down.
	steepestLook = 89.9
	// The near plane is at most playerNear metres away, and nearer for a low eye. The far plane is in diagonals of the terrain.
	playerNear, nearPerEye, playerFar = 0.2, 1.0 / 8, 20
)

// stand returns a player's eye, and the direction in which it looks.
func (w *world) stand(ctx context.Context, s Scene, o Options) (eye, ahead vec, err error) {
	o, err = w.viewpoint(ctx, s, o)
	if err != nil {
		return eye, ahead, err
	}
	eye = w.place(float32(o.Position[0]), float32(o.Position[1]), 0)
	eye.z, err = w.footing(ctx, s, eye)
	eye.z += float32(o.Eye)
	focus, _ := w.focusOf(o)
	if err == nil && o.Altitude == 0 && w.inset(focus) >= 0 {
		focus.z, err = w.footing(ctx, s, focus)
	}
	if ahead = focus.sub(eye); ahead.level().length() == 0 {
		ahead = compass(0)
	}
	if o.Altitude != 0 {
		ahead = direction(degrees(ahead.x, ahead.y), -min(max(o.Altitude, -steepestLook), steepestLook))
	}
	return eye, ahead, err
}

// footing returns the height of what is drawn under p: the ground, water or a bridge.
func (w *world) footing(ctx context.Context, s Scene, p vec) (z float32, err error) {
	if w.onlyLand {
		all := w.divisions()
		cells, share := all[len(all)-1], p.sub(w.place(0, 0, 0))
		at := image.Pt(int(share.x/(w.hi.x-w.lo.x)*float32(cells.X)), int(-share.y/(w.hi.y-w.lo.y)*float32(cells.Y)))
		window := image.Rectangle{at, at}.Inset(-2)
		patch, err := sample(ctx, s.Land, cells, window)
		if err != nil {
			return 0, err
		}
		z = w.newSheet(patch, cells, window).heightAt(p)
	} else {
		z = w.meshAt(p)
	}
	if s.Props != nil {
		deck, _ := w.deckAt(s.Props.Bridges, p)
		z = max(z, deck)
	}
	return z, nil
}

// meshAt returns the height of the mesh under p, or of the sea over it.
func (w *world) meshAt(p vec) float32 {
	z := w.heightAt(p.x, p.y)
	for _, t := range w.surface.Triangles {
		a, b, c := w.position(t[0]).sub(p), w.position(t[1]).sub(p), w.position(t[2]).sub(p)
		u, v, k := b.cross(c).z, c.cross(a).z, a.cross(b).z
		if min(u, v, k) >= 0 && u+v+k > 0 {
			z = p.z + (u*a.z+v*b.z+k*c.z)/(u+v+k)
			break
		}
	}
	if w.hasSea {
		return max(z, w.sea)
	}
	return z
}

// look returns a player's camera, turned clockwise by the given degrees.
func (w *world) look(eye, ahead vec, turn float64, o Options) camera {
	c := newCamera(eye, degrees(ahead.x, ahead.y)+180+turn, degrees(-ahead.z, ahead.level().length()))
	c.size = o.samples()
	c.cx, c.cy, c.zoom = c.size.x/2, c.size.y/2, max(c.size.x, c.size.y)/2/playerHalfView*float32(o.Zoom)
	c.near, c.far = min(float32(o.Eye)*nearPerEye, playerNear), playerFar*w.hi.sub(w.lo).length()
	c.openSea = w.hasSea && !w.onlyLand && w.floodedBorder() > openSeaBorder
	return c
}
