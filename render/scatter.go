package render

import (
	"cmp"
	"context"
	"fmt"
	"slices"
)

const (
	// mostProps bounds the memory of a picture, at about 400 MB.
	mostProps = 3_000_000
	// longestShadow is a shadow's length as a multiple of its caster's height. Under a lower sun, some are lost.
	longestShadow = 6
	// sowingSteps is the side of the grid of blocks that are sown or skipped.
	sowingSteps = 32
	// An instance shrinks away as it nears its kind's least size in the picture, from this multiple
	// of it, so that no line shows where instances end.
	shrinkFrom = 1.25
)

// A lookout decides which instances matter to the cameras.
type lookout struct {
	*world
	cameras []camera
	// pixel is the samples along a pixel, and shadow is a shadow's reach as a multiple of its caster's height.
	pixel, shadow float32
	skyline       *skyline // nil unless the view is from the ground
}

// pixels returns the most pixels that a thing of a size, anywhere within slack of p, is drawn tall.
// It is 0 if no camera can see the thing or its shadow.
func (l *lookout) pixels(p vec, size, slack float32) (most float32) {
	for i := range l.cameras {
		c := &l.cameras[i]
		v := c.toView(l.bent(c, p))
		if c.sees(v, slack+l.shadow*size) {
			most = max(most, size/(l.pixel*c.footprint(max(v.length()-slack, tiny))))
		}
	}
	return most
}

// sowInSight adds the instances that the cameras may see, or see the shadows of.
func (w *world) sowInSight(ctx context.Context, s Scene, cameras []camera, o Options) error {
	l := &lookout{world: w, cameras: cameras, pixel: float32(o.Antialias)}
	l.shadow = 1 + min(1/max(w.light.toSun.z, tiny), longestShadow)
	if w.view == Ground && len(s.Props.Scatter) > 0 {
		l.skyline = w.newSkyline(cameras[0].eye, w.ground.cell.x)
	}
	for i, scatter := range s.Props.Scatter {
		k := w.kindOf(i, scatter.Form)
		found, err := l.find(ctx, scatter, k.least, mostProps-len(w.props))
		if err == nil && len(found) > 0 {
			err = k.makeShapes(ctx)
		}
		if err != nil {
			return err
		}
		w.props = slices.Grow(w.props, len(found))
		for _, in := range found {
			if p := w.newProp(k, in); w.view != Ground || !p.encloses(cameras[0].eye) {
				w.props = append(w.props, p)
			}
		}
	}
	return nil
}

// find returns the instances of a scatter that are drawn at least the given pixels tall.
func (l *lookout) find(ctx context.Context, s Scatter, least float32, room int) (found []Instance, err error) {
	// The drawn ground may be finer than the one that an instance was sown on.
	slack := l.span / float32(l.heights.Rect.Dx())
	for _, block := range l.blocks(float32(s.Tallest), least) {
		err := l.sow(ctx, s, block[0], block[1], func(in Instance, at vec) {
			if l.onlyLand || l.inset(at) < 0 {
				at.z = l.ground.heightAt(at)
			}
			pixels := l.pixels(at, in.Size, 0)
			if !l.onlyLand && pixels == 0 {
				pixels = l.pixels(at, in.Size, slack)
			}
			if pixels > least && len(found) <= room && !l.skyline.hides(at, in.Size) {
				if l.view == Ground {
					in.Size *= sqrt(saturate((pixels/least - 1) / (shrinkFrom - 1)))
				}
				found = append(found, in)
			}
		})
		if err != nil {
			return nil, err
		}
		if len(found) > room {
			return nil, fmt.Errorf("more than %d trees and rocks are in sight; widen their spacing, or zoom in", mostProps)
		}
	}
	return found, nil
}

// blocks returns the corners of boxes that hold every place where an instance of the given height may matter.
func (l *lookout) blocks(tallest, least float32) (runs [][2]vec) {
	lo, hi := l.lo, l.hi
	if l.hasLand && l.kit.SowsBeyond {
		beyond := hi.sub(lo).level().scale(landReach)
		lo, hi = lo.sub(beyond), hi.add(beyond)
	}
	// Each pass narrows the bounds, and so the next pass's blocks.
	const passes = 4
	for range passes {
		runs = l.runsWithin(lo, hi, tallest, least)
		if len(runs) == 0 {
			return nil
		}
		lo, hi = runs[0][0], runs[0][1]
		for _, run := range runs {
			lo, hi = lo.least(run[0]), hi.most(run[1])
		}
	}
	return runs
}

// runsWithin divides a box into blocks, and returns the rows of adjoining blocks that matter.
func (l *lookout) runsWithin(lo, hi vec, tallest, least float32) (runs [][2]vec) {
	step := hi.sub(lo).level().scale(1.0 / sowingSteps)
	corner := func(column, row int) vec { return lo.add(step.mul(vec{float32(column), float32(row), 0})).least(hi) }
	for row := range sowingSteps {
		inRun := false
		for column := range sowingSteps {
			from, to := corner(column, row), corner(column+1, row+1)
			matters := l.blockMatters(from, to, tallest, least)
			if matters && inRun {
				runs[len(runs)-1][1] = to
			} else if matters {
				runs = append(runs, [2]vec{from, to})
			}
			inRun = matters
		}
	}
	return runs
}

func (l *lookout) blockMatters(from, to vec, tallest, least float32) bool {
	const probes = 3 // a side
	reach := to.sub(from).level().length() / probes
	for i := range probes * probes {
		p := from.add(to.sub(from).mul(vec{float32(i%probes) + 0.5, float32(i/probes) + 0.5, 0}.scale(1.0 / probes)))
		p.z = l.ground.heightAt(p)
		if l.pixels(p, tallest, reach) > least && !l.skyline.hidesAround(p, tallest, reach/2) {
			return true
		}
	}
	return false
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
	return cmp.Or(err, bad)
}

// encloses reports whether an eye is inside the prop, or would have its leaves in the face. An eye under a crown is not.
func (p *prop) encloses(eye vec) bool {
	// A cluster's sphere is mostly empty if it is wider than a bough. Both are in metres.
	const elbowRoom, bough = 0.9, 1.5
	eye = p.unturn(eye.sub(p.at)).scale(1 / p.size)
	room := elbowRoom / p.size
	if eye.sub(p.shape.middle).length() > p.shape.radius+room || eye.z > 1+room {
		return false
	}
	if eye.level().length() < p.shape.TrunkRadius+room {
		return true
	}
	return slices.ContainsFunc(p.shape.levels[0]().clusters[0], func(c *cluster) bool {
		return eye.sub(c.middle).length() < min(c.radius, bough/p.size)+room
	})
}
