package render

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/terrain/terrain/internal/base/work"
)

// Viewpoint returns the options with the Position, Focus and Altitude that a view from the [Ground]
// would choose, so that they can be kept. The choice depends on the scene's heights, water and
// scatter, and on neither the sun nor the picture's size. Other views' options come back as they are.
func Viewpoint(ctx context.Context, s Scene, o Options) (Options, error) {
	if o.View != Ground {
		return o, nil
	}
	settled := o.withDefaults()
	if err := errors.Join(s.check(), settled.check()); err != nil {
		return o, err
	}
	settled, err := newWorld(s, settled).viewpoint(ctx, s, settled)
	o.Position, o.Focus, o.Altitude = settled.Position, settled.Focus, settled.Altitude
	return o, err
}

// A viewpoint is chosen by looking all round from many places, as a photographer would.
const (
	// The places are a jittered grid that keeps placeMargin, a share of the terrain, from the edges.
	placesASide, placeMargin = 26, 0.06
	// With a focus, half of the places move toward it, to this share of their distance.
	nearFocus = 0.25
	// A look all round has this many bearings. A picture spans bearingsAside on each side of its middle.
	bearings, bearingsAside = 48, 4
	// The trees of a large terrain are too many, so only those within treeReach metres of the finalists are learnt.
	finalists, treeReach = 24, 200
	// A chosen focus lies this many metres ahead.
	focusAhead = 100
)

// A shot is a place to stand, the direction of its best picture, and how good that picture is.
type shot struct {
	at, ahead vec
	score     float32
}

// viewpoint fills in what the options leave open.
func (w *world) viewpoint(ctx context.Context, s Scene, o Options) (Options, error) {
	if at, extent := o.Position, w.hi.sub(w.lo); at != nil {
		const rounding = 1 + 1e-6
		if min(at[0], at[1]) < 0 || at[0] > float64(extent.x)*rounding || at[1] > float64(extent.y)*rounding {
			return o, fmt.Errorf("the position [%g, %g] is off the map; choose one from [0, 0] to [%g, %g]",
				at[0], at[1], extent.x, extent.y)
		}
		if o.Focus != nil {
			return o, nil
		}
	}
	best, err := w.bestShot(ctx, s, o)
	if o.Position == nil {
		o.Position = w.writtenPlace(best.at)
	}
	if o.Focus == nil {
		o.Focus = w.writtenPlace(best.at.add(best.ahead.level().unit().scale(focusAhead)))
		// The altitude ends in a half, since 0 would mean that the focus decides it.
		o.Altitude = cmp.Or(o.Altitude, math.Floor(degrees(-best.ahead.z, best.ahead.level().length()))+0.5)
	}
	return o, err
}

// writtenPlace returns how far east and south of the north-west corner p lies, in few enough digits to print.
func (w *world) writtenPlace(p vec) *[2]float64 {
	const steps = 1000 // at least, across the terrain
	perMetre := math.Pow(10, max(math.Ceil(math.Log10(steps/float64(min(w.hi.x-w.lo.x, w.hi.y-w.lo.y)))), 0))
	round := func(v float32) float64 { return math.Round(float64(v)*perMetre) / perMetre }
	return &[2]float64{round(p.x - w.lo.x), round(w.hi.y - p.y)}
}

func (w *world) bestShot(ctx context.Context, s Scene, o Options) (_ shot, err error) {
	focus, isFocused := w.focusOf(o)
	shots, k := w.candidates(o, focus, isFocused), w.newScout(s, o)
	rank := func() {
		work.Jobs(len(shots), func(i int) {
			it := &shots[i]
			discomfort := k.discomfort(it.at)
			switch {
			case discomfort >= unusable && len(shots) > 1:
				it.score = 0
			case isFocused:
				it.score, it.ahead = k.judgeToward(it.at, focus)
			default:
				it.score, it.ahead = k.judgeRound(it.at)
			}
			it.score -= discomfort
		})
		slices.SortStableFunc(shots, func(a, b shot) int { return cmp.Compare(b.score, a.score) })
	}
	if extent := w.hi.sub(w.lo); extent.x*extent.y <= finalists*4*treeReach*treeReach {
		err = k.learnProps(ctx, s, w.lo, w.hi)
	} else if s.Props != nil {
		rank()
		shots = shots[:min(finalists, len(shots))]
		for i := 0; i < len(shots) && err == nil; i++ {
			err = k.learnProps(ctx, s, shots[i].at.sub(gray(treeReach)).most(w.lo), shots[i].at.add(gray(treeReach)).least(w.hi))
		}
	}
	rank()
	return shots[0], err
}

// candidates returns the position that was asked for, or places all over the terrain and around the focus.
func (w *world) candidates(o Options, focus vec, isFocused bool) (shots []shot) {
	north := vec{0, 1, 0}
	if o.Position != nil {
		return []shot{{at: w.place(float32(o.Position[0]), float32(o.Position[1]), 0), ahead: north}}
	}
	r := rng(1)
	for i := range placesASide * placesASide {
		share := vec{float32(i%placesASide) + r.between(0, 1), float32(i/placesASide) + r.between(0, 1), 0}
		p := w.lo.add(w.hi.sub(w.lo).mul(share.scale((1 - 2*placeMargin) / placesASide).add(gray(placeMargin))))
		if near := focus.mix(p, nearFocus); isFocused && i%2 == 0 && w.inset(near) > 0 {
			p = near
		}
		at := w.writtenPlace(p)
		shots = append(shots, shot{at: w.place(float32(at[0]), float32(at[1]), 0), ahead: north})
	}
	return shots
}
