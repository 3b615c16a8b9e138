package render

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/terrain/terrain/internal/base/exact"
	"github.com/terrain/terrain/internal/base/work"
)

// A viewpoint is chosen by looking all round from many places, as a photographer would.
const (
	placesASide = 26
	// A look all round has this many bearings. A picture spans bearingsAside on each side of its middle.
	bearings, bearingsAside = 48, 4
)

// A shot is a place to stand, the direction of its best picture, and how good that is.
type shot struct {
	at, ahead vec
	score     float32
}

// viewpoint returns where to stand and which way to look, as far as the options leave that open.
// For a turntable, it prefers a place that is good in every direction.
func (w *world) viewpoint(ctx context.Context, s Scene, o Options, turntable bool) (at, ahead vec, err error) {
	focus, isFocused := w.focusOf(o)
	var shots []shot
	for _, p := range w.candidates(o, focus, isFocused) {
		shots = append(shots, shot{at: p, ahead: vec{0, 1, 0}})
	}
	if len(shots) == 1 && isFocused {
		return shots[0].at, shots[0].ahead, nil
	}
	k := w.newScout(s, o)
	rank := func() {
		work.Jobs(len(shots), func(i int) {
			it := &shots[i]
			discomfort := k.discomfort(it.at)
			if discomfort >= unusable && len(shots) > 1 {
				it.score = -discomfort
				return
			}
			if isFocused {
				it.score, it.ahead = k.judgeToward(it.at, focus)
			} else {
				it.score, it.ahead = k.judgeRound(it.at, turntable)
			}
			it.score -= discomfort
		})
		slices.SortStableFunc(shots, func(a, b shot) int { return cmp.Compare(b.score, a.score) })
	}
	// The trees of a large terrain are too many, so only those around the best places are learnt.
	const finalists, around = 24, 200 // metres
	if extent := w.hi.sub(w.lo); extent.x*extent.y <= finalists*4*around*around {
		err = k.learnProps(ctx, s, w.lo, w.hi)
	} else if s.Props != nil {
		rank()
		shots = shots[:min(finalists, len(shots))]
		for i := 0; i < len(shots) && err == nil; i++ {
			err = k.learnProps(ctx, s, shots[i].at.sub(gray(around)), shots[i].at.add(gray(around)))
		}
	}
	rank()
	return shots[0].at, shots[0].ahead, err
}

// candidates returns the position that was asked for, or places all over the terrain and around the focus.
func (w *world) candidates(o Options, focus vec, isFocused bool) (places []vec) {
	if o.Position != nil {
		return []vec{w.place(float32(o.Position[0]), float32(o.Position[1]), 0)}
	}
	d := rng(1)
	for i := range placesASide * placesASide {
		share := vec{float32(i%placesASide) + d.between(0, 1), float32(i/placesASide) + d.between(0, 1), 0}
		p := w.lo.add(w.hi.sub(w.lo).mul(share.scale(0.88 / placesASide).add(vec{0.06, 0.06, 0})))
		if near := focus.mix(p, 0.25); isFocused && i%2 == 0 && w.inset(near) > 0 {
			p = near
		}
		places = append(places, p.level())
	}
	return places
}

// judge scores a picture by its outlooks, from left to right, and returns the direction that composes it.
func (k *scout) judge(toward vec, outlooks []outlook) (score float32, ahead vec) {
	var skyline, water, trees float32
	share := 1 / float32(len(outlooks))
	for i, out := range outlooks {
		central := 1.5 - exact.Abs(2*(float32(i)+0.5)*share-1) // a tree at the side frames the view
		score += share * central * (2*sqrt(min(out.scenery, 0.3)) - 2*out.clutter - 3*positive(out.skyline-0.35))
		skyline, water = skyline+share*min(out.skyline, 0.4), water+share*out.water
		trees, score = trees+share*out.trees, score-share*0.8*out.foreground
		score += share * 0.8 * min(positive(out.skyline), 0.15) // hills stand above the eye
	}
	score += 2.4*sqrt(min(water, 0.09)) + 1.2*sqrt(min(trees, 0.08))
	// Light from the side shows the shape of the land.
	score += 0.2 * (1 - exact.Abs(toward.dot(k.light.toSun.level())+0.15))
	// The skyline lies about a third of the way down.
	return score, toward.add(vec{0, 0, min(max(skyline-0.11, -0.15), 0.15)})
}

// judgeRound returns the best picture from a place, and its score or the mean of all.
func (k *scout) judgeRound(from vec, wantsMean bool) (score float32, ahead vec) {
	var outlooks [bearings + 2*bearingsAside]outlook
	for i := range bearings {
		outlooks[i] = k.lookOut(from, compass(float32(i-bearingsAside)/bearings), nowhere)
	}
	copy(outlooks[bearings:], outlooks[:])
	score = -nowhere
	var mean float32
	for i := range bearings {
		s, toward := k.judge(compass(float32(i)/bearings), outlooks[i:][:2*bearingsAside+1])
		mean += s / bearings
		if s > score {
			score, ahead = s, toward
		}
	}
	if wantsMean {
		return mean, ahead
	}
	return score, ahead
}

// judgeToward scores the picture of a focus, which has to be in sight, and neither far nor at one's feet.
func (k *scout) judgeToward(from, focus vec) (score float32, ahead vec) {
	distance := focus.sub(from).level().length()
	bearing := float32(degrees(focus.x-from.x, focus.y-from.y) / 360)
	var outlooks [2*bearingsAside + 1]outlook
	for i := range outlooks {
		outlooks[i] = k.lookOut(from, compass(bearing+float32(i-bearingsAside)/bearings), nowhere)
	}
	score, ahead = k.judge(compass(bearing), outlooks[:])
	gradient := (focus.z - k.groundAt(from) - k.eyeHeight) / max(distance, 1e-3)
	if hidden := k.lookOut(from, compass(bearing), 0.9*distance).skyline - gradient; hidden > 0 {
		score -= 1 + 5*hidden
	}
	const bestDistance = 0.15 // of the terrain
	score -= 0.25 * exact.Abs(float32(math.Log(float64(distance/k.span/bestDistance+1e-6))))
	return score - 2*positive(exact.Abs(gradient)-0.2), ahead
}
