package render

import (
	"context"
	"fmt"
)

// mostProps bounds the memory of a picture, at about 400 MB.
const mostProps = 3_000_000

// sowInSight adds the instances that the cameras may see, or see the shadows of.
func (w *world) sowInSight(ctx context.Context, s Scene, cameras []camera, o Options) error {
	// shadow is a shadow's reach as a multiple of its caster's height. It is capped for a very low sun.
	shadow := 1 + min(1/max(w.light.toSun.z, 1e-3), 6)
	// shows reports whether a thing of a size, anywhere within slack of p, matters to a camera.
	shows := func(k *kind, p vec, size, slack float32) bool {
		for i := range cameras {
			c := &cameras[i]
			v := c.toView(p)
			if size >= k.least*float32(o.Antialias)*c.footprint(v.length()-slack) && c.sees(v, slack+shadow*size) {
				return true
			}
		}
		return false
	}
	for _, scatter := range s.Props.Scatter {
		k, lo, hi := kinds[scatter.Form], w.lo, w.hi
		mayShow := func(p vec, slack float32) bool { return shows(k, p, float32(scatter.Tallest), slack) }
		for range 3 { // each pass narrows the bounds, and so its own steps
			lo, hi = w.narrowed(lo, hi, mayShow)
		}
		err := w.sow(ctx, scatter, lo, hi, func(in Instance, at vec) {
			// The drawn ground may be finer than the one that it stands on.
			if shows(k, at, in.Size, w.span/float32(s.Heights.Rect.Dx())) && len(w.props) <= mostProps {
				w.props = append(w.props, w.newProp(scatter.Form, in, s))
			}
		})
		if err != nil {
			return err
		}
	}
	if len(w.props) > mostProps {
		return fmt.Errorf("more than %d trees and rocks are in sight; widen their spacing, or zoom in", mostProps)
	}
	return nil
}

// narrowed returns the bounds of the places between lo and hi that matter. It is empty if none does.
func (w *world) narrowed(lo, hi vec, matters func(p vec, slack float32) bool) (from, to vec) {
	const steps = 48
	step := hi.sub(lo).level().scale(1.0 / steps)
	from, to = hi, lo
	for i := 0; i < steps*steps && lo.x < hi.x; i++ {
		corner := lo.add(step.mul(vec{float32(i % steps), float32(i / steps), 0}))
		p := corner.add(step.scale(0.5))
		p.z = w.heightAt(p.x, p.y)
		if matters(p, step.length()+w.span/float32(w.heights.Rect.Dx())) {
			from, to = from.least(corner), to.most(corner.add(step))
		}
	}
	if lo.x >= hi.x {
		return lo, hi
	}
	return from, to
}

// sow visits the instances of a scatter that stand between lo and hi, with their positions.
func (w *world) sow(ctx context.Context, s Scatter, lo, hi vec, visit func(Instance, vec)) error {
	if lo.x >= hi.x || lo.y >= hi.y {
		return nil
	}
	northWest := [2]float64{float64(lo.x - w.lo.x), float64(w.hi.y - hi.y)}
	southEast := [2]float64{float64(hi.x - w.lo.x), float64(w.hi.y - lo.y)}
	var bad error
	err := s.Sow(ctx, northWest, southEast, func(in Instance) {
		if in.Size > 0 && finite(float64(in.East+in.South+in.Height+in.Yaw+in.Size)) {
			visit(in, w.place(in.East, in.South, in.Height))
		} else {
			bad = fmt.Errorf("an instance is %+v; it needs finite numbers and a positive size", in)
		}
	})
	if err != nil {
		return err
	}
	return bad
}

// settleProps stands the instances on the finest ground that is drawn, and clears those that an eye is inside.
func (w *world) settleProps(eye vec) {
	kept := w.props[:0]
	for _, p := range w.props {
		if w.onlyLand {
			under, x, y := w.ground.under(p.at)
			p.at.z = under.interpolate(under.patch.Heights.Data, x, y)
		}
		reach := 0.75*p.kind.spread*p.size + 0.3
		if w.view != Ground || p.at.sub(eye).level().length() > reach || eye.z > p.at.z+p.size+0.5 {
			kept = append(kept, p)
		}
	}
	w.props = kept
}
