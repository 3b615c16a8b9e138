package render

import (
	"math"

	"github.com/terrain/terrain/internal/work"
)

// A viewpoint is chosen by looking all round from many places, as a photographer would.
const (
	placesASide = 26
	// bearings are the directions of a look round, and a picture takes in so many on each side of its middle.
	bearings, bearingsAside = 48, 4
	// thicketCell, in metres, is the least cell of the map of what stands on the ground.
	thicketCell, thicketSide = 2, 1024
)

// A scout knows the land as one who walks it sees it.
type scout struct {
	*world
	water []float32 // nil, or the depth at each of the heights
	// tops are the heights of the props in square cells, above the ground.
	tops          []float32
	columns, rows int
	cell          float32
	eyeHeight     float32
}

// An outlook is what lies in one direction.
type outlook struct {
	// skyline is a gradient. The rest are angles, roughly in radians, that things take up.
	skyline, scenery, water, clutter float32
}

// viewpoint returns where to stand and which way to look, as far as the options leave that open.
func (w *world) viewpoint(s Scene, o Options) (at, ahead vec) {
	focus, isFocused := w.focusOf(o)
	places := w.candidates(o, focus, isFocused)
	k := w.newScout(s, o)
	scores, aheads := make([]float32, len(places)), make([]vec, len(places))
	work.Jobs(len(places), func(i int) {
		if isFocused {
			scores[i], aheads[i] = k.judgeToward(places[i], focus)
		} else {
			scores[i], aheads[i] = k.judgeRound(places[i])
		}
		scores[i] -= k.discomfort(places[i])
	})
	best := 0
	for i, score := range scores {
		if score > scores[best] {
			best = i
		}
	}
	return places[best], aheads[best]
}

// candidates returns the position that was asked for, or places all over the terrain and round the focus.
func (w *world) candidates(o Options, focus vec, isFocused bool) (places []vec) {
	if o.Position != nil {
		return []vec{w.place(float32(o.Position[0]), float32(o.Position[1]), 0)}
	}
	d := dice(1)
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

func (w *world) newScout(s Scene, o Options) *scout {
	k := &scout{world: w, cell: max(thicketCell, w.span/thicketSide), eyeHeight: float32(o.Eye)}
	if s.Water != nil {
		k.water = s.Water.Data
	}
	k.columns, k.rows = int((w.hi.x-w.lo.x)/k.cell)+1, int((w.hi.y-w.lo.y)/k.cell)+1
	k.tops = make([]float32, k.columns*k.rows)
	for _, p := range w.props {
		reach := 0.7 * p.kind.spread * p.size
		for y := -reach; y < reach; y += k.cell {
			for x := -reach; x < reach && reach < 100*k.cell; x += k.cell {
				top := &k.tops[k.cellOf(p.at.add(vec{x, y, 0}))]
				*top = max(*top, 0.85*p.size)
			}
		}
	}
	return k
}

func (k *scout) cellOf(p vec) int {
	column, row := int((p.x-k.lo.x)/k.cell), int((p.y-k.lo.y)/k.cell)
	return min(max(row, 0), k.rows-1)*k.columns + min(max(column, 0), k.columns-1)
}

// groundAt interpolates the surface, since the nearest sample would make steps of a slope.
func (k *scout) groundAt(p vec) float32 {
	if k.heights == nil {
		return k.heightAt(p.x, p.y)
	}
	g := sheet{surface: k.heights}
	columns, rows := g.size()
	x, y := (p.x-k.lo.x)/(k.hi.x-k.lo.x)*float32(columns-1), (k.hi.y-p.y)/(k.hi.y-k.lo.y)*float32(rows-1)
	z := g.interpolate(k.heights.Data, x, y)
	if k.hasSea {
		return max(z, k.sea)
	}
	return z
}

func (k *scout) isWet(p vec) bool {
	return k.hasSea && k.heightAt(p.x, p.y) <= k.sea || k.water != nil && k.water[k.nearest(p.x, p.y)] > 0.1
}

// discomfort counts against a place in water, on a steep slope or in a thicket.
func (k *scout) discomfort(p vec) (against float32) {
	step := k.span / 500
	east, north := k.groundAt(p.add(vec{step, 0, 0}))-k.groundAt(p), k.groundAt(p.add(vec{0, step, 0}))-k.groundAt(p)
	against = 2 * positive(vec{east, north, 0}.length()/step-0.35)
	if k.isWet(p) || k.tops[k.cellOf(p)] > k.eyeHeight/2 {
		against += 10
	}
	return against
}

// lookOut follows a line of sight over the terrain, for at most the given distance.
func (k *scout) lookOut(from, toward vec, distance float32) outlook {
	const lowest = -0.3 // the gradient of a picture's lower edge
	eye, out := k.groundAt(from)+k.eyeHeight, outlook{skyline: lowest}
	for t := k.span / 500; t < distance; t *= 1.06 {
		p := from.add(toward.scale(t))
		if k.inset(p) < 0 {
			break
		}
		ground, top := (k.groundAt(p)-eye)/t, k.tops[k.cellOf(p)]/t
		shown := positive(ground + top - out.skyline)
		out.scenery += shown * smoothstep(0.02*k.span, 0.35*k.span, t)
		if k.isWet(p) {
			out.water += positive(ground - out.skyline)
		}
		if ground+top > 0 {
			out.clutter += shown * smoothstep(0.05*k.span, 0.01*k.span, t)
		}
		out.skyline += shown
	}
	return out
}

// judge scores a picture by its outlooks, from left to right, and returns the direction that composes it.
func (k *scout) judge(toward vec, outlooks []outlook) (score float32, ahead vec) {
	var skyline, water float32
	share := 1 / float32(len(outlooks))
	for i, out := range outlooks {
		central := 1.5 - abs(2*(float32(i)+0.5)*share-1) // a tree at the side frames the view
		score += share * central * (2*sqrt(min(out.scenery, 0.3)) - 2*out.clutter - 3*positive(out.skyline-0.35))
		skyline, water = skyline+share*min(out.skyline, 0.4), water+share*out.water
		score += share * 0.8 * min(positive(out.skyline), 0.15) // hills stand above the eye
	}
	score += 2.2 * sqrt(min(water, 0.06))
	// Light from the side shows the shape of the land.
	score += 0.2 * (1 - abs(toward.dot(k.light.toSun.level())+0.15))
	// The skyline lies about a third of the way down.
	return score, toward.add(vec{0, 0, min(max(skyline-0.11, -0.15), 0.15)})
}

// judgeRound returns the best picture from a place.
func (k *scout) judgeRound(from vec) (score float32, ahead vec) {
	var outlooks [bearings + 2*bearingsAside]outlook
	for i := range bearings {
		outlooks[i] = k.lookOut(from, compass(float32(i-bearingsAside)/bearings), nowhere)
	}
	copy(outlooks[bearings:], outlooks[:])
	score = -nowhere
	for i := range bearings {
		if s, toward := k.judge(compass(float32(i)/bearings), outlooks[i:][:2*bearingsAside+1]); s > score {
			score, ahead = s, toward
		}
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
	return score - 0.25*abs(float32(math.Log(float64(distance/k.span/0.15+1e-6)))) - 2*positive(abs(gradient)-0.2), ahead
}
