package render

import (
	"math"

	"github.com/terrain/terrain/internal/base/exact"
)

// A taste says how much one quality of a view is worth. More of it counts for ever less, and for nothing beyond enough.
type taste struct{ weight, enough float32 }

func (t taste) of(amount float32) float32 { return t.weight * sqrt(min(positive(amount), t.enough)) }

// The amounts are the angles of an outlook.
var sceneryTaste, waterTaste, treeTaste, feetTaste = taste{2, 0.3}, taste{2.4, 0.07}, taste{1.4, 0.1}, taste{2.2, 0.08}

const (
	// Near things that stand above the eye hide the view, and so does a skyline above wallGradient.
	clutterCost, wallCost, wallGradient = 2, 3, 0.35
	// Ground at one's feet gives a picture depth, but it should not fill the picture.
	foregroundCost = 2.2
	// Hills should stand above the eye, up to this gradient.
	hillWorth, enoughHill = 1.6, 0.18
	// Trees and water are worth only this share with nothing behind them, and their whole worth from someScenery.
	withoutScenery, someScenery = 0.4, 0.04
	// The middle of a picture counts this much more than its sides, where a tree frames the view.
	centreWeight = 1.5
	// Light from the side, and a little from behind, shows the shape of the land.
	sideLightWorth, bestSunAhead = 0.25, -0.15
	// The camera aims this gradient below the skyline, which puts it about a third of the way down. It tilts within these.
	belowSkyline, lowestTilt, highestTilt = 0.11, -0.06, 0.12
)

// usualSun is the direction that views are composed for, so that they do not move with the real sun.
var usualSun = direction(DefaultOptions().SunAzimuth, 0)

// judge scores a picture by its outlooks, from left to right, and returns the direction that composes it.
func judge(toward vec, outlooks []outlook) (score float32, ahead vec) {
	var skyline, water, trees, scenery float32
	share := 1 / float32(len(outlooks))
	for i, out := range outlooks {
		central := centreWeight - exact.Abs(2*(float32(i)+0.5)*share-1)
		blocked := clutterCost*out.clutter + wallCost*positive(out.skyline-wallGradient)
		score += share * central * (sceneryTaste.of(out.scenery) - blocked)
		score += share * (hillWorth*min(positive(out.skyline), enoughHill) - foregroundCost*out.foreground)
		score += share * feetTaste.of(out.feet)
		scenery += share * out.scenery
		skyline, water, trees = skyline+share*min(out.skyline, wallGradient), water+share*out.water, trees+share*out.trees
	}
	score += (waterTaste.of(water) + treeTaste.of(trees)) * lerp(withoutScenery, 1, saturate(scenery/someScenery))
	score -= sideLightWorth * exact.Abs(toward.dot(usualSun)-bestSunAhead)
	return score, toward.add(vec{z: min(max(skyline-belowSkyline, lowestTilt), highestTilt)})
}

// judgeRound returns the best picture from a place, and its score.
func (k *scout) judgeRound(from vec) (score float32, ahead vec) {
	var outlooks [bearings + 2*bearingsAside]outlook
	for i := range bearings {
		outlooks[i] = k.lookOut(from, compass(float32(i-bearingsAside)/bearings), nowhere)
	}
	copy(outlooks[bearings:], outlooks[:])
	score, ahead = -nowhere, compass(0)
	for i := range bearings {
		if s, toward := judge(compass(float32(i)/bearings), outlooks[i:][:2*bearingsAside+1]); s > score {
			score, ahead = s, toward
		}
	}
	return score, ahead
}

const (
	// The way to a focus must be clear for this share of its length. If not, that costs once, and again by the gradient.
	clearWay, hiddenCost, hiddenGradientCost = 0.9, 1, 5
	// A focus is best seen from this share of the terrain's span. Each factor of e from there costs distanceCost.
	bestDistance, distanceCost = 0.15, 0.25
	// A focus should not lie more steeply above or below than this gradient.
	easyGradient, steepCost = 0.2, 2
)

// judgeToward scores the picture of a focus, which has to be in sight, and neither far nor at one's feet.
func (k *scout) judgeToward(from, focus vec) (score float32, ahead vec) {
	distance := max(focus.sub(from).level().length(), tiny)
	bearing := float32(degrees(focus.x-from.x, focus.y-from.y) / 360)
	var outlooks [2*bearingsAside + 1]outlook
	for i := range outlooks {
		outlooks[i] = k.lookOut(from, compass(bearing+float32(i-bearingsAside)/bearings), nowhere)
	}
	score, ahead = judge(compass(bearing), outlooks[:])
	gradient := (focus.z - k.groundAt(from) - k.eyeHeight) / distance
	if hidden := k.lookOut(from, compass(bearing), clearWay*distance).skyline - gradient; hidden > 0 {
		score -= hiddenCost + hiddenGradientCost*hidden
	}
	score -= distanceCost * exact.Abs(float32(math.Log(float64(distance/k.span/bestDistance))))
	return score - steepCost*positive(exact.Abs(gradient)-easyGradient), ahead
}
